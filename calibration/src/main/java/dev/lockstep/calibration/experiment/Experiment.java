package dev.lockstep.calibration.experiment;

import dev.lockstep.calibration.internal.ExtendedList;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.air.AirSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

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

  /** The version of an experiment that states none. */
  public static final int NEWEST_VERSION = 2;

  /** The longest run: 30 days. */
  public static final double MAX_DURATION_SECONDS = 30 * 24 * 3600;

  /** Whether the radios run from one reference. */
  public enum Clock {
    /** One reference drives all, so their carriers and sample rates are equal. */
    SHARED,
    /** Each radio runs from its own crystal. */
    INDEPENDENT
  }

  /** Copies the list. */
  public Experiment {
    transmitters = ExtendedList.copyOf(transmitters);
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

  /** Returns 1 for the frame and the defaults of that file format, or {@link #NEWEST_VERSION}. */
  public int version() {
    return laterKeys().version();
  }

  /** Returns whether the run lasts as long as the user's message, whatever its duration says. */
  public boolean endsWithMessage() {
    return laterKeys().endsWithMessage();
  }

  /** Returns whether the recording may pass its limit to hold the formed beam. */
  public boolean recordsBeam() {
    return laterKeys().recordsBeam();
  }

  /** Returns the graph file, with one {@code input} block, that gets the message as received. */
  public Optional<Path> receiverGraph() {
    return laterKeys().receiverGraph();
  }

  /** Returns the band around 0 Hz that holds a recorded message, unless it is to be measured. */
  public OptionalDouble recordingBandwidthHz() {
    return laterKeys().recordingBandwidthHz();
  }

  /** Returns this experiment with its choices made, as a plan makes them. */
  public Experiment resolved(
      double slot,
      double offset,
      MessageSettings described,
      double bandwidthHz,
      CalibrationSettings.Mode mode,
      double latencySeconds) {
    boolean measured = version() > 1 && described instanceof MessageSettings.Recording;
    LaterKeys later =
        new LaterKeys(
            version(),
            endsWithMessage(),
            recordsBeam(),
            receiverGraph(),
            measured ? OptionalDouble.of(bandwidthHz) : recordingBandwidthHz());
    return new Experiment(
        frequencyHz,
        sampleRateHz,
        durationSeconds,
        seed,
        clock,
        OptionalDouble.of(slot),
        OptionalDouble.of(offset),
        described,
        algorithm,
        new CalibrationSettings(mode, calibration.timeoutSeconds()),
        estimator,
        new FeedbackSettings(
            feedback.loss(),
            feedback.delaySeconds(),
            feedback.jitterSeconds(),
            OptionalDouble.of(latencySeconds),
            feedback.timeoutSeconds(),
            feedback.address(),
            feedback.keys()),
        air,
        recordLimitBytes,
        receiver,
        new ExtendedList<>(transmitters, later));
  }

  private LaterKeys laterKeys() {
    return ExtendedList.extension(transmitters, LaterKeys.NONE);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Experiment that && values().equals(that.values());
  }

  @Override
  public int hashCode() {
    return values().hashCode();
  }

  private List<Object> values() {
    return List.of(
        frequencyHz,
        sampleRateHz,
        durationSeconds,
        seed,
        clock,
        slotSeconds,
        offsetHz,
        message,
        algorithm,
        calibration,
        estimator,
        feedback,
        air,
        recordLimitBytes,
        receiver,
        transmitters,
        laterKeys());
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
