package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.CalibrationSettings.Mode;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackSettings;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.flowgraph.BadInputException;
import java.util.Locale;

/**
 * Chooses the settings that an experiment leaves at {@code auto}. Each follows from the
 * experiment's other keys and never from the simulated air's, except in version 1, whose choices
 * are kept.
 */
final class AutoSettings {
  private static final double SHORTEST_SLOT_SECONDS = 1e-3;
  private static final double LONGEST_SLOT_SECONDS = 8e-3;
  private static final int SLOTS_IN_FLIGHT = 24;
  private static final int FEWEST_SLOT_SAMPLES = 256;

  /** EVM needs 21 symbols, since 8 at each end of a run are cut. */
  static final int SYMBOLS_A_SLOT = 24;

  /** A test signal leaves at least this share of a slot to its symbols. */
  private static final double SYMBOL_SHARE = 0.65;

  /** libhackrf's, which is fixed. */
  private static final int RECEIVE_TRANSFER_SAMPLES = 131_072;

  private static final double SCHEDULING_SECONDS = 0.005;
  private static final double NETWORK_SECONDS = 0.03;

  /** What {@code queue: auto} starts with, and what it comes down to. */
  private static final double FIRST_QUEUE_SECONDS = 0.04;

  private static final double AUTO_QUEUE_SECONDS = 0.01;

  /**
   * The queues of simulated radios on independent clocks, unless the air says otherwise.
   * Calibration measures the latency, and plans with that if it is longer.
   */
  private static final double SIMULATED_QUEUE_SECONDS = 0.01;

  /** The analog filters and the interpolators are flat up to this share of the sample rate. */
  private static final double USABLE_BAND = 0.36;

  private final Experiment given;
  private final Message message;
  private final Mode mode;
  private final boolean acrossHosts;
  private final boolean released;

  /** Takes the calibration mode, which must have been decided. */
  AutoSettings(Experiment given, Message message, Mode mode, boolean acrossHosts) {
    this.given = given;
    this.message = message;
    this.mode = mode;
    this.acrossHosts = acrossHosts;
    released = given.version() == 1;
  }

  /** Fills in every {@code auto}, for pilots that fill that share of the sample rate. */
  Experiment resolved(double pilotBand) {
    double offsetHz = offsetHz(Math.max(message.bandwidthHz(), pilotBand * given.sampleRateHz()));
    return given.resolved(
        slotSeconds(), offsetHz, message.settings(), message.bandwidthHz(), mode, latencySeconds());
  }

  /**
   * Simulated radios on one clock that are not calibrated are taken to be the paper's ideal ones.
   */
  private boolean idealRadios() {
    return given.isSimulated() && mode == Mode.OFF && given.clock() == Experiment.Clock.SHARED;
  }

  private double offsetHz(double signalHz) {
    if (given.offsetHz().isEmpty()) {
      boolean needed =
          released ? !given.isSimulated() || AirFacts.of(given).dcOrLeak() : !idealRadios();
      double room = Math.max(0, USABLE_BAND * given.sampleRateHz() - signalHz / 2);
      return needed ? Math.floor(Math.min(0.75 * signalHz, room)) : 0;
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
    if (!given.isSimulated()) {
      double queue =
          given.transmitters().stream()
              .map(TransmitterSettings::settings)
              .mapToDouble(radio -> radio.autoQueue() ? AUTO_QUEUE_SECONDS : radio.queueSeconds())
              .max()
              .orElse(0);
      seconds += queue + RECEIVE_TRANSFER_SAMPLES / given.sampleRateHz() + SCHEDULING_SECONDS;
    } else if (released) {
      seconds += AirFacts.of(given).queueSeconds();
    } else {
      seconds += given.clock() == Experiment.Clock.SHARED ? 0 : SIMULATED_QUEUE_SECONDS;
    }
    seconds += acrossHosts ? NETWORK_SECONDS : 0;
    return Math.round(seconds * 1e6) / 1e6;
  }

  /**
   * Returns by how much a queue that sets its own length is longer during calibration than later.
   */
  static double passingLatencySeconds(Experiment experiment) {
    boolean auto = experiment.transmitters().stream().allMatch(each -> each.settings().autoQueue());
    return auto && !experiment.isSimulated() ? FIRST_QUEUE_SECONDS - AUTO_QUEUE_SECONDS : 0;
  }

  /** Slots that are much shorter than the latency cost messages and gain little. */
  double slotSeconds() {
    if (given.slotSeconds().isPresent()) {
      return given.slotSeconds().getAsDouble();
    }
    double rateHz = given.sampleRateHz();
    double inFlight = Math.min(latencySeconds() / SLOTS_IN_FLIGHT, LONGEST_SLOT_SECONDS);
    double symbols =
        given.message() instanceof MessageSettings.Symbols psk
            ? SYMBOLS_A_SLOT * (1 / psk.symbolRateHz())
            : 0;
    if (released) {
      double seconds = Math.max(SHORTEST_SLOT_SECONDS, Math.floor(inFlight * 1e3) / 1e3);
      seconds = Math.max(seconds, Math.min(symbols, LONGEST_SLOT_SECONDS));
      return Math.max(seconds, FEWEST_SLOT_SAMPLES / rateHz);
    }
    // On a radio, a power of two makes each frame end with a transfer.
    double samples = SHORTEST_SLOT_SECONDS * rateHz;
    double seconds =
        given.isSimulated()
            ? SHORTEST_SLOT_SECONDS
            : Integer.highestOneBit((int) (1.05 * samples) | 1) / rateHz;
    // A user's message needs its phase followed every millisecond, whatever the latency.
    double wanted =
        Math.max(
            given.message().isUsers() ? 0 : inFlight / 2,
            Math.min(symbols / SYMBOL_SHARE, 0.99 * LONGEST_SLOT_SECONDS));
    while (seconds < wanted || seconds * rateHz < 2 * FEWEST_SLOT_SAMPLES) {
      seconds *= 2;
    }
    return seconds;
  }
}
