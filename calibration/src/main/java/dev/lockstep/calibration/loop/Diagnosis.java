package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackSettings;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.calibration.receiver.SlotReport;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out from a run's measurements whether its estimate can be trusted, and why it has no beam.
 */
final class Diagnosis {
  /** Beyond this share of clipped samples, the measured amplitude is over 5% too low. */
  private static final double HEAVY_CLIPPING = 0.03;

  /** Three of these are under the 0.1 by which an estimate may be off. */
  private static final double MAX_ERROR = 0.025;

  /** With the error beside it, this much doubt still leaves an estimate within 0.1. */
  private static final double MAX_DOUBT = 0.07;

  /** A transmitter's first report that could tell of feedback comes a tenth of a second in. */
  private static final double FIRST_REPORT_SECONDS = 0.15;

  /** Pilots give each level to about 5% from this SNR times their number. */
  private static final double MIN_PILOT_SNR = 100;

  /**
   * An algorithm needs about this many round trips, times one more than the root of their number.
   */
  private static final int ROUND_TRIPS = 10;

  private static final double WEAK_SNR_DB = -10;
  private static final double MANY_ECHOES = 0.1;

  private final Plan plan;
  private final Experiment experiment;
  private final GainEstimate estimate;
  private List<TransmitterHealth> health = List.of();
  private BeamLevels levels = BeamLevels.NONE;
  private Stage stage = Stage.CALIBRATING;
  private long steeredSlots;
  private long answers;
  private long bursts;
  private double loudestRms = Double.NaN;
  private boolean eightBit;

  Diagnosis(Plan plan, GainEstimate estimate) {
    this.plan = plan;
    this.estimate = estimate;
    experiment = plan.experiment();
  }

  void add(SlotReport report) {
    stage = report.reading().stage();
    levels = report.levels();
    health = report.health().isEmpty() ? health : report.health();
    bursts += report.pilotsSent() ? 1 : 0;
    answers += report.reading().answer() == null ? 0 : 1;
    if (stage == Stage.STEERING) {
      steeredSlots++;
      loudestRms = loudestRms > report.input().rms() ? loudestRms : report.input().rms();
      eightBit = report.input().eightBit();
    }
  }

  boolean isUnderdriven() {
    return eightBit && loudestRms < Causes.UNDERDRIVEN_RMS;
  }

  /** Returns why the estimated gain must not be given, or null if it may be. */
  @Nullable String unknownEstimate() {

    if (stage.compareTo(Stage.UNSTEERED) < 0) {
      return "the transmitters never sent together";
    } else if (levels.known() < plan.transmitters()) {
      return "the level of "
          + (plan.transmitters() - levels.known())
          + " of the transmitters could not be measured";
    } else if (estimate.clippedShare() > HEAVY_CLIPPING) {
      return "the receiver clipped";
    } else if (isUnderdriven()) {
      return "the signal was too small for the receiver's converter";
    } else if (Double.isNaN(estimate.gain())) {
      return "no slot could be measured";
    } else if (estimate.doubt() > MAX_DOUBT) {
      return "some transmitters were out of step at the end, and what they added is unknown";
    }
    double pilotSnr =
        levels.knownSquares() / levels.backgroundPower() * plan.layout().pilots().energy() * bursts;
    boolean noisy = estimate.error() > MAX_ERROR || pilotSnr < MIN_PILOT_SNR;
    return noisy ? "the measurements scatter too much for so short a run" : null;
  }

  /** Returns the likeliest cause of a low gain, with its remedy. */
  String cause() {
    String fault = fault();
    if (fault != null) {
      return fault;
    }
    String setting = setting();
    return setting != null ? setting : conditions();
  }

  /** Things that are broken. */
  private @Nullable String fault() {
    boolean ownCrystals = experiment.clock() == Experiment.Clock.INDEPENDENT;
    List<Integer> unheard = those(each -> each.lock() == Lock.SEARCHING);
    List<Integer> lost = those(each -> each.lock() == Lock.LOST || each.lock() == Lock.FOUND);
    List<Integer> deaf = deaf();
    if (isUnderdriven()) {
      return Causes.UNDERDRIVEN;
    } else if (plan.calibrates()
        && !unheard.isEmpty()
        && (stage != Stage.CALIBRATING || unheard.size() == health.size())) {
      return Causes.unheard(unheard, plan::nameOf, ownCrystals);
    } else if (stage != Stage.STEERING) {
      return "the run ended before steering began; set a longer duration";
    } else if (answers == 0 && !experiment.algorithm().isDirect()) {
      return "no slot was ever steered, as the message is nearly silent; remove its peaks, or the line 'version: 1'";
    } else if (experiment.version() == 1 && plan.message().rms() < Causes.FAINT_RMS) {
      return "the message is too faint to steer by; remove its peaks, or the line 'version: 1'";
    } else if (!deaf.isEmpty()
        && Math.max(2 * experiment.feedback().delaySeconds(), FIRST_REPORT_SECONDS)
            < steeredSlots * plan.slotSeconds()) {
      return noFeedback(deaf);
    } else if (plan.calibrates() && !lost.isEmpty()) {
      return Causes.list(lost, plan::nameOf)
          + " dropped out of the beam; check radios, cables and the feedback link";
    }
    return estimate.clippedShare() > HEAVY_CLIPPING ? Causes.CLIPPING : null;
  }

  /** Settings that stand in the way. */
  private @Nullable String setting() {
    FeedbackSettings link = experiment.feedback();
    boolean direct = experiment.algorithm().isDirect();
    double roundTrips =
        steeredSlots
            / (1 + Math.max(plan.latencySeconds(), link.delaySeconds()) / plan.slotSeconds());
    boolean tooFewRoundTrips =
        !direct && roundTrips < ROUND_TRIPS * (1 + Math.sqrt(plan.transmitters()));
    if (direct
        && experiment.transmitters().stream().map(TransmitterSettings::phaseRad).distinct().count()
            > 1) {
      return "the transmitters are held at the phases that the experiment gives them; make those equal for a beam";
    } else if (!plan.calibrates()
        && (experiment.clock() == Experiment.Clock.INDEPENDENT
            || !experiment.isSimulated()
            || !AirFacts.of(experiment).inStep())) {
      return "calibration is off, so timing and frequency were not corrected; set it to auto";
    } else if (tooFewRoundTrips && link.delaySeconds() + link.jitterSeconds() > 0) {
      return String.format(
          Locale.ROOT,
          "feedback takes %.0f ms, too long for so short a run; lower feedback.delay, or set a longer duration",
          1e3 * plan.latencySeconds());
    } else if (link.loss() > 0.2
        || (link.loss() > 0 && experiment.algorithm().type().equals("one-bit"))) {
      return String.format(
          Locale.ROOT,
          "%.0f%% of the feedback is lost, which %s cannot bear; lower feedback.loss, or choose another algorithm",
          100 * link.loss(),
          experiment.algorithm().type());
    } else if (experiment.calibration().mode() == CalibrationSettings.Mode.TIMING
        && experiment.clock() == Experiment.Clock.INDEPENDENT) {
      return "with calibration: timing, nothing follows the crystals' phases; share a clock, or set calibration to on";
    }
    return tooFewRoundTrips ? "the algorithm had too few steps; set a longer duration" : null;
  }

  /** What the radios and the room do. */
  private String conditions() {
    double snrDb =
        10
            * Math.log10(
                levels.knownSquares()
                    / levels.known()
                    * Math.pow(plan.message().rms(), 2)
                    / levels.backgroundPower());
    if (!(snrDb > WEAK_SNR_DB)) {
      return "the signal is too weak to steer by in this time; raise the gains, or set a longer slot and duration";
    } else if (estimate.echoShare() > MANY_ECHOES) {
      return "echoes give each frequency another phase; use algorithm direct, or a narrower message";
    } else if (experiment.clock() == Experiment.Clock.INDEPENDENT) {
      return "the phases move faster than the feedback can follow; share a clock, lower the frequency, or shorten the latency";
    }
    return "the phases had not lined up by the end; set a longer duration, or try algorithm direct";
  }

  /** Returns those that say that no feedback has ever reached them. */
  List<Integer> deaf() {
    return plan.calibrates()
        ? List.of()
        : those(each -> each.status() != null && Double.isNaN(each.status().latencySeconds()));
  }

  String noFeedback(List<Integer> deaf) {
    boolean all = deaf.size() == plan.transmitters() && deaf.size() > 1;
    String who = all ? "all " + deaf.size() + " transmitters" : Causes.list(deaf, plan::nameOf);
    return who
        + (deaf.size() == 1 ? " hears no feedback, so it" : " hear no feedback, so they")
        + " cannot be steered; check the link and feedback.loss";
  }

  private List<Integer> those(Predicate<TransmitterHealth> test) {
    return health.stream().filter(test).map(TransmitterHealth::index).toList();
  }
}
