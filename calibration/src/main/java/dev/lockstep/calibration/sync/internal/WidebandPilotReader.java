package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures each transmitter's channel across the band, with a {@link ChannelFit} each. The noise is
 * taken from the median error of all tones, and tones far above that are left out, so that another
 * user of the band spoils only the tones that it covers.
 */
public final class WidebandPilotReader implements PilotReader {
  /** Noise alone gives a tone's squared error this much of its mean once in 160,000 times. */
  private static final double INTERFERED = 12;

  private static final int BLANKING_ROUNDS = 3;

  /** Single precision, and the bend of a fit, leave errors this far below the signal. */
  private static final double FLOOR = 1e-7;

  private final PilotShape shape;
  private final Fft fft;
  private final IqBuffer spectrum;
  private final List<ChannelFit> fits;
  private final float[] errors;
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
    errors = new float[shape.transmitters() * shape.tones()];
  }

  @Override
  public List<PilotReading> read(long frame, IqBuffer burst, int offset) {
    fft.forward(burst, offset + shape.marginSamples(), spectrum, 0);
    double power =
        Samples.energy(burst, offset + shape.marginSamples(), fft.length()) / fft.length();
    fits.forEach(fit -> fit.load(spectrum, frame));
    double floor = FLOOR * power / (PilotShape.RMS * PilotShape.RMS) + 1e-30;
    boolean changed = true;
    for (int round = 0; changed && round < BLANKING_ROUNDS; round++) {
      double limit = INTERFERED * Math.max(floor, medianError() / Math.log(2));
      changed = false;
      for (ChannelFit fit : fits) {
        changed |= fit.blank(limit);
      }
    }
    double noise = Math.max(floor, meanError(INTERFERED * medianError() / Math.log(2)));
    noisePower = noise * Math.pow(PilotCode.toneSize(shape), 2) / shape.periodSamples();
    otherPower = power;
    List<PilotReading> readings = new ArrayList<>(fits.size());
    for (ChannelFit fit : fits) {
      readings.add(fit.reading(noise));
      otherPower -= fit.widePower(noise) * PilotShape.RMS * PilotShape.RMS;
    }
    otherPower = Math.max(0, otherPower);
    return readings;
  }

  @Override
  public double noisePower() {
    return noisePower;
  }

  @Override
  public double otherPower() {
    return otherPower;
  }

  /** Leaves all errors sorted in {@code errors}. */
  private double medianError() {
    for (int index = 0; index < fits.size(); index++) {
      System.arraycopy(fits.get(index).errors, 0, errors, index * shape.tones(), shape.tones());
    }
    Arrays.sort(errors);
    return errors[errors.length / 2];
  }

  private double meanError(double limit) {
    double sum = 0;
    int count = 0;
    for (; count < errors.length && errors[count] <= limit; count++) {
      sum += errors[count];
    }
    return sum / count;
  }
}
