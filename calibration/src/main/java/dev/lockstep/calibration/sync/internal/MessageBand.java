package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.ComplexTaps;
import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;
import java.util.List;

/**
 * The frequencies at which a channel is described and weighted, evenly spread across the message.
 *
 * @param width the message's bandwidth, as a share of the sample rate
 */
public record MessageBand(double width) {
  /** How many frequencies there are. */
  public static final int POINTS = 32;

  private static final double[] SHARES = shares();

  /** Returns one of the frequencies, in cycles a sample. */
  public double frequency(int point) {
    return width * ((point + 0.5) / POINTS - 0.5);
  }

  /** Returns the share of a typical message's power that lies at one of the frequencies. */
  public static double share(int point) {
    return SHARES[point];
  }

  /**
   * Designs the filter that undoes a channel's phase and leaves the message's power as it is. It
   * delays by half its length.
   *
   * @param shapeRad the channel's phase at each of the frequencies
   * @param fft a transform a few times as long as the filter
   */
  public ComplexTaps weights(List<Double> shapeRad, int length, Fft fft) {
    int size = fft.length();
    IqBuffer response = new IqBuffer(size);
    for (int bin = 0; bin < size; bin++) {
      double frequency = (bin < size / 2 ? bin : bin - size) / (double) size;
      double place = Math.max(0, Math.min(POINTS - 1, (frequency / width + 0.5) * POINTS - 0.5));
      int below = Math.min((int) place, POINTS - 2);
      double step = Math.IEEEremainder(shapeRad.get(below + 1) - shapeRad.get(below), 2 * Math.PI);
      double phase = shapeRad.get(below) + (place - below) * step;
      response.i()[bin] = (float) Math.cos(phase);
      response.q()[bin] = (float) -Math.sin(phase);
    }
    fft.inverse(response, 0, response, 0);
    IqBuffer taps = new IqBuffer(length);
    for (int k = 0; k < length; k++) {
      double taper = slope(Math.abs(2.0 * k / length - 1));
      Samples.scale(response, Math.floorMod(k - length / 2, size), taper, 0, taps, k, 1);
    }
    response.clear(0, size);
    taps.copyTo(0, response, 0, length);
    fft.forward(response, 0, response, 0);
    double power = 0;
    for (int point = 0; point < POINTS; point++) {
      int bin = Math.floorMod(Math.round(frequency(point) * size), size);
      power += share(point) * Samples.energy(response, bin, 1);
    }
    Samples.scale(taps, 0, 1 / Math.sqrt(Math.max(power, 0.25)), 0, taps, 0, length);
    return new ComplexTaps(taps);
  }

  /** The raised-cosine spectrum of a pulse with a roll-off of one third. */
  private static double[] shares() {
    double[] shares = new double[POINTS];
    Arrays.setAll(shares, point -> slope(Math.abs(2 * (point + 0.5) / POINTS - 1)));
    double sum = Arrays.stream(shares).sum();
    Arrays.setAll(shares, point -> shares[point] / sum);
    return shares;
  }

  /** Returns 1 up to x = 0.5, and from there a cosine that reaches 0 at x = 1. */
  private static double slope(double x) {
    return x < 0.5 ? 1 : 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * x);
  }
}
