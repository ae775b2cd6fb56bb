package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.AllanDeviation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Separates the noise of M oscillators, given each transmitter's phase against the receiver's. If
 * vᵢ is the variance of oscillator i against the mean of all, and they are independent, its own is
 *
 * <pre>(vᵢ − Σv / M(M − 1)) / (1 − 2/M)</pre>
 *
 * <p>For three this is the three-cornered hat. Two cannot be told apart, so each is given half.
 */
final class CorneredHat {
  /** Gaps are bridged smoothly, and more of them would hide the noise at short τ. */
  private static final double MIN_HEARD_SHARE = 0.75;

  /** The fewest that give the fit its three averaging times. */
  private static final int MIN_FRAMES = 16;

  /** A point needs about this many spans of τ to be within a factor of two. */
  private static final int MIN_SPANS = 8;

  /** The fit covers the times over which a transmitter predicts, and ten times as long. */
  private static final double LONGEST_FITTED_SECONDS = 0.25;

  private CorneredHat() {}

  /** Returns each transmitter's oscillator, and then the receiver's. */
  static List<Oscillator> separate(Examination data) {
    int count = data.plan.transmitters();
    List<Oscillator> result = new ArrayList<>(Collections.nCopies(count + 1, Oscillator.UNKNOWN));
    int[] used =
        IntStream.range(0, count)
            .filter(n -> data.clocks.get(n).size() > MIN_HEARD_SHARE * data.levels.size())
            .toArray();
    long first = IntStream.of(used).mapToLong(n -> data.clocks.get(n).firstKey()).max().orElse(0);
    long last = IntStream.of(used).mapToLong(n -> data.clocks.get(n).lastKey()).min().orElse(0);
    int frames = (int) (last - first + 1);
    if (frames < MIN_FRAMES) {
      return result;
    }
    double[][] phases = new double[used.length + 1][frames];
    for (int n = 0; n < used.length; n++) {
      phases[n] = withoutDrift(evenSeries(data.clocks.get(used[n]), first, frames, data.plan));
    }
    double carrierHz = data.plan.experiment().frequencyHz();
    double[] timeNoise = new double[phases.length];
    for (int n = 0; n < used.length; n++) {
      timeNoise[n] = data.phaseVariance(used[n]) / Math.pow(2 * Math.PI * carrierHz, 2);
    }
    List<Oscillator> own =
        separate(phases, timeNoise, carrierHz, data.plan.layout().frameSeconds());
    for (int n = 0; n < own.size(); n++) {
      result.set(n < used.length ? used[n] : count, own.get(n));
    }
    return result;
  }

  /**
   * Takes each oscillator's phases against any one reference, and each measurement's noise in s².
   */
  private static List<Oscillator> separate(
      double[][] phases, double[] timeNoise, double carrierHz, double frameSeconds) {
    int frames = phases[0].length;
    double[] mean = new double[frames];
    Arrays.setAll(mean, k -> Arrays.stream(phases).mapToDouble(x -> x[k]).sum() / phases.length);
    List<AllanDeviation> fromMean = new ArrayList<>();
    for (double[] series : phases) {
      double[] apart = IntStream.range(0, frames).mapToDouble(k -> series[k] - mean[k]).toArray();
      fromMean.add(AllanDeviation.ofPhase(apart, carrierHz, frameSeconds));
    }
    double longest = Math.max(3 * frameSeconds, frames * frameSeconds / MIN_SPANS);
    double[] taus =
        Arrays.stream(fromMean.get(0).tausSeconds()).filter(t -> t <= longest).toArray();
    List<double[]> variances =
        Arrays.stream(taus).mapToObj(tau -> own(fromMean, x -> Math.pow(x.at(tau), 2))).toList();
    double fitted = Math.max(3 * frameSeconds, LONGEST_FITTED_SECONDS);
    List<AllanDeviation.Noise> fits = fromMean.stream().map(x -> x.fit(0, fitted)).toList();
    double[] whiteFm = own(fits, AllanDeviation.Noise::whiteFm);
    double[] randomWalkFm = own(fits, AllanDeviation.Noise::randomWalkFm);
    List<Oscillator> result = new ArrayList<>();
    for (int n = 0; n < phases.length; n++) {
      AllanDeviation.Noise floor =
          new AllanDeviation.Noise(phases.length == 2 ? timeNoise[0] / 2 : timeNoise[n], 0, 0);
      List<Oscillator.Point> points = new ArrayList<>();
      for (int k = 0; k < taus.length; k++) {
        points.add(
            new Oscillator.Point(taus[k], Math.sqrt(variances.get(k)[n]), floor.at(taus[k])));
      }
      result.add(new Oscillator(points, Math.max(0, whiteFm[n]), Math.max(0, randomWalkFm[n])));
    }
    return result;
  }

  private static <T> double[] own(List<T> fromMean, ToDoubleFunction<T> variance) {
    double[] each = fromMean.stream().mapToDouble(variance).toArray();
    double count = each.length;
    double common = Arrays.stream(each).sum() / (count * (count - 1));
    return Arrays.stream(each)
        .map(v -> each.length == 2 ? 2 * v : (v - common) / (1 - 2 / count))
        .toArray();
  }

  /**
   * Returns a phase for every frame. Where the turns were lost, the frequency stands in for them.
   */
  private static double[] evenSeries(
      NavigableMap<Long, ClockReading> readings, long first, int frames, Plan plan) {
    double[] series = new double[frames];
    ClockReading before = readings.firstEntry().getValue();
    double phaseRad = 0;
    for (ClockReading now : readings.tailMap(before.frame(), false).values()) {
      long gap = now.frame() - before.frame();
      double from = turnRad(before, plan);
      double to = turnRad(now, plan);
      double meanRad =
          now.track() == before.track()
              ? (now.phaseRad() - before.phaseRad()) / gap
              : (from + to) / 2;
      for (long frame = before.frame() + 1; frame <= now.frame(); frame++) {
        phaseRad += meanRad + (to - from) * ((frame - before.frame() - 0.5) / gap - 0.5);
        if (frame >= first && frame < first + frames) {
          series[(int) (frame - first)] = phaseRad;
        }
      }
      before = now;
    }
    return series;
  }

  /** Returns the turn in one frame. A fast clock counts more of its own seconds in that time. */
  private static double turnRad(ClockReading reading, Plan plan) {
    double clockError = reading.rate() / (2 * Math.PI * plan.experiment().frequencyHz());
    return reading.rate() * plan.layout().frameSeconds() / (1 - clockError);
  }

  /**
   * Takes out the parabola through the first, middle and last phase: an offset and a steady drift.
   */
  static double[] withoutDrift(double[] series) {
    int last = series.length - 1;
    int middle = last / 2;
    double early = (series[middle] - series[0]) / middle;
    double bend = ((series[last] - series[middle]) / (last - middle) - early) / last;
    return IntStream.rangeClosed(0, last)
        .mapToDouble(k -> series[k] - series[0] - k * (early + (k - middle) * bend))
        .toArray();
  }
}
