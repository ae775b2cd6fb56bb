package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.node.ClockReading;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;

/**
 * How far the transmitters' phases stray from each other while they act on old reports.
 *
 * <p>Each prediction that a transmitter made is compared with the phase that it measured k frames
 * later. The <em>coherence</em> is the mean cosine of the difference between two transmitters'
 * errors, so the receiver's own noise cancels as it does in the beam. A report is in use from one
 * latency after its pilot until the next report acts, and the coherence is averaged over that time.
 */
final class PhaseErrors {
  private static final int AGES = 16;

  /** Below this the phases are as good as random. */
  private static final double MIN_COHERENCE = 1e-6;

  private static final int KALMAN_STEPS = 2000;

  private final Examination data;
  private final double frameSeconds;
  private final double latencySeconds;
  private final double intervalSeconds;
  private final double noiseVariance;
  private final Map<Integer, Double> variances = new HashMap<>();

  PhaseErrors(Examination data) {
    this.data = data;
    frameSeconds = data.plan.layout().frameSeconds();
    latencySeconds = data.mean(data::latencySeconds);
    intervalSeconds = frameSeconds * data.mean(n -> intervalFrames(data.clocks.get(n)));
    noiseVariance = data.mean(data::phaseVariance);
  }

  /** Returns the gap between reports, weighted by its length: more time is spent in a long one. */
  private static double intervalFrames(NavigableMap<Long, ClockReading> readings) {
    double sum = 0;
    double squares = 0;
    ClockReading before = null;
    for (ClockReading now : readings.values()) {
      double gap =
          before == null || before.track() != now.track() ? 0 : now.frame() - before.frame();
      sum += gap;
      squares += gap * gap;
      before = now;
    }
    return squares / sum;
  }

  double latencySeconds() {
    return latencySeconds;
  }

  /** Returns the mean coherence, or NaN if the measurement was too short to tell. */
  double coherence() {
    if (!Double.isFinite(latencySeconds + intervalSeconds)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int n = 0; n < AGES; n++) {
      double frames = (latencySeconds + (n + 0.5) / AGES * intervalSeconds) / frameSeconds;
      int below = (int) frames;
      sum +=
          Math.exp(-variance(below) - (frames - below) * (variance(below + 1) - variance(below)));
    }
    return sum / AGES;
  }

  /** Returns the variance of one transmitter's error after so many frames, in rad². */
  private double variance(int frames) {
    if (frames == 0) {
      // A pilot cannot check itself. This is what a Kalman filter's update leaves.
      return 1 / (1 / variance(1) + 1 / noiseVariance);
    }
    return variances.computeIfAbsent(frames, this::measure);
  }

  private double measure(int frames) {
    double together = 0;
    double ideal = 0;
    for (Map.Entry<Long, double[]> frame : data.levels.entrySet()) {
      double i = 0;
      double q = 0;
      double sum = 0;
      for (int index = 0; index < data.clocks.size(); index++) {
        ClockReading now = data.clocks.get(index).get(frame.getKey());
        ClockReading then = data.clocks.get(index).get(frame.getKey() - frames);
        if (now != null && then != null && now.track() == then.track()) {
          double errorRad = now.phaseRad() - then.predictedRad(now.seconds());
          double level = frame.getValue()[index];
          // The later pilot's own noise is not in the beam, so its effect is undone.
          double size = level * Math.exp(Math.min(1, now.variance()) / 2);
          together += 2 * size * (i * Math.cos(errorRad) + q * Math.sin(errorRad));
          ideal += 2 * level * sum;
          i += size * Math.cos(errorRad);
          q += size * Math.sin(errorRad);
          sum += level;
        }
      }
    }
    return Math.max(0, -Math.log(Math.max(MIN_COHERENCE, together / ideal)));
  }

  /**
   * Returns the coherence under other conditions. The measured error is scaled as that of a Kalman
   * filter for the measured oscillators would be.
   *
   * @param own a transmitter's typical oscillator
   * @param wander the factor on its phase's variance
   * @param noise the factor on the pilots' noise
   * @param latency the factor on the latency
   */
  double coherence(Oscillator own, double wander, double noise, double latency) {
    double toRad = Math.pow(2 * Math.PI * data.plan.experiment().frequencyHz(), 2);
    double q1 = toRad * own.whiteFm();
    double q2 = toRad * own.randomWalkFm();
    double ratio =
        kalmanError(wander * q1, wander * q2, noise * noiseVariance, latency * latencySeconds)
            / kalmanError(q1, q2, noiseVariance, latencySeconds);
    return Math.pow(coherence(), ratio);
  }

  /** Returns the mean squared error in the steady state of a filter of phase and frequency. */
  private double kalmanError(double q1, double q2, double noise, double latency) {
    double t = intervalSeconds;
    double phase = noise;
    double cross = 0;
    double rate = noise / (t * t);
    for (int step = 0; step < KALMAN_STEPS; step++) {
      phase += t * (2 * cross + t * rate + q1 + q2 * t * t / 3);
      cross += t * (rate + q2 * t / 2);
      rate += t * q2;
      double total = phase + noise;
      rate -= cross * cross / total;
      cross *= noise / total;
      phase *= noise / total;
    }
    double sum = 0;
    for (int n = 0; n < AGES; n++) {
      double age = latency + (n + 0.5) / AGES * t;
      sum += phase + age * (2 * cross + age * rate + q1 + q2 * age * age / 3);
    }
    return sum / AGES;
  }
}
