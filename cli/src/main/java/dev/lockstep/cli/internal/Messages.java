package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/** Opens an experiment's message for a command. */
final class Messages {
  private static final int STEPS = 1000;

  private Messages() {}

  /** Opens it to be sent. Its warnings are shown now, and later ones as they come. */
  static Message open(Experiment experiment, Terminal terminal, boolean force, boolean transmit) {
    Set<String> shown = java.util.concurrent.ConcurrentHashMap.newKeySet();
    Consumer<String> warnOnce =
        text -> {
          if (shown.add(text)) {
            terminal.warn(text);
          }
        };
    Message message =
        withProgress(
            terminal,
            progress ->
                Message.of(experiment, progress, new Permissions(force, transmit, warnOnce)));
    message.warnings().forEach(warnOnce);
    return message;
  }

  /** Opens it to be sent by one of several hosts, which must all get the same samples. */
  static Message openRepeatable(Experiment experiment, Terminal terminal) {
    Message.requireRepeatable(experiment.message());
    return open(experiment, terminal, false, false);
  }

  /** Opens only what a receiver needs of it. */
  static Message forReceiver(Experiment experiment, Terminal terminal) {
    MessageSettings settings = experiment.message();
    try {
      Message message =
          withProgress(terminal, progress -> Message.forReceiver(experiment, progress));
      message.warnings().forEach(terminal::warn);
      return message;
    } catch (BadInputException refusal) {
      if (experiment.version() == 1 || !settings.isUsers()) {
        throw refusal;
      }
      String keys =
          settings instanceof MessageSettings.Graph
              ? "message.rate"
              : "message.rate and message.bandwidth";
      throw new BadInputException(
          refusal.getMessage()
              + " (a receiver needs no copy if the experiment states "
              + keys
              + ")",
          refusal);
    }
  }

  private static Message withProgress(Terminal terminal, Function<DoubleConsumer, Message> opener) {
    try (Progress progress = terminal.progress("measuring the message", STEPS)) {
      return opener.apply(share -> progress.update((long) (share * STEPS)));
    }
  }
}
