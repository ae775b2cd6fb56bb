package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.FeedbackSettings;

/** What an experiment does to its feedback on purpose. */
record LinkImpairments(double loss, double delaySeconds, double jitterSeconds) {
  static LinkImpairments of(FeedbackSettings settings) {
    return new LinkImpairments(settings.loss(), settings.delaySeconds(), settings.jitterSeconds());
  }

  LinkImpairments worst(LinkImpairments other) {
    return new LinkImpairments(
        Math.max(loss, other.loss),
        Math.max(delaySeconds, other.delaySeconds),
        Math.max(jitterSeconds, other.jitterSeconds));
  }
}
