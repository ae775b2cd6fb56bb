package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.experiment.CalibrationSettings.Mode;
import dev.lockstep.calibration.experiment.EstimatorSettings;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackSettings;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.sync.internal.ClockTracker;
import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Chooses the settings that an experiment leaves at {@code auto}. */
final class AutoSettings {
  private static final double SHORTEST_SLOT_SECONDS = 1e-3;
  private static final double LONGEST_SLOT_SECONDS = 8e-3;
  private static final int SYMBOLS_A_SLOT = 24;
  private static final double MAX_WANDER_RAD = 0.4;
  private static final int FEWEST_SLOT_SAMPLES = 256;
  private static final int SLOTS_IN_FLIGHT = 24;
  private static final int RECEIVE_TRANSFER_SAMPLES = 131_072;
  private static final double SCHEDULING_SECONDS = 0.005;
  private static final double NETWORK_SECONDS = 0.03;

  /** The analog filters and the interpolators are flat up to this share of the sample rate. */
  private static final double USABLE_BAND = 0.36;

  private final Experiment given;
  private final Plan.Purpose purpose;
  private final AirFacts air;
  private final double messageHz;
  private final double signalHz;

  AutoSettings(Experiment given, Message message, PilotShape pilots, Plan.Purpose purpose) {
    this.given = given;
    this.purpose = purpose;
    air = AirFacts.of(given);
    messageHz = message.bandwidthHz();
    signalHz = Math.max(messageHz, pilots.bandwidth() * given.sampleRateHz());
  }

  Experiment resolved() {
    FeedbackSettings link = given.feedback();
    return new Experiment(
        given.frequencyHz(),
        given.sampleRateHz(),
        given.durationSeconds(),
        given.seed(),
        given.clock(),
        OptionalDouble.of(slotSeconds()),
        OptionalDouble.of(offsetHz()),
        given.message(),
        given.algorithm(),
        new CalibrationSettings(mode(), given.calibration().timeoutSeconds()),
        given.estimator(),
        new FeedbackSettings(
            link.loss(),
            link.delaySeconds(),
            link.jitterSeconds(),
            OptionalDouble.of(latencySeconds()),
            link.timeoutSeconds(),
            link.address(),
            link.keys()),
        given.air(),
        given.recordLimitBytes(),
        given.receiver(),
        given.transmitters());
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (mode() == Mode.OFF && !startsInStep()) {
      warnings.add(
          "calibration is off, so nothing corrects the transmitters' timing or frequency;"
              + " set calibration.mode to auto unless they share a clock and a trigger");
    }
    if (hasDcOrLeak() && Math.abs(offsetHz()) < messageHz / 2) {
      warnings.add(
          "the message covers the receiver's DC and the transmitters' carrier leak;"
              + " raise sample_rate or offset");
    }
    if (given.estimator().type() == EstimatorSettings.Type.POWER
        && given.algorithm().type().equals("training")) {
      warnings.add("training needs the received phase; set estimator.type to matched");
    }
    if (symbolSeconds() * SYMBOLS_A_SLOT > slotSeconds() * 1.001) {
      warnings.add(
          "a slot holds too few symbols to measure EVM and bit errors well; set a longer slot");
    }
    double wanderRad = ClockTracker.crystalWanderRad(given.frequencyHz(), latencySeconds());
    if (given.clock() == Experiment.Clock.INDEPENDENT && wanderRad > MAX_WANDER_RAD) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "a plain crystal wanders by %.1f rad before feedback can act, which will cost gain;"
                  + " share a clock, lower the frequency or shorten the latency",
              wanderRad));
    }
    return List.copyOf(warnings);
  }

  private Mode mode() {
    Mode mode = purpose == Plan.Purpose.CALIBRATION ? Mode.ON : given.calibration().mode();
    return mode != Mode.AUTO ? mode : startsInStep() ? Mode.OFF : Mode.ON;
  }

  /** Whether the paper's assumptions hold by construction: one clock and one start. */
  private boolean startsInStep() {
    return given.isSimulated()
        && purpose != Plan.Purpose.ACROSS_HOSTS
        && given.clock() == Experiment.Clock.SHARED
        && air.inStep()
        && given.transmitters().stream().allMatch(each -> each.delaySeconds() == 0)
        && given.sampleRateHz() <= 20e6
        && messageHz <= 1.5e6;
  }

  private boolean hasDcOrLeak() {
    return !given.isSimulated() || air.dcOrLeak();
  }

  private double offsetHz() {
    if (given.offsetHz().isEmpty()) {
      double room = Math.max(0, USABLE_BAND * given.sampleRateHz() - signalHz / 2);
      return hasDcOrLeak() ? Math.floor(Math.min(0.75 * signalHz, room)) : 0;
    }
    double offset = given.offsetHz().getAsDouble();
    double room = Math.max(0, (given.sampleRateHz() - signalHz) / 2);
    if (Math.abs(offset) > room) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "offset puts the signal outside the sampled band; keep it within ±%.0f Hz,"
                  + " or raise sample_rate",
              Math.floor(room)));
    }
    return offset;
  }

  private double latencySeconds() {
    FeedbackSettings link = given.feedback();
    if (link.latencySeconds().isPresent()) {
      return link.latencySeconds().getAsDouble();
    }
    double seconds = link.delaySeconds() + link.jitterSeconds();
    if (given.isSimulated()) {
      seconds += air.queueSeconds();
    } else {
      double queue =
          given.transmitters().stream()
              .mapToDouble(each -> each.settings().queueSeconds())
              .max()
              .orElse(0);
      seconds += queue + RECEIVE_TRANSFER_SAMPLES / given.sampleRateHz() + SCHEDULING_SECONDS;
    }
    seconds += purpose == Plan.Purpose.ACROSS_HOSTS ? NETWORK_SECONDS : 0;
    return Math.round(seconds * 1e6) / 1e6;
  }

  /** Slots that are much shorter than the latency cost messages and gain little. */
  private double slotSeconds() {
    if (given.slotSeconds().isPresent()) {
      return given.slotSeconds().getAsDouble();
    }
    double inFlight = latencySeconds() / SLOTS_IN_FLIGHT;
    double wholeMillis = Math.floor(Math.min(inFlight, LONGEST_SLOT_SECONDS) * 1e3) / 1e3;
    double seconds = Math.max(SHORTEST_SLOT_SECONDS, wholeMillis);
    seconds = Math.max(seconds, Math.min(symbolSeconds() * SYMBOLS_A_SLOT, LONGEST_SLOT_SECONDS));
    return Math.max(seconds, FEWEST_SLOT_SAMPLES / given.sampleRateHz());
  }

  private double symbolSeconds() {
    return given.message() instanceof MessageSettings.Symbols symbols
        ? 1 / symbols.symbolRateHz()
        : 0;
  }
}
