package dev.lockstep.calibration.network;

import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.RATE;
import static dev.lockstep.flowgraph.settings.Quantity.TIME;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.TypedText;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The keys of an experiment that must be the same at every node, as lines of {@code key: value}.
 * Each {@code auto} is filled in. Paths, radios, gains and the duration are each host's own affair.
 */
record Agreement(String text) {
  static Agreement of(Plan plan) {
    Experiment experiment = plan.experiment();
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("frequency", FREQUENCY.format(experiment.frequencyHz()));
    keys.put("sample_rate", RATE.format(experiment.sampleRateHz()));
    keys.put("seed", experiment.seed());
    keys.put("clock", lower(experiment.clock()));
    keys.put("transmitters", experiment.transmitters().size());
    keys.put("slot", TIME.format(plan.slotSeconds()));
    keys.put("offset", FREQUENCY.format(plan.offsetHz()));
    keys.put("message", describe(experiment, plan.message()));
    keys.put("algorithm.type", experiment.algorithm().type());
    keys.put("algorithm.perturbation", describe(experiment.algorithm().perturbation()));
    keys.put("calibration.mode", lower(experiment.calibration().mode()));
    keys.put("feedback.latency", TIME.format(plan.latencySeconds()));
    return new Agreement(
        keys.entrySet().stream()
            .map(key -> key.getKey() + ": " + key.getValue() + "\n")
            .collect(Collectors.joining()));
  }

  /** Returns the text's SHA-256 in hex. */
  String digest() {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** Names each key whose value differs at the receiver. */
  String differencesFrom(Agreement receivers) {
    Map<String, String> theirs = receivers.keys();
    return keys().entrySet().stream()
        .filter(key -> !key.getValue().equals(theirs.get(key.getKey())))
        .map(
            key ->
                key.getKey()
                    + " is "
                    + TypedText.quote(key.getValue())
                    + " here but "
                    + TypedText.quote(theirs.getOrDefault(key.getKey(), ""))
                    + " there")
        .collect(Collectors.joining(", "));
  }

  private Map<String, String> keys() {
    Map<String, String> keys = new LinkedHashMap<>();
    text.lines()
        .map(line -> line.split(": ", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> keys.put(parts[0], parts[1]));
    return keys;
  }

  /**
   * From version 2 on a receiver may have no copy, so a user's message is described by its form.
   */
  private static String describe(Experiment experiment, Message message) {
    MessageSettings settings = experiment.message();
    if (settings instanceof MessageSettings.Graph graph) {
      return "graph " + RATE.format(graph.rateHz().orElseThrow());
    }
    if (settings instanceof MessageSettings.Data data) {
      return "data "
          + FREQUENCY.format(data.symbolRateHz())
          + " "
          + Quantity.NUMBER.format(data.rolloff());
    }
    if (settings instanceof MessageSettings.Recording recording && experiment.version() > 1) {
      double rateHz = Objects.requireNonNull(recording.options().sampleRateHz());
      return "recording " + RATE.format(rateHz) + " " + FREQUENCY.format(message.bandwidthHz());
    }
    if (settings instanceof MessageSettings.Symbols psk) {
      String rolloff = Quantity.NUMBER.format(psk.rolloff());
      return lower(psk.modulation()) + " " + FREQUENCY.format(psk.symbolRateHz()) + " " + rolloff;
    }
    return settings instanceof MessageSettings.Tone tone
        ? "tone " + FREQUENCY.format(tone.frequencyHz())
        : "recording " + Long.toHexString(message.recordingChecksum());
  }

  /** Writes {@code pi/30} and {@code 6 deg} alike. */
  private static String describe(String perturbation) {
    Perturbation steps = Perturbation.parse(perturbation);
    if (steps instanceof Perturbation.Uniform uniform) {
      return "uniform:" + rounded(uniform.deltaRadians());
    }
    if (steps instanceof Perturbation.TwoPoint two) {
      return "two-point:" + rounded(two.deltaRadians());
    }
    return steps instanceof Perturbation.ThreePoint three
        ? "three-point:" + rounded(three.deltaRadians()) + "," + rounded(three.probability())
        : "optimal";
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, "%.9f", value);
  }

  private static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
