package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.CalibrationSettings.Mode;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.List;

/**
 * How an experiment goes on the air: its frame and its tuning. Every command works out the same
 * plan from the experiment alone, and {@link NodeBlocks} gives each block its few values from it.
 */
public final class Plan {
  /** A test signal has no use for the time, so its probe is longer, which helps a weak one. */
  private static final double TEST_PROBE_SHARE = 0.25;

  private static final double PROBE_SHARE = 0.125;

  /** Beyond these, the air's delays of up to 100 ns are no longer small beside a symbol. */
  private static final double MAX_UNTIMED_RATE_HZ = 20e6;

  private static final double MAX_UNTIMED_BAND_HZ = 1.5e6;

  private final Experiment experiment;
  private final Message message;
  private final FrameLayout layout;
  private final List<String> warnings;
  private final List<String> notes;
  private final Purpose purpose;

  /** What a plan is for. */
  enum Purpose {
    ONE_PROCESS,
    ACROSS_HOSTS,
    CALIBRATION
  }

  private Plan(Experiment given, Message message, Purpose purpose) {
    this.message = message;
    this.purpose = purpose;
    boolean inStep = startsInStep(given);
    Mode mode = given.calibration().mode();
    boolean skips = mode == Mode.AUTO && inStep && maySkipCalibration(given);
    if (mode == Mode.AUTO || (purpose == Purpose.CALIBRATION && mode == Mode.OFF)) {
      mode = skips ? Mode.OFF : Mode.ON;
    }
    notes =
        skips
            ? List.of("The simulated air is ideal, so this run has calibration: off.")
            : List.of();
    AutoSettings auto = new AutoSettings(given, message, mode, purpose == Purpose.ACROSS_HOSTS);
    layout = layout(given, mode, Math.round(auto.slotSeconds() * given.sampleRateHz()));
    experiment = auto.resolved(layout.pilots().bandwidth());
    if (latencySeconds() / slotSeconds() > FeedbackPart.Latency.MAX_SLOTS) {
      throw new BadInputException(
          "the loop's latency is over "
              + FeedbackPart.Latency.MAX_SLOTS
              + " slots; set a longer slot");
    }
    // This refuses a message that does not fit.
    message.rateChange(layout);
    warnings = PlanWarnings.of(experiment, message, layout, inStep);
  }

  /** Whether the paper's assumptions hold by construction: one clock and one start. */
  private boolean startsInStep(Experiment given) {
    return given.isSimulated()
        && purpose != Purpose.ACROSS_HOSTS
        && given.clock() == Experiment.Clock.SHARED
        && AirFacts.of(given).inStep()
        && given.transmitters().stream().allMatch(each -> each.delaySeconds() == 0)
        && given.sampleRateHz() <= MAX_UNTIMED_RATE_HZ
        && message.bandwidthHz() <= MAX_UNTIMED_BAND_HZ;
  }

  private boolean maySkipCalibration(Experiment given) {
    return purpose == Purpose.ONE_PROCESS
        && !given.receiver().settings().autoGain()
        && (given.version() == 1
            || (AirFacts.of(given).isIdeal() && !given.algorithm().isDirect()));
  }

  private FrameLayout layout(Experiment given, Mode mode, long slotSamples) {
    FrameLayout.Builder frame =
        FrameLayout.builder(given.sampleRateHz(), given.transmitters().size())
            .slotSamples(slotSamples)
            .unmeasuredShare(given.estimator().guard());
    if (given.version() == 1) {
      return frame.tracked(given.clock() == Experiment.Clock.INDEPENDENT).buildVersion1(message);
    }
    boolean direct = given.algorithm().isDirect();
    return frame
        .tracked(mode != Mode.OFF)
        .messageBandwidthHz(message.bandwidthHz())
        .bandLimited(!(given.message() instanceof MessageSettings.Recording))
        .probeShare(direct ? 0 : given.message().isUsers() ? PROBE_SHARE : TEST_PROBE_SHARE)
        .frequencyWeights(direct)
        .build();
  }

  /** Plans a run whose nodes share one process. */
  public static Plan of(Experiment experiment, Message message) {
    return new Plan(experiment, message, Purpose.ONE_PROCESS);
  }

  /** Plans a run whose nodes are separate processes, which never start in step. */
  public static Plan acrossHosts(Experiment experiment, Message message) {
    return new Plan(experiment, message, Purpose.ACROSS_HOSTS);
  }

  /** Returns how much of the latency during calibration will pass, as automatic queues shorten. */
  public double passingLatencySeconds() {
    return AutoSettings.passingLatencySeconds(experiment());
  }

  /** Plans calibration alone: beacons and pilots, but no message. */
  public static Plan forCalibration(Experiment experiment, Message message) {
    return new Plan(experiment, message, Purpose.CALIBRATION);
  }

  /** Returns the experiment with every {@code auto} filled in. It gives this same plan again. */
  public Experiment experiment() {
    return experiment;
  }

  /** Returns the message. */
  public Message message() {
    return message;
  }

  /** Returns where the message and the known samples lie. */
  public FrameLayout layout() {
    return layout;
  }

  /** Returns what the user should be warned of in these settings, a line each. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns what was decided for the user that they should know of, a line each. */
  public List<String> notes() {
    return notes;
  }

  /** Returns the number of transmitters. */
  public int transmitters() {
    return layout.transmitters();
  }

  /** Returns what messages call a transmitter: {@code tx2}, and its radio if that is real. */
  public String nameOf(int transmitter) {
    RadioAddress radio = experiment.transmitters().get(transmitter).radio();
    return "tx" + transmitter + (radio.isReal() ? " (" + radio + ")" : "");
  }

  /** Returns whether transmitters are found and tracked, or taken to start in step. */
  public boolean calibrates() {
    return experiment.calibration().mode() != Mode.OFF;
  }

  /** Returns whether the message follows calibration. */
  public boolean sendsMessage() {
    return purpose != Purpose.CALIBRATION;
  }

  /** Returns whether the message is the user's, and waits for the beam to form. */
  public boolean holdsMessage() {
    return layout.version() > 1 && experiment.message().isUsers();
  }

  /** Returns whether all nodes are simulated in this process, so that no signal can get out. */
  public boolean isSelfContained() {
    return experiment.isSimulated() && purpose != Purpose.ACROSS_HOSTS;
  }

  /** Returns the length of a slot. */
  public int slotSamples() {
    return layout.slotSamples();
  }

  /** Returns the length of a slot. */
  public double slotSeconds() {
    return layout.slotSeconds();
  }

  /** Returns how long the run lasts at most. One that ends with its message may last 30 days. */
  public double maxSeconds() {
    return experiment.endsWithMessage()
        ? Experiment.MAX_DURATION_SECONDS
        : experiment.durationSeconds();
  }

  /** Returns how many slots the run lasts at most: at least one. */
  public long slots() {
    return Math.max(1, Math.round(maxSeconds() * experiment.sampleRateHz()) / slotSamples());
  }

  /** Returns how far the signal lies above the radios' tuning, clear of DC and carrier leak. */
  public double offsetHz() {
    return experiment.offsetHz().orElseThrow();
  }

  /** Returns the radios' tuning, which puts the signal on the experiment's frequency. */
  public double tuningHz() {
    return experiment.frequencyHz() - offsetHz();
  }

  /** Returns the loop latency that the algorithm plans for. */
  public double latencySeconds() {
    return experiment.feedback().latencySeconds().orElseThrow();
  }

  /**
   * Returns how many of a slot's first samples are not measured.
   *
   * @deprecated {@link FrameLayout#probe} gives the samples that are.
   */
  @Deprecated
  public int unmeasuredSamples(long slot) {
    FrameLayout.Span probe = layout.probe(slot);
    return layout.version() == 1
        ? layout.unsteered(slot).count()
        : probe.count() > 0 ? probe.from() : slotSamples();
  }

  /** Returns about the share of each transmitter's energy that goes into pilots. */
  public double pilotEnergyShare() {
    double power = message.meanPower(0, experiment.samples());
    PilotShape pilots = layout.pilots();
    return pilots.energy() / (pilots.energy() + power * (layout.frameSamples() - pilots.samples()));
  }

  /** Returns a radio's settings with this plan's tuning. */
  public RadioSettings tune(RadioSettings settings) {
    return settings.toBuilder().frequencyHz(tuningHz()).build();
  }
}
