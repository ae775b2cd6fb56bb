package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.flowgraph.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs all nodes of an experiment in this process. */
@Command(
    name = "run",
    description = "Form a beam, on simulated air or with radios.",
    footer = {
      "",
      "docs/experiments.md lists the keys for --set. With 'lockstep completion', Tab does too.",
      "",
      "Examples:",
      "  lockstep run --set transmitters=16 --set air.snr=0dB",
      "  lockstep run --set transmitters=32 --ui --speed 0.1",
      "  lockstep run boards.yaml --transmit --ui"
    })
final class RunCommand extends Subcommand {
  @Mixin private LoopOptions setup = new LoopOptions();
  @Mixin private RunOptions options = new RunOptions();

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Simulated seconds for each real one: 1 with --ui, otherwise no limit.")
  private @Nullable Double speed;

  @Override
  void run(Terminal terminal) throws InterruptedException {
    Experiment experiment = setup.experiment();
    double pace = pace(experiment);
    try (Message message = Messages.open(experiment, terminal, options.force(), setup.transmits());
        ClosedLoop loop = ClosedLoop.open(Plan.of(experiment, message), setup.permission())) {
      new Run(loop, terminal, options, pace).conduct(setup.transmits());
    }
  }

  private double pace(Experiment experiment) {
    if (speed == null) {
      boolean watched = options.livePort().isPresent() && experiment.isSimulated();
      return watched ? 1 : Double.POSITIVE_INFINITY;
    }
    if (!experiment.isSimulated()) {
      throw new BadInputException("--speed is for simulated air, not radios; leave it out");
    }
    if (!(speed > 0)) {
      throw new BadInputException("--speed is " + speed + "; give a factor above 0, such as 0.1");
    }
    return speed;
  }
}
