package dev.lockstep.calibration.node;

import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.List;

/**
 * How an experiment goes on the air: its slots, frames, pilots and tuning. Every node works out the
 * same plan from the experiment alone.
 *
 * <p>Time is the receiver's sample count. A frame is a whole number of slots and begins with the
 * pilots, which take the place of the message.
 */
public final class Plan {
  /**
   * Phases change this long after a slot begins. A transmitter's interpolators read a little ahead,
   * and this lets the answer to one slot still steer the next.
   */
  static final int LEAD_SAMPLES = 32;

  private static final int SETTLE_SAMPLES = 16;
  private static final int MIN_SLOT_SAMPLES = 128;
  private static final int MAX_SLOT_SAMPLES = 1 << 22;
  private static final int MAX_DELAY_SLOTS = 100_000;
  private static final double PILOT_SHARE = 0.02;

  /** A crystal's phase cannot be followed through longer gaps between pilots. */
  private static final double MAX_FREE_FRAME_SECONDS = 0.016;

  /** A slot with less than this share of the message's power says too little to act on. */
  private static final double MIN_POWER_SHARE = 0.25;

  private final Experiment experiment;
  private final Message message;
  private final PilotShape pilots;
  private final int slotSamples;
  private final int slotsPerFrame;
  private final List<String> warnings;
  private final boolean sendsMessage;

  /** What a plan is for. */
  enum Purpose {
    ONE_PROCESS,
    ACROSS_HOSTS,
    CALIBRATION
  }

  private Plan(Experiment given, Message message, Purpose purpose) {
    this.message = message;
    sendsMessage = purpose != Purpose.CALIBRATION;
    pilots = PilotShape.of(given.transmitters().size(), given.sampleRateHz());
    AutoSettings auto = new AutoSettings(given, message, pilots, purpose);
    experiment = auto.resolved();
    warnings = auto.warnings();
    long samples = Math.round(experiment.slotSeconds().orElseThrow() * given.sampleRateHz());
    if (samples < MIN_SLOT_SAMPLES || samples > MAX_SLOT_SAMPLES) {
      throw new BadInputException(
          "slot is %s samples long, but must be %s to %s; change it or leave it at auto"
              .formatted(samples, MIN_SLOT_SAMPLES, MAX_SLOT_SAMPLES));
    }
    slotSamples = (int) samples;
    if (latencySeconds() / slotSeconds() > MAX_DELAY_SLOTS) {
      throw new BadInputException(
          "the loop's latency is over " + MAX_DELAY_SLOTS + " slots; set a longer slot");
    }
    double frameSamples = pilots.samples() / PILOT_SHARE;
    if (!sharedClock()) {
      frameSamples = Math.min(frameSamples, MAX_FREE_FRAME_SECONDS * given.sampleRateHz());
    }
    frameSamples = Math.max(frameSamples, 2 * (pilots.samples() + LEAD_SAMPLES));
    slotsPerFrame = (int) Math.ceil(frameSamples / slotSamples);
  }

  /** Plans a run whose nodes share one process. */
  public static Plan of(Experiment experiment, Message message) {
    return new Plan(experiment, message, Purpose.ONE_PROCESS);
  }

  /** Plans a run whose nodes are separate processes, which never start in step. */
  public static Plan acrossHosts(Experiment experiment, Message message) {
    return new Plan(experiment, message, Purpose.ACROSS_HOSTS);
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

  /** Returns what the user should be told of these settings, a line each. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the number of transmitters. */
  public int transmitters() {
    return pilots.transmitters();
  }

  /** Returns what messages call a transmitter: {@code tx2}, and its radio if that is real. */
  public String nameOf(int transmitter) {
    RadioAddress radio = experiment.transmitters().get(transmitter).radio();
    return "tx" + transmitter + (radio.isReal() ? " (" + radio + ")" : "");
  }

  /** Returns whether transmitters are found and tracked, or taken to start in step. */
  public boolean calibrates() {
    return experiment.calibration().mode() == CalibrationSettings.Mode.ON;
  }

  /** Returns whether the message follows calibration. */
  public boolean sendsMessage() {
    return sendsMessage;
  }

  /** Returns the length of a slot. */
  public int slotSamples() {
    return slotSamples;
  }

  /** Returns the length of a slot. */
  public double slotSeconds() {
    return slotSamples / experiment.sampleRateHz();
  }

  /** Returns how many slots the experiment lasts: at least one. */
  public long slots() {
    return Math.max(1, experiment.samples() / slotSamples);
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

  /** Returns how many of a slot's first samples are not measured: its pilots and its guard. */
  public int unmeasuredSamples(long slot) {
    long guard = Math.round(experiment.estimator().guard() * slotSamples);
    long start = Math.max(Math.max(LEAD_SAMPLES, pilotEnd(slot)) + SETTLE_SAMPLES, guard);
    return (int) Math.min(slotSamples, start);
  }

  /** Returns the share of each transmitter's energy that goes into pilots. */
  public double pilotEnergyShare() {
    double power = message.meanPower(0, experiment.samples());
    return pilots.energy() / (pilots.energy() + power * (frameSamples() - pilots.samples()));
  }

  /** Returns whether a slot holds enough of the message to be one of the algorithm's steps. */
  boolean isAudible(long slot) {
    return pilotEnd(slot) <= slotSamples / 2
        && message.meanPower(slot * slotSamples, slotSamples)
            >= MIN_POWER_SHARE * message.rms() * message.rms();
  }

  /** Returns where its frame's pilots end, counted from a slot's start. */
  long pilotEnd(long slot) {
    return LEAD_SAMPLES + pilots.samples() - (slot % slotsPerFrame) * slotSamples;
  }

  boolean sharedClock() {
    return experiment.clock() == Experiment.Clock.SHARED;
  }

  double sampleRateHz() {
    return experiment.sampleRateHz();
  }

  PilotShape pilots() {
    return pilots;
  }

  int slotsPerFrame() {
    return slotsPerFrame;
  }

  long frameSamples() {
    return (long) slotsPerFrame * slotSamples;
  }

  LoopSetup loopSetup() {
    int delaySlots = (int) Math.ceil(latencySeconds() / slotSeconds() - 1e-9);
    return new LoopSetup(transmitters(), experiment.seed(), delaySlots);
  }

  /** Returns a radio's settings with this plan's tuning. */
  public RadioSettings tune(RadioSettings settings) {
    return settings.toBuilder().frequencyHz(tuningHz()).build();
  }
}
