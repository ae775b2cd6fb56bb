package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps a transmitter on the receiver's clock and carrier, and decides what it sends: nothing, its
 * beacon, or frames. It plans no sample before the radio asks for it, so each segment uses the
 * freshest feedback.
 *
 * <p>Ports: {@code feedback}, {@code weights} (from the steering, whose phase it takes out of the
 * pilots' reports), {@code out} (segments), {@code status} (optional). With no feedback connected
 * it runs free, and sends the message alone.
 *
 * <p>{@code ClockTracker.builder(layout, 0, 915e6).offsetHz(1e6).build()}
 */
public final class ClockTracker implements Source<Segment[]> {
  private static final double STATUS_SECONDS = 0.1;

  private final Input<FeedbackBatch[]> feedback =
      new Input<>("feedback", FeedbackBatch.STREAM).anyRate().ifConnected();
  private final Input<Weights[]> weights =
      new Input<>("weights", Weights.STREAM).anyRate().optional();
  private final Output<Segment[]> out = new Output<>("out", Segment.STREAM);
  private final Output<TransmitterStatus[]> status =
      new Output<>("status", TransmitterStatus.STREAM).optional().delay(1);
  private final TrackerState state;
  private final SegmentPlanner planner;
  private final long statusSamples;
  private Demand demand = new Demand(0, 0, 0);
  private long lastStatus = Long.MIN_VALUE / 2;

  private ClockTracker(Builder settings) {
    state = new TrackerState(settings);
    planner = new SegmentPlanner(settings, state);
    statusSamples = Math.round(STATUS_SECONDS * settings.layout.sampleRateHz());
  }

  /** Starts the settings of the transmitter with that index, whose signal is on that frequency. */
  public static Builder builder(FrameLayout layout, int index, double frequencyHz) {
    return new Builder(layout, index, frequencyHz);
  }

  /** Returns the input for feedback. */
  public Input<FeedbackBatch[]> feedback() {
    return feedback;
  }

  /** Returns the input for the steering's weights. */
  public Input<Weights[]> weights() {
    return weights;
  }

  @Override
  public Output<Segment[]> out() {
    return out;
  }

  /** Returns the output of what the transmitter knows of itself, ten times a second. */
  public Output<TransmitterStatus[]> status() {
    return status;
  }

  /**
   * Shows each pilot's uncorrected phase to a listener, on the block's thread. Call it before the
   * graph runs.
   */
  public void watch(Consumer<ClockReading> listener) {
    state.watch(listener);
  }

  /** Returns what the transmitter is sending. Safe from any thread. */
  public TransmitterStatus.State state() {
    return state.state();
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(feedback, weights);
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(out, status);
  }

  @Override
  public void prepare() {
    if (!feedback.isConnected()) {
      demand = new Demand(Long.MAX_VALUE, 0, 0);
      state.runFree();
    }
  }

  @Override
  public Status work() {
    while (weights.available() > 0) {
      Weights sent = Items.take(weights);
      if (sent.pilotFrame() >= 0) {
        state.clock().steered(sent.pilotFrame(), sent.phaseRad());
      }
    }
    while (feedback.available() > 0) {
      FeedbackBatch batch = Items.take(feedback);
      demand = batch.demand();
      for (Feedback each : batch.feedback()) {
        state.accept(each, planner.now());
      }
    }
    while (out.space() > 0 && planner.position() < demand.limit()) {
      long now = planner.now();
      state.expire(now);
      // The receiver wants the latency before it ends calibration, so until then it comes often.
      boolean due =
          now - lastStatus
              >= (state.state() == TransmitterStatus.State.PILOTS
                  ? statusSamples / 20
                  : statusSamples);
      if (due && status.space() > 0) {
        lastStatus = now;
        Items.put(status, state.status(now, demand.shortfalls()));
      }
      Segment segment = planner.next(demand);
      segment.batches = feedback.position();
      Items.put(out, segment);
    }
    return Status.OK;
  }

  /** The settings of a clock tracker. */
  public static final class Builder {
    final FrameLayout layout;
    final int index;
    final double frequencyHz;
    double offsetHz;
    double delaySeconds;
    double timeoutSeconds = 2;
    CalibrationSettings.Mode calibration = CalibrationSettings.Mode.ON;
    boolean startsAtOnce;
    boolean awaitsMessageStart;

    private Builder(FrameLayout layout, int index, double frequencyHz) {
      if (index < 0 || index >= layout.transmitters()) {
        throw new BadInputException(
            "there is no transmitter " + index + "; give 0 to " + (layout.transmitters() - 1));
      }
      this.layout = layout;
      this.index = index;
      this.frequencyHz = frequencyHz;
    }

    /** Sets how far the signal lies above the radio's tuning. */
    public Builder offsetHz(double hertz) {
      offsetHz = hertz;
      return this;
    }

    /** Delays the transmitter's whole clock, which calibration then sees like any other delay. */
    public Builder delaySeconds(double seconds) {
      delaySeconds = seconds;
      return this;
    }

    /** Sets how long it sends on without feedback. The default is 2 s. */
    public Builder timeoutSeconds(double seconds) {
      timeoutSeconds = seconds;
      return this;
    }

    /** Sets what is calibrated. The default is {@code ON}. */
    public Builder calibration(CalibrationSettings.Mode mode) {
      calibration = mode;
      return this;
    }

    /** Lets an uncalibrated transmitter send before it has heard a receiver. Never for a radio. */
    public Builder startsAtOnce(boolean atOnce) {
      startsAtOnce = atOnce;
      return this;
    }

    /** Holds the message back until the receiver says that the beam has formed. */
    public Builder awaitsMessageStart(boolean awaits) {
      awaitsMessageStart = awaits;
      return this;
    }

    /** Makes the block. */
    public ClockTracker build() {
      return new ClockTracker(this);
    }
  }
}
