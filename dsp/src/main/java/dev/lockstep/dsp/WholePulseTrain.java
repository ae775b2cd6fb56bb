package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.function.DoubleUnaryOperator;

/** y[n] = Σ x[k]·pulse(n / L − k) for a whole L: one short filter for each of the L phases. */
final class WholePulseTrain implements Waveform {
  private static final int CHUNK = 256;

  private final Waveform source;
  private final int factor;
  private final int span;
  private final float[][] phases;

  @SuppressWarnings("ThreadLocalUsage") // Trains nest, so each needs scratch of its own.
  private final ThreadLocal<Scratch> scratch;

  /** The pulse is cut to {@code span} source samples, an even number, around time 0. */
  WholePulseTrain(Waveform source, int factor, DoubleUnaryOperator pulse, int span) {
    this.source = source;
    this.factor = factor;
    this.span = span;
    int before = span / 2 - 1;
    phases = new float[factor][span];
    for (int p = 0; p < factor; p++) {
      for (int k = 0; k < span; k++) {
        phases[p][k] = (float) pulse.applyAsDouble((double) p / factor + before - k);
      }
    }
    scratch =
        ThreadLocal.withInitial(() -> new Scratch(new IqBuffer(CHUNK + span), new IqBuffer(CHUNK)));
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    Scratch work = scratch.get();
    for (int done = 0; done < count; ) {
      long first = Math.floorDiv(start + done, factor);
      int skipped = Math.floorMod(start + done, factor);
      int run = Math.min(count - done, CHUNK * factor - skipped);
      int inputs = (skipped + run + factor - 1) / factor;
      source.render(first - span / 2 + 1, work.input(), 0, inputs + span - 1);
      for (int n = 0; n < Math.min(factor, run); n++) {
        int from = skipped + n < factor ? 0 : 1;
        float[] taps = phases[skipped + n - from * factor];
        int outputs = (run - n + factor - 1) / factor;
        IqBuffer sums = work.sums();
        Convolution.slide(taps, work.input().i(), from, sums.i(), 0, Simd.padded(outputs));
        Convolution.slide(taps, work.input().q(), from, sums.q(), 0, Simd.padded(outputs));
        spread(sums, out, offset + done + n, outputs);
      }
      done += run;
    }
  }

  private void spread(IqBuffer sums, IqBuffer out, int offset, int count) {
    for (int n = 0; n < count; n++) {
      out.i()[offset + n * factor] = sums.i()[n];
      out.q()[offset + n * factor] = sums.q()[n];
    }
  }

  private record Scratch(IqBuffer input, IqBuffer sums) {}
}
