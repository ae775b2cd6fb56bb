package dev.lockstep.calibration.blocks.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.loop.Testbed;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.sdrdriver.radio.Radios;
import java.nio.file.Path;
import java.util.List;

/**
 * The settings of every block of a node. They name an experiment, from which the block takes its
 * few values. Blocks that name the same one share its radios and its feedback link.
 */
final class NodeSettings {
  static final Parameter<Path> EXPERIMENT =
      Parameter.path(
          "experiment", "The experiment file. Give every block of the loop the same one.");
  static final Parameter<Long> INDEX =
      Parameter.whole(
          "index", 0, Experiment.MAX_TRANSMITTERS - 1, "Which of its transmitters this is.");

  private NodeSettings() {}

  static Testbed testbed(Arguments arguments) {
    Path path = arguments.get(EXPERIMENT).toAbsolutePath().normalize();
    return arguments.shared(Testbed.class, path, () -> open(path, arguments));
  }

  static Plan plan(Arguments arguments) {
    return testbed(arguments).plan();
  }

  static FrameLayout layout(Arguments arguments) {
    return plan(arguments).layout();
  }

  static int index(Arguments arguments) {
    int count = plan(arguments).transmitters();
    long index = arguments.get(INDEX);
    if (index >= count) {
      throw new BadInputException(
          "the experiment has no transmitter " + index + "; give 0 to " + (count - 1));
    }
    return (int) index;
  }

  private static Testbed open(Path path, Arguments arguments) {
    Experiment experiment = Experiment.load(path, List.of());
    Message message =
        Message.of(
            experiment,
            share -> {},
            new Permissions(arguments.force(), arguments.transmit(), arguments::warn));
    try {
      Plan plan = Plan.of(experiment, message);
      plan.warnings().forEach(arguments::warn);
      return new Testbed(
          plan,
          arguments.transmit() ? Radios.Permission.TRANSMIT : Radios.Permission.RECEIVE_ONLY,
          message::close);
    } catch (RuntimeException refusal) {
      message.close();
      throw refusal;
    }
  }
}
