package dev.lockstep.calibration.experiment;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;

/** The keys that an {@link Experiment} has gained since its components were released. */
record LaterKeys(
    int version,
    boolean endsWithMessage,
    boolean recordsBeam,
    Optional<Path> receiverGraph,
    OptionalDouble recordingBandwidthHz) {
  /** Those of an experiment that a program makes from its components. */
  static final LaterKeys NONE =
      new LaterKeys(
          Experiment.NEWEST_VERSION, false, false, Optional.empty(), OptionalDouble.empty());
}
