package dev.lockstep.calibration.experiment;

import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.air.AirSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * Everything that defines a run. Make one with {@link #load}, {@link #parse} or {@link #of}, which
 * fill in the defaults and check every range; docs/experiments.md lists the keys.
 *
 * <pre>{@code Experiment.of("transmitters=8", "air.snr=10 dB", "algorithm=sweep")}</pre>
 *
 * @param frequencyHz where the message goes on the air
 * @param sampleRateHz the radios' sample rate
 * @param durationSeconds how long the run lasts
 * @param seed the source of all random draws
 * @param clock whether the radios share a reference
 * @param slotSeconds the length of a slot, or empty for the loop's own choice
 * @param offsetHz the signal's distance from the tuning, or empty for the loop's own choice
 * @param message what all transmitters send
 * @param algorithm what steers their phases
 * @param calibration how they are found and aligned
 * @param estimator how the receiver measures a slot
 * @param feedback the link from the receiver to the transmitters
 * @param air the simulated air, unused with real radios. Its transmitter level is not a key:
 *     whoever builds the air sets it to the message's
 * @param recordLimitBytes the most that a run records: 0 for nothing, or empty for no limit
 * @param receiver the receiving radio
 * @param transmitters 1 to {@link #MAX_TRANSMITTERS} transmitting radios
 */
public record Experiment(
    double frequencyHz,
    double sampleRateHz,
    double durationSeconds,
    long seed,
    Clock clock,
    OptionalDouble slotSeconds,
    OptionalDouble offsetHz,
    MessageSettings message,
    AlgorithmSettings algorithm,
    CalibrationSettings calibration,
    EstimatorSettings estimator,
    FeedbackSettings feedback,
    AirSettings air,
    OptionalLong recordLimitBytes,
    ReceiverSettings receiver,
    List<TransmitterSettings> transmitters) {

  /** The most transmitters in one experiment. */
  public static final int MAX_TRANSMITTERS = 256;

  static final int FORMAT_VERSION = 1;

  /** Whether the radios run from one reference. */
  public enum Clock {
    /** One reference drives all, so their carriers and sample rates are equal. */
    SHARED,
    /** Each radio runs from its own crystal. */
    INDEPENDENT
  }

  /** Copies the list. */
  public Experiment {
    transmitters = List.copyOf(transmitters);
  }

  /** Reads an experiment file, then applies each {@code KEY=VALUE}. */
  public static Experiment load(Path file, List<String> overrides) {
    return ExperimentReader.read(Setting.load(file, overrides));
  }

  /** Reads YAML text, in which relative paths start at the working folder. */
  public static Experiment parse(String yaml, List<String> overrides) {
    return ExperimentReader.read(Setting.parse(yaml, "experiment", Path.of(""), overrides));
  }

  /** Returns the defaults, changed by each {@code KEY=VALUE}. */
  public static Experiment of(String... overrides) {
    return parse("", List.of(overrides));
  }

  /** Tells whether the radios are simulated. Either all are or none is. */
  public boolean isSimulated() {
    return !receiver.radio().isReal();
  }

  /** Returns the duration in samples. */
  public long samples() {
    return Math.round(durationSeconds * sampleRateHz);
  }

  /** Returns a file with every key, which loads to an equal experiment from any folder. */
  public String toYaml() {
    return ExperimentWriter.write(this);
  }
}
