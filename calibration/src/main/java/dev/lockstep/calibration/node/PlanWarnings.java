package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.CalibrationSettings.Mode;
import dev.lockstep.calibration.experiment.EstimatorSettings;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Names the settings of a plan that will disappoint. */
final class PlanWarnings {
  private static final double MAX_WANDER_RAD = 0.4;

  /** A plain crystal's q₁ and q₂, fitted to public recordings of a HackRF and an RTL-SDR. */
  private static final double CRYSTAL_WHITE_FM = 1e-20;

  private static final double CRYSTAL_RANDOM_WALK_FM = 2.5e-17;

  private PlanWarnings() {}

  static List<String> of(
      Experiment experiment, Message message, FrameLayout layout, boolean startsInStep) {
    List<String> warnings = new ArrayList<>();
    if (experiment.calibration().mode() == Mode.OFF && !startsInStep) {
      warnings.add(
          "calibration is off, so nothing corrects the transmitters' timing or frequency;"
              + " set calibration.mode to auto unless they share a clock and a trigger");
    }
    boolean dcOrLeak = !experiment.isSimulated() || AirFacts.of(experiment).dcOrLeak();
    if (dcOrLeak && Math.abs(experiment.offsetHz().orElseThrow()) < message.bandwidthHz() / 2) {
      warnings.add(
          "the message covers the receiver's DC and the transmitters' carrier leak;"
              + " raise sample_rate or offset");
    }
    if (experiment.estimator().type() == EstimatorSettings.Type.POWER
        && experiment.algorithm().type().equals("training")) {
      warnings.add("training needs the received phase; set estimator.type to matched");
    }
    int samples = layout.version() == 1 ? layout.slotSamples() : layout.message(0).count();
    if (experiment.message() instanceof MessageSettings.Symbols psk
        && AutoSettings.SYMBOLS_A_SLOT / psk.symbolRateHz()
            > 1.001 * samples / layout.sampleRateHz()) {
      warnings.add(
          "a slot holds too few symbols to measure EVM and bit errors well; set a longer slot");
    }
    if (!experiment.algorithm().isDirect()
        && experiment.transmitters().stream().anyMatch(each -> each.phaseRad() != 0)) {
      warnings.add(
          "algorithm "
              + experiment.algorithm().type()
              + " steers each transmitter's phase away; to hold it as an offset, use algorithm direct");
    }
    double latency =
        Math.max(experiment.feedback().latencySeconds().orElseThrow(), layout.frameSeconds());
    double timeVariance =
        latency * (CRYSTAL_WHITE_FM + CRYSTAL_RANDOM_WALK_FM * latency * latency / 3);
    double wanderRad = 2 * Math.PI * experiment.frequencyHz() * Math.sqrt(timeVariance);
    if (experiment.clock() == Experiment.Clock.INDEPENDENT && wanderRad > MAX_WANDER_RAD) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "a plain crystal wanders by %.1f rad before feedback can act, which will cost gain;"
                  + " share a clock, lower the frequency or shorten the latency",
              wanderRad));
    }
    return List.copyOf(warnings);
  }
}
