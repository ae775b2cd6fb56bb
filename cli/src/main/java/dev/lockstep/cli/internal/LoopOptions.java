package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.sdrdriver.radio.Radios;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The experiment of {@code run} and {@code calibrate}, and the leave to transmit, as a mixin. */
final class LoopOptions {
  @Parameters(
      arity = "0..1",
      paramLabel = "EXPERIMENT",
      description = "The experiment file. By default, four simulated transmitters.")
  private @Nullable Path file;

  @Mixin private SetOption set = new SetOption();

  @Option(names = "--transmit", description = "Let real radios transmit.")
  private boolean transmit;

  Experiment experiment() {
    return file == null
        ? Experiment.parse("", set.assignments())
        : Experiment.load(file, set.assignments());
  }

  boolean transmits() {
    return transmit;
  }

  Radios.Permission permission() {
    return transmit ? Radios.Permission.TRANSMIT : Radios.Permission.RECEIVE_ONLY;
  }
}
