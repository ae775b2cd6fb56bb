package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.radio.Radios;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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

  /** Reads the experiment, with more {@code KEY=VALUE} after the user's. */
  Experiment experiment(String... more) {
    List<String> assignments = Stream.concat(set.assignments().stream(), Stream.of(more)).toList();
    return file == null ? Experiment.parse("", assignments) : Experiment.load(file, assignments);
  }

  /** Returns whether the duration is left open. A pipe cannot be read again, so its is not. */
  boolean leavesDurationOpen() {
    if (file != null && !Files.isRegularFile(file)) {
      return false;
    }
    Setting root =
        file == null
            ? Setting.parse("", "experiment", Path.of(""), set.assignments())
            : Setting.load(file, set.assignments());
    return root.get("duration").or("auto").is("auto");
  }

  boolean transmits() {
    return transmit;
  }

  Radios.Permission permission() {
    return transmit ? Radios.Permission.TRANSMIT : Radios.Permission.RECEIVE_ONLY;
  }
}
