package dev.lockstep.sdrdriver.air;

import static dev.lockstep.dsp.FractionalDelay.AFTER;
import static dev.lockstep.dsp.FractionalDelay.TAPS;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One transmitter's paths: y[n] = Σ gᵢ(t)·x(n − fraction − delayᵢ), with a mean power gain of 1.
 * Each gᵢ is a sum of rays that arrive from random directions, so it fades as in Clarke's model.
 */
final class Multipath {
  private static final int RAYS = 8;

  /** TR 38.901 puts the line of sight at this share of the largest Doppler shift. */
  private static final double DIRECT_DOPPLER = 0.7;

  /** The gains are held while the fastest ray turns by no more than this. */
  private static final double HELD_RAD = 0.005;

  /** A tap with less power than this is left out. */
  private static final double NEGLIGIBLE_POWER = 1e-8;

  private static final int FRACTIONS = 1024;
  private static final float[][] INTERPOLATORS = interpolators();

  private final Path[] paths;
  private final IqBuffer taps;
  private final long ticksHeld;
  private long ticks;
  private double fraction = Double.NaN;

  Multipath(AirConfig config, SplittableRandom random) {
    AirSettings settings = config.settings();
    double tickRad = 2 * Math.PI * settings.dopplerHz() * AirConfig.TICK / config.rateHz();
    ticksHeld = tickRad == 0 ? Long.MAX_VALUE : Math.max(1, (long) (HELD_RAD / tickRad));
    paths = new Path[settings.multipath().paths()];
    for (int k = 0; k < paths.length; k++) {
      paths[k] = new Path(config, k, tickRad * (double) ticksHeld, random);
    }
    taps = new IqBuffer(config.echoSamples() + TAPS);
  }

  private static float[][] interpolators() {
    float[][] rows = new float[FRACTIONS][];
    Arrays.setAll(rows, row -> new FractionalDelay((double) row / FRACTIONS).impulseResponse());
    return rows;
  }

  /** Moves the paths on by one tick. */
  void tick() {
    if (++ticks % ticksHeld == 0) {
      for (Path path : paths) {
        path.turn();
      }
      fraction = Double.NaN;
    }
  }

  /** Delays every path by 0 to 1 sample more. */
  void setFraction(double value) {
    if (value == fraction) {
      return;
    }
    fraction = value;
    taps.clear(0, taps.length());
    for (Path path : paths) {
      int position = (int) Math.round((path.delaySamples + value) * FRACTIONS);
      int whole = position / FRACTIONS;
      float[] shape = INTERPOLATORS[position % FRACTIONS];
      for (int k = 0; k < TAPS; k++) {
        taps.i()[whole + k] += path.re * shape[k];
        taps.q()[whole + k] += path.im * shape[k];
      }
    }
  }

  /** Reads as a {@link FractionalDelay} does, and {@link AirConfig#echoSamples} further back. */
  void apply(IqBuffer in, int offset, IqBuffer out, int count) {
    out.clear(0, count);
    for (int k = 0; k < taps.length(); k++) {
      float re = taps.i()[k];
      float im = taps.q()[k];
      if (re * re + im * im > NEGLIGIBLE_POWER) {
        Samples.addScaled(in, offset + AFTER - k, re, im, out, 0, count);
      }
    }
  }

  /** Adds a bare carrier, which meets the sum of the paths' gains. */
  void addCarrier(IqBuffer carrier, double level, IqBuffer out, int count) {
    double re = 0;
    double im = 0;
    for (Path path : paths) {
      re += path.re;
      im += path.im;
    }
    Samples.addScaled(carrier, 0, level * re, level * im, out, 0, count);
  }

  private static final class Path {
    final double delaySamples;
    float re;
    float im;

    /** For each ray: its phasor, and the phasor of its turn in one step. */
    private final double[][] rays;

    Path(AirConfig config, int index, double stepRad, SplittableRandom random) {
      AirSettings settings = config.settings();
      DelayProfile profile = settings.multipath();
      delaySamples = profile.delay(index) * settings.delaySpreadSeconds() * config.rateHz();
      boolean direct = profile.isDirect(index);
      rays = new double[direct ? 1 : RAYS][];
      double level = Math.sqrt(profile.share(index) / rays.length);
      for (int k = 0; k < rays.length; k++) {
        // One ray in each sector keeps their Doppler shifts apart.
        double arrivalRad = Math.PI * (k + random.nextDouble()) / rays.length;
        double turnRad = stepRad * (direct ? DIRECT_DOPPLER : StrictMath.cos(arrivalRad));
        double phaseRad = direct ? 0 : 2 * Math.PI * random.nextDouble();
        rays[k] =
            new double[] {
              level * StrictMath.cos(phaseRad),
              level * StrictMath.sin(phaseRad),
              StrictMath.cos(turnRad),
              StrictMath.sin(turnRad)
            };
      }
      turn();
    }

    void turn() {
      re = 0;
      im = 0;
      for (double[] ray : rays) {
        re += (float) ray[0];
        im += (float) ray[1];
        double turned = ray[0] * ray[2] - ray[1] * ray[3];
        ray[1] = ray[0] * ray[3] + ray[1] * ray[2];
        ray[0] = turned;
      }
    }
  }
}
