package dev.lockstep.calibration.experiment;

import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.RATE;
import static dev.lockstep.flowgraph.settings.Quantity.SHARE;
import static dev.lockstep.flowgraph.settings.Quantity.SIZE;
import static dev.lockstep.flowgraph.settings.Quantity.TIME;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithms;
import dev.lockstep.calibration.experiment.Experiment.Clock;
import dev.lockstep.calibration.internal.ExtendedList;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Turns typed settings into an experiment, filling in defaults and checking ranges. */
final class ExperimentReader {
  private static final List<String> KEYS =
      List.of(
          ("version frequency sample_rate duration seed clock slot offset message algorithm"
                  + " calibration estimator feedback air record receiver transmitters")
              .split(" ", -1));
  private static final OptionalLong USUAL_RECORD_LIMIT = OptionalLong.of(64_000_000);
  private static final double USUAL_SECONDS = 2;
  private static final int MIN_SLOT_SAMPLES = 128;

  private ExperimentReader() {}

  static Experiment read(Setting root) {
    // A newer format's keys are unknown here, so its version must be the first complaint.
    Setting stated = root.get("version").or(Integer.toString(Experiment.NEWEST_VERSION));
    if (stated.whole(1, Long.MAX_VALUE) > Experiment.NEWEST_VERSION) {
      throw stated.error("this Lockstep reads versions 1 and 2 only; use a newer Lockstep");
    }
    int version = (int) stated.whole(1, Experiment.NEWEST_VERSION);
    if (root.get("blocks").isPresent()) {
      throw root.get("blocks").error("this is a graph file; run it with 'lockstep graph'");
    }
    root.allowOnly(KEYS);
    double frequencyHz = root.get("frequency").or("915 MHz").quantity(FREQUENCY, 1e3, 1e12);
    double rateHz = root.get("sample_rate").or("2 MS/s").quantity(RATE, 1e3, 1e9);
    Clock clock = root.get("clock").or("shared").choice(Clock.class);
    MessageSettings message = MessageKeys.read(root.get("message"), rateHz);
    double maxOffsetHz = (rateHz - MessageKeys.knownBandwidthHz(message)) / 2;

    RadioKeys radios = new RadioKeys(root, new RadioSettings(frequencyHz, rateHz), version);
    ReceiverSettings receiver = radios.receiver(root.get("receiver"));
    List<TransmitterSettings> transmitters =
        root.get("transmitters").itemsOrCount(4, Experiment.MAX_TRANSMITTERS).stream()
            .map(radios::transmitter)
            .toList();
    AirSettings air = AirKeys.read(root.get("air"), clock, transmitters.size(), version);
    Setting duration = root.get("duration").or("auto");
    Setting limit = root.get("record").allowOnly("limit").get("limit").or("auto");
    Setting graph = root.get("receiver").shortFor("radio").get("graph").or("none");
    LaterKeys later =
        new LaterKeys(
            version,
            version > 1 && duration.is("auto") && message.isUsers(),
            version > 1 && limit.is("auto"),
            graph.is("none") ? Optional.empty() : Optional.of(graph.path()),
            message instanceof MessageSettings.Recording
                ? unlessAuto(root.get("message").get("bandwidth"), FREQUENCY, 0, 1e10)
                : OptionalDouble.empty());
    Experiment experiment =
        new Experiment(
            frequencyHz,
            rateHz,
            duration.is("auto")
                ? USUAL_SECONDS
                : duration.quantity(TIME, 1 / rateHz, Experiment.MAX_DURATION_SECONDS),
            root.get("seed").or("1").whole(Long.MIN_VALUE, Long.MAX_VALUE),
            clock,
            unlessAuto(root.get("slot"), TIME, MIN_SLOT_SAMPLES / rateHz, 1),
            unlessAuto(root.get("offset"), FREQUENCY, -maxOffsetHz, maxOffsetHz),
            message,
            algorithm(root.get("algorithm").shortFor("type").allowOnly("type", "perturbation")),
            calibration(root.get("calibration").shortFor("mode").allowOnly("mode", "timeout")),
            estimator(root.get("estimator").shortFor("type").allowOnly("type", "guard")),
            feedback(root.get("feedback")),
            receiver.radio().isReal() ? AirSettings.DEFAULTS : air,
            recordLimit(limit),
            receiver,
            new ExtendedList<>(transmitters, later));
    checkTogether(experiment, root);
    return experiment;
  }

  /** Refuses keys that are sound alone but not together. */
  private static void checkTogether(Experiment experiment, Setting root) {
    CalibrationSettings.Mode mode = experiment.calibration().mode();
    boolean direct = experiment.algorithm().isDirect();
    if (experiment.version() == 1) {
      MessageSettings message = experiment.message();
      requireNewest(
          message instanceof MessageSettings.Graph || message instanceof MessageSettings.Data,
          root.get("message"));
      requireNewest(direct, root.get("algorithm"));
      requireNewest(mode == CalibrationSettings.Mode.TIMING, root.get("calibration"));
      requireNewest(
          experiment.receiverGraph().isPresent(),
          root.get("receiver").shortFor("radio").get("graph"));
    }
    if (direct
        && (mode == CalibrationSettings.Mode.OFF || mode == CalibrationSettings.Mode.TIMING)) {
      throw root.get("calibration")
          .error(
              "algorithm direct needs each phase fed back; set calibration to on, or choose another algorithm");
    }
    if (experiment.receiver().settings().autoGain() && mode == CalibrationSettings.Mode.OFF) {
      throw root.get("calibration")
          .error(
              "receiver.gain auto is set during calibration; turn that on, or give lna_gain and vga_gain");
    }
  }

  private static void requireNewest(boolean isNew, Setting setting) {
    if (isNew) {
      throw setting.error("version 1 has no such thing; remove the line 'version: 1'");
    }
  }

  private static AlgorithmSettings algorithm(Setting keys) {
    List<String> names =
        Stream.concat(FeedbackAlgorithms.names().stream(), Stream.of(AlgorithmSettings.DIRECT))
            .distinct()
            .toList();
    String type = keys.get("type").or("tracking").choice(names);
    Setting steps = keys.get("perturbation").or("optimal");
    AlgorithmSettings settings = new AlgorithmSettings(type, steps.text().strip());
    try {
      return steps.check(settings::checked);
    } catch (BadInputException e) {
      if (steps.isLeftOver()) {
        return new AlgorithmSettings(type, "optimal");
      }
      throw e;
    }
  }

  private static CalibrationSettings calibration(Setting keys) {
    Setting mode = keys.get("mode").or("auto");
    // YAML libraries write a bare on or off back as a boolean.
    if (mode.is("true") || mode.is("false")) {
      mode = mode.withText(mode.flag() ? "on" : "off");
    }
    return new CalibrationSettings(
        mode.choice(CalibrationSettings.Mode.class),
        keys.get("timeout").or("5 s").quantity(TIME, 0.01, 3600));
  }

  private static EstimatorSettings estimator(Setting keys) {
    return new EstimatorSettings(
        keys.get("type").or("matched").choice(EstimatorSettings.Type.class),
        keys.get("guard").or("0").quantity(SHARE, 0, 0.9));
  }

  private static FeedbackSettings feedback(Setting keys) {
    keys.allowOnly("loss", "delay", "jitter", "latency", "timeout", "address", "keys");
    Setting folder = keys.get("keys").or("none");
    return new FeedbackSettings(
        keys.get("loss").or("0").quantity(SHARE, 0, 1),
        keys.get("delay").or("0").quantity(TIME, 0, 10),
        keys.get("jitter").or("0").quantity(TIME, 0, 10),
        unlessAuto(keys.get("latency"), TIME, 0, 30),
        keys.get("timeout").or("2 s").quantity(TIME, 0.01, 3600),
        keys.get("address").or(FeedbackAddress.DEFAULT.toString()).as(FeedbackAddress::parse),
        folder.is("none") ? Optional.empty() : Optional.of(folder.path()));
  }

  private static OptionalLong recordLimit(Setting limit) {
    if (limit.is("auto")) {
      return USUAL_RECORD_LIMIT;
    }
    return limit.is("none")
        ? OptionalLong.empty()
        : OptionalLong.of((long) limit.quantity(SIZE, 0, 1e15));
  }

  private static OptionalDouble unlessAuto(Setting value, Quantity kind, double min, double max) {
    return value.or("auto").is("auto")
        ? OptionalDouble.empty()
        : OptionalDouble.of(value.quantity(kind, min, max));
  }
}
