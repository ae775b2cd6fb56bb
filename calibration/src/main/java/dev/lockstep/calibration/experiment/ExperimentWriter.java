package dev.lockstep.calibration.experiment;

import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.RATE;
import static dev.lockstep.flowgraph.settings.Quantity.SHARE;
import static dev.lockstep.flowgraph.settings.Quantity.SIZE;
import static dev.lockstep.flowgraph.settings.Quantity.TIME;

import java.nio.file.Path;
import java.util.OptionalLong;

/** Writes an experiment with every default filled in and every path absolute. */
final class ExperimentWriter {
  private ExperimentWriter() {}

  static String write(Experiment experiment) {
    int version = experiment.version();
    YamlMap message = MessageKeys.write(experiment.message());
    if (experiment.message() instanceof MessageSettings.Recording) {
      experiment
          .recordingBandwidthHz()
          .ifPresent(hertz -> message.quantity("bandwidth", FREQUENCY, hertz));
    }
    YamlMap receiver = RadioKeys.write(experiment.receiver(), version);
    experiment.receiverGraph().ifPresent(graph -> receiver.text("graph", graph));
    YamlMap root =
        new YamlMap()
            .text("version", version)
            .quantity("frequency", FREQUENCY, experiment.frequencyHz())
            .quantity("sample_rate", RATE, experiment.sampleRateHz())
            .text(
                "duration",
                experiment.endsWithMessage() ? "auto" : TIME.format(experiment.durationSeconds()))
            .text("seed", experiment.seed())
            .choice("clock", experiment.clock())
            .orAuto("slot", TIME, experiment.slotSeconds())
            .orAuto("offset", FREQUENCY, experiment.offsetHz())
            .map("message", message)
            .map("algorithm", algorithm(experiment.algorithm()))
            .map("calibration", calibration(experiment.calibration()))
            .map("estimator", estimator(experiment.estimator()))
            .section("feedback", feedback(experiment.feedback()));
    if (experiment.isSimulated()) {
      root.section("air", AirKeys.write(experiment.air(), version));
    }
    OptionalLong limit = experiment.recordLimitBytes();
    String size = limit.isPresent() ? SIZE.format((double) limit.getAsLong()) : "none";
    return root.map("record", new YamlMap().text("limit", experiment.recordsBeam() ? "auto" : size))
        .map("receiver", receiver)
        .maps(
            "transmitters",
            experiment.transmitters().stream().map(each -> RadioKeys.write(each, version)).toList())
        .toString();
  }

  private static YamlMap algorithm(AlgorithmSettings algorithm) {
    return new YamlMap()
        .text("type", algorithm.type())
        .text("perturbation", algorithm.perturbation());
  }

  private static YamlMap calibration(CalibrationSettings calibration) {
    return new YamlMap()
        .choice("mode", calibration.mode())
        .quantity("timeout", TIME, calibration.timeoutSeconds());
  }

  private static YamlMap estimator(EstimatorSettings estimator) {
    return new YamlMap()
        .choice("type", estimator.type())
        .quantity("guard", SHARE, estimator.guard());
  }

  private static YamlMap feedback(FeedbackSettings feedback) {
    return new YamlMap()
        .quantity("loss", SHARE, feedback.loss())
        .quantity("delay", TIME, feedback.delaySeconds())
        .quantity("jitter", TIME, feedback.jitterSeconds())
        .orAuto("latency", TIME, feedback.latencySeconds())
        .quantity("timeout", TIME, feedback.timeoutSeconds())
        .text("address", feedback.address())
        .text("keys", feedback.keys().map(Path::toString).orElse("none"));
  }
}
