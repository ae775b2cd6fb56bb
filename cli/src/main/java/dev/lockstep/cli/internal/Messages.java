package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;

/** Opens an experiment's message for a command. */
final class Messages {
  private static final int STEPS = 1000;

  private Messages() {}

  /** Shows progress while a long recording is measured, and passes on its warnings. */
  static Message open(Experiment experiment, Terminal terminal) {
    Message message;
    try (Progress progress = terminal.progress("measuring the message", STEPS)) {
      message = Message.of(experiment, share -> progress.update((long) (share * STEPS)));
    }
    message.warnings().forEach(terminal::warn);
    return message;
  }
}
