package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.FeedbackSettings;

/** What an experiment does to its feedback on purpose. */
record Troubles(double loss, double delaySeconds, double jitterSeconds) {
  static Troubles of(FeedbackSettings settings) {
    return new Troubles(settings.loss(), settings.delaySeconds(), settings.jitterSeconds());
  }

  Troubles worst(Troubles other) {
    return new Troubles(
        Math.max(loss, other.loss),
        Math.max(delaySeconds, other.delaySeconds),
        Math.max(jitterSeconds, other.jitterSeconds));
  }
}
