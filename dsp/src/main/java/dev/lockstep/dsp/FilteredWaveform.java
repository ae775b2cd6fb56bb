package dev.lockstep.dsp;

/** A waveform through a symmetric filter of odd length, with no delay, keeping one sample in D. */
final class FilteredWaveform implements Waveform {
  private static final int CHUNK = 256;

  private final Waveform source;
  private final int decimation;
  private final int middle;

  @SuppressWarnings("ThreadLocalUsage") // Waveforms nest, so each needs scratch of its own.
  private final ThreadLocal<Scratch> scratch;

  FilteredWaveform(Waveform source, float[] taps, int decimation) {
    this.source = source;
    this.decimation = decimation;
    middle = taps.length / 2;
    scratch =
        ThreadLocal.withInitial(
            () -> {
              Decimator filter = Decimator.of(taps, decimation, CHUNK);
              return new Scratch(filter, new IqBuffer(filter.capacity()));
            });
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    Scratch work = scratch.get();
    for (int done = 0; done < count; done += CHUNK) {
      int run = Math.min(count - done, CHUNK);
      int before = middle + work.filter().lead();
      int inputs = before + (run - 1) * decimation + 1 + middle;
      source.render((start + done) * decimation - before, work.input(), 0, inputs);
      work.filter().apply(work.input().i(), 0, out.i(), offset + done, run);
      work.filter().apply(work.input().q(), 0, out.q(), offset + done, run);
    }
  }

  private record Scratch(Decimator filter, IqBuffer input) {}
}
