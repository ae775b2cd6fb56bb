package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.WelchSpectrum;
import dev.lockstep.flowgraph.StreamType;

/**
 * Gives one power spectrum after another, each as {@code size} values from the lowest frequency up,
 * with 0 Hz at size / 2. Each is Welch's mean over Hann-windowed segments that overlap by half, and
 * its bins add up to the mean power. Samples too few for a last spectrum are dropped. Ports: {@code
 * in}, {@code out}.
 *
 * <p>{@code .through(Spectrum.decibels(StreamType.COMPLEX, 1024, 8))}
 *
 * @param <B> the input's buffer
 */
public final class Spectrum<B> extends BatchBlock<B, float[]> {
  private static final double FLOOR = 1e-30;

  private final WelchSpectrum welch;
  private final boolean inDecibels;
  private final long frame;
  private final IqBuffer arriving = new IqBuffer(1024);

  private Spectrum(StreamType<B> type, int size, int averages, boolean inDecibels) {
    super(Planes.checked(type), StreamType.REAL);
    this.inDecibels = inDecibels;
    SettingChecks.within("the size", size, 2, 1 << 20);
    SettingChecks.within("the number of averages", averages, 1, Integer.MAX_VALUE);
    welch = new WelchSpectrum(size);
    frame = size + (averages - 1L) * (size - size / 2);
    batch = new float[size];
    out.ratio(size, (double) frame).mapTags(sample -> sample / frame * size);
  }

  /** Returns spectra of 2 to 2²⁰ bins, each the mean of {@code averages} segments, as power. */
  public static <B> Spectrum<B> power(StreamType<B> type, int size, int averages) {
    return new Spectrum<>(type, size, averages, false);
  }

  /** Returns the same in dB of full scale, no lower than −300. */
  public static <B> Spectrum<B> decibels(StreamType<B> type, int size, int averages) {
    return new Spectrum<>(type, size, averages, true);
  }

  @Override
  int nextBatch() {
    long wanted = frame - in.position() % frame;
    int count = (int) Math.min(wanted, Math.min(in.available(), arriving.length()));
    Planes.copy(in.buffer(), in.offset(), arriving, 0, count);
    welch.add(arriving, 0, count);
    in.consume(count);
    if (count < wanted) {
      return 0;
    }
    for (int bin = 0; bin < batch.length; bin++) {
      double power = welch.power(bin);
      batch[bin] = (float) (inDecibels ? 10 * Math.log10(Math.max(power, FLOOR)) : power);
    }
    welch.reset();
    return batch.length;
  }
}
