package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.sdrdriver.air.RemoteAir;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code tx} and {@code rx} both take, as a mixin. */
final class NodeOptions {
  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file that all nodes use.")
  private Path file = Path.of("");

  @Option(
      names = "--air-port",
      paramLabel = "PORT",
      description = "Where 'lockstep air' serves simulated radios (default: ${DEFAULT-VALUE}).")
  private int airPort = RemoteAir.DEFAULT_PORT;

  @Mixin private SetOption set = new SetOption();

  Experiment experiment() {
    return Experiment.load(file, set.assignments());
  }

  int airPort() {
    return airPort;
  }
}
