package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures each transmitter's channel across the band, with a {@link ChannelFit} each. What the
 * fits leave is the noise. Where that is uneven, because another signal covers part of the band,
 * each tone counts as much as its own noise allows.
 */
public final class WidebandPilotReader implements PilotReader {
  /** The noise at a frequency is the mean of at least this many errors around it. */
  private static final int ERRORS_A_MEAN = 24;

  /** Such a mean of white noise is never this far over the quiet part of the band. */
  private static final double UNEVEN = 4;

  /** The quiet level is that at this rank, so two thirds of the band may be covered. */
  private static final double QUIET_RANK = 0.3;

  /** Single precision, and the bend of a fit, leave errors this far below the signal. */
  private static final double FLOOR = 1e-7;

  private final PilotShape shape;
  private final Fft fft;
  private final IqBuffer spectrum;
  private final List<ChannelFit> fits;
  private final double[] sums;
  private final double[] noise;
  private double noisePower;
  private double otherPower;

  /** Makes a reader that, if {@code shapes}, also reports how the phase runs across the band. */
  public WidebandPilotReader(PilotShape shape, MessageBand band, boolean shapes) {
    this.shape = shape;
    fft = new Fft(shape.periodSamples());
    spectrum = new IqBuffer(shape.periodSamples());
    fits =
        IntStream.range(0, shape.transmitters())
            .mapToObj(
                n -> new ChannelFit(shape, new PilotCode(shape, n, fft, spectrum), band, shapes))
            .toList();
    sums = new double[shape.tones()];
    noise = new double[shape.tones()];
  }

  @Override
  public List<PilotReading> read(long frame, IqBuffer burst, int offset) {
    fft.forward(burst, offset + shape.marginSamples(), spectrum, 0);
    double power =
        Samples.energy(burst, offset + shape.marginSamples(), fft.length()) / fft.length();
    Arrays.fill(sums, 0);
    for (ChannelFit fit : fits) {
      fit.load(spectrum, frame, sums);
    }
    boolean white = measureNoise(FLOOR * power / (PilotShape.RMS * PilotShape.RMS) + 1e-30);
    otherPower = power;
    List<PilotReading> readings = new ArrayList<>(fits.size());
    for (ChannelFit fit : fits) {
      readings.add(fit.reading(noise, white));
      otherPower -= fit.widePower() * PilotShape.RMS * PilotShape.RMS;
    }
    otherPower = Math.max(0, otherPower);
    return readings;
  }

  /** Returns a transmitter's channel across the band, which is valid until the next read. */
  public IqBuffer channel(int transmitter) {
    return fits.get(transmitter).band;
  }

  @Override
  public double noisePower() {
    return noisePower;
  }

  @Override
  public double otherPower() {
    return otherPower;
  }

  /** Fills in each tone's noise, and returns whether it is the same for all. */
  private boolean measureNoise(double floor) {
    int reach = ERRORS_A_MEAN / fits.size() / 2;
    double total = 0;
    for (int tone = 0; tone < noise.length; tone++) {
      int from = Math.max(0, Math.min(tone - reach, noise.length - 2 * reach - 1));
      int to = Math.min(noise.length, from + 2 * reach + 1);
      double sum = 0;
      for (int n = from; n < to; n++) {
        sum += sums[n];
      }
      noise[tone] = Math.max(floor, sum / (to - from) / fits.size());
      total += sums[tone];
    }
    System.arraycopy(noise, 0, sums, 0, sums.length);
    Arrays.sort(sums);
    double quiet = sums[(int) (QUIET_RANK * sums.length)];
    boolean white = sums[sums.length - 1] < UNEVEN * quiet;
    double level = white ? Math.max(floor, total / noise.length / fits.size()) : quiet;
    Arrays.setAll(noise, tone -> white ? level : Math.max(level, noise[tone]));
    noisePower = level * Math.pow(PilotCode.toneSize(shape), 2) / shape.periodSamples();
    return white;
  }
}
