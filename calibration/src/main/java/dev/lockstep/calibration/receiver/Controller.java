package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.data.DataRequest;
import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.experiment.EstimatorSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.message.RateChange;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides, slot by slot, what to tell the transmitters. It ends after its last slot, when the
 * user's message has all arrived, or when its {@code requests} end.
 *
 * <p>Inputs: {@code amplitudes}, {@code pilots}, {@code findings} (needed to calibrate), and the
 * optional {@code level}, {@code status} and {@code requests}. Outputs: {@code out} (the feedback),
 * and the optional {@code orders} (for the search), {@code reports} and {@code gain} (for the
 * radio).
 *
 * <p>{@code Controller.builder(layout, 915e6).algorithm(algorithm, seed).build()}
 */
public final class Controller implements Source<Feedback[]> {
  private final Input<SlotAmplitudes[]> amplitudes =
      new Input<>("amplitudes", SlotAmplitudes.STREAM).anyRate();
  private final Input<PilotReport[]> pilots = new Input<>("pilots", PilotReport.STREAM).anyRate();
  private final Input<Findings[]> findings =
      new Input<>("findings", Findings.STREAM).anyRate().ifConnected();
  private final Input<InputLevel[]> level =
      new Input<>("level", InputLevel.STREAM).anyRate().ifConnected();
  private final Input<Uplink[]> status = new Input<>("status", Uplink.STREAM).anyRate().optional();
  private final Input<DataRequest[]> requests =
      new Input<>("requests", DataRequest.STREAM).anyRate().optional();
  private final Output<Feedback[]> out = new Output<>("out", Feedback.STREAM);
  private final Output<SearchOrder[]> orders =
      new Output<>("orders", SearchOrder.STREAM).optional();
  private final Output<SlotReport[]> reports =
      new Output<>("reports", SlotReport.STREAM).optional().delay(1);
  private final Output<float[]> gain = new Output<>("gain", StreamType.REAL).optional().delay(1);
  private final FrameLayout layout;
  private final long slots;
  private final boolean calibrates;
  private final Decisions decisions;
  private volatile boolean done;

  private Controller(Builder settings) {
    layout = settings.layout;
    slots = settings.slots;
    calibrates = settings.calibrates();
    decisions = new Decisions(settings);
    out.sampleRate(1 / layout.slotSeconds());
  }

  /** Starts the settings of a controller whose signal is on that frequency. */
  public static Builder builder(FrameLayout layout, double frequencyHz) {
    return new Builder(layout, frequencyHz);
  }

  /** Returns the input from the amplitude meter. */
  public Input<SlotAmplitudes[]> amplitudes() {
    return amplitudes;
  }

  /** Returns the input from the pilot meter. */
  public Input<PilotReport[]> pilots() {
    return pilots;
  }

  /** Returns the input from the beacon search. */
  public Input<Findings[]> findings() {
    return findings;
  }

  /** Returns the input from the level meter. */
  public Input<InputLevel[]> level() {
    return level;
  }

  /** Returns the input for what the transmitters say of themselves. */
  public Input<Uplink[]> status() {
    return status;
  }

  /** Returns the input for a data receiver's requests, of which the latest is sent each frame. */
  public Input<DataRequest[]> requests() {
    return requests;
  }

  @Override
  public Output<Feedback[]> out() {
    return out;
  }

  /** Returns the output for the beacon search. */
  public Output<SearchOrder[]> orders() {
    return orders;
  }

  /** Returns the output of all that it made of each slot. */
  public Output<SlotReport[]> reports() {
    return reports;
  }

  /** Returns the output of steps of the receiver's gain, in decibels. */
  public Output<float[]> gain() {
    return gain;
  }

  /** Returns whether the transmitters are in step, or the missing ones were waited for enough. */
  public boolean isCalibrated() {
    return decisions.isCalibrated();
  }

  /**
   * Lets calibration go on, for up to 2 s more, or lets it end. A receiver that has been behind its
   * radio would announce the start too late, and plan for a latency that passes. Safe from any
   * thread.
   */
  public void holdStart(boolean held) {
    decisions.holdStart(held);
  }

  /** Returns whether the run has reached its end. Safe from any thread. */
  public boolean isDone() {
    return done;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(amplitudes, pilots, findings, level, status, requests);
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(out, orders, reports, gain);
  }

  @Override
  public void prepare() {
    if (calibrates && !findings.isConnected()) {
      throw new BadInputException(
          "input findings is not connected; calibration needs a beacon search");
    }
  }

  @Override
  public Status work() {
    while (status.available() > 0) {
      decisions.report(Items.take(status));
    }
    while (requests.available() > 0) {
      decisions.request(Items.take(requests).bytes());
    }
    done = requests.isConnected() && requests.ended();
    while (!done && isReady(out.position())) {
      decide(out.position());
      done = out.position() == slots || decisions.messageHasEnded(out.position());
    }
    return done ? Status.DONE : Status.OK;
  }

  /** Returns whether all that a slot needs is there, and tells the graph what it waits for. */
  private boolean isReady(long slot) {
    int needsPilots = layout.endsPilots(slot) ? 1 : 0;
    int needsFindings = findings.isConnected() && slot > 0 ? 1 : 0;
    return pilots.require(needsPilots).available() >= needsPilots
        && findings.require(needsFindings).available() >= needsFindings
        && amplitudes.available() > 0
        && (!level.isConnected() || level.available() > 0)
        && Math.min(Math.min(out.space(), orders.space()), Math.min(reports.space(), gain.space()))
            > 0;
  }

  private void decide(long slot) {
    if (findings.isConnected() && slot > 0) {
      decisions.found(Items.take(findings));
    }
    SlotReport report =
        decisions.decide(
            slot,
            Items.take(amplitudes),
            layout.endsPilots(slot) ? Items.take(pilots) : null,
            level.isConnected() ? Items.take(level) : InputLevel.UNKNOWN);
    Items.put(out, report.feedback());
    Items.put(orders, decisions.order(report.reading().stage()));
    Items.put(reports, report);
    double stepDb = decisions.takeGainStepDb();
    if (stepDb != 0) {
      gain.buffer()[gain.offset()] = (float) stepDb;
      gain.produce(1);
    }
  }

  /** The settings of a controller. By default it calibrates, steers directly and never ends. */
  public static final class Builder {
    final FrameLayout layout;
    final double frequencyHz;
    @Nullable FeedbackAlgorithm algorithm;
    LoopSetup setup;
    double latencySeconds;
    double passingLatencySeconds;
    EstimatorSettings.Type estimator = EstimatorSettings.Type.MATCHED;
    CalibrationSettings.Mode calibration = CalibrationSettings.Mode.ON;
    double patienceSeconds = 5;
    boolean sharedClock;
    boolean autoGain;
    boolean sendsMessage = true;
    boolean holdsMessage;
    RateChange rateChange;
    long messageSamples = -1;
    double messagePower = Message.NOMINAL_RMS * Message.NOMINAL_RMS;
    long slots = Long.MAX_VALUE;
    long session;
    IntFunction<String> names = index -> "tx" + index;

    private Builder(FrameLayout layout, double frequencyHz) {
      this.layout = layout;
      this.frequencyHz = frequencyHz;
      setup = new LoopSetup(layout.transmitters(), 1, 0);
      rateChange = RateChange.none(layout.sampleRateHz());
    }

    boolean calibrates() {
      return calibration != CalibrationSettings.Mode.OFF;
    }

    /** Answers each probe with an algorithm, whose draws have that seed. */
    public Builder algorithm(FeedbackAlgorithm rule, long seed) {
      algorithm = rule;
      setup = new LoopSetup(layout.transmitters(), seed, setup.feedbackDelaySlots());
      return this;
    }

    /** Sets the loop's latency to plan for. Calibration raises it if it proves longer. */
    public Builder latencySeconds(double seconds) {
      latencySeconds = seconds;
      setup = new LoopSetup(layout.transmitters(), setup.seed(), layout.slotsIn(seconds));
      return this;
    }

    /** Sets how much of the latency during calibration will pass, and is not to be planned for. */
    public Builder passingLatencySeconds(double seconds) {
      passingLatencySeconds = seconds;
      return this;
    }

    /** Sets how a probe is measured. */
    public Builder estimator(EstimatorSettings.Type type) {
      estimator = type;
      return this;
    }

    /** Sets what is calibrated, and how long to wait for a transmitter or for the beam. */
    public Builder calibration(CalibrationSettings.Mode mode, double timeoutSeconds) {
      calibration = mode;
      patienceSeconds = timeoutSeconds;
      return this;
    }

    /** Says that the radios share a clock, which is checked. */
    public Builder sharedClock(boolean shared) {
      sharedClock = shared;
      return this;
    }

    /** Sets the receiver's gain during calibration, through the {@code gain} output. */
    public Builder autoGain(boolean automatic) {
      autoGain = automatic;
      return this;
    }

    /** Says whether a message follows calibration, as it does by default. */
    public Builder sendsMessage(boolean sends) {
      sendsMessage = sends;
      return this;
    }

    /**
     * Starts a user's message, which comes at that rate, once the beam has formed. Its length may
     * be -1, for the transmitters to tell.
     */
    public Builder holdsMessage(RateChange rate, long samples) {
      messageSamples = samples;
      holdsMessage = true;
      rateChange = rate;
      return this;
    }

    /** Sets the message's RMS level, to which each transmitter's SNR refers. The default is 0.5. */
    public Builder messageRms(double rms) {
      messagePower = rms * rms;
      return this;
    }

    /** Ends the run after so many slots. */
    public Builder slots(long count) {
      slots = count;
      return this;
    }

    /** Sets the number that tells this start of the receiver from earlier ones. */
    public Builder session(long number) {
      session = number;
      return this;
    }

    /** Sets what events call each transmitter. */
    public Builder names(IntFunction<String> byIndex) {
      names = byIndex;
      return this;
    }

    /** Makes the block. Do not change the settings afterwards. */
    public Controller build() {
      return new Controller(this);
    }
  }
}
