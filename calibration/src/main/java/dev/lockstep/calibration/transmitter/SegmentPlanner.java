package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.sync.internal.ClockModel;
import dev.lockstep.dsp.FractionalDelay;

/**
 * Cuts a transmitter's samples into segments. Its sample n is to be s(n + delay)·e^(j·phase), where
 * s is the beacon, or the frames on the receiver's timeline.
 */
final class SegmentPlanner {
  /**
   * A new correction is eased in with this time constant, which is short beside any loop's latency.
   */
  private static final double EASING_SECONDS = 0.4e-3;

  /**
   * Under a user's message it takes longer than a slot, so that the receiver's references can
   * follow it, and a listener to FM hears no click.
   */
  private static final double MESSAGE_EASING_SECONDS = 1.5e-3;

  /** A larger error is a fault, and is put right at once. */
  private static final double MAX_EASED_RAD = 1;

  /**
   * At 40 ppm, timing moves by under a tenth of a sample in this many, which the widest band needs.
   */
  private static final int WIDEBAND_SAMPLES = 2048;

  private static final double WIDEST_BAND = 0.7;

  /** A narrower band bears longer segments, but a new correction must not wait longer than this. */
  private static final double LONGEST_SECONDS = 1.05e-3;

  private final FrameLayout layout;
  private final int longest;
  private final double easingSamples;
  private final TrackerState state;
  private final double givenDelay;
  private final double offsetCycles;
  private final boolean correctsPhase;
  private final boolean awaitsMessageStart;

  /** The next sample for the radio, and the next for the timing block. */
  private long position;

  private long cursor;
  private long wholeDelay;
  private boolean primed;
  private boolean wasFramed;
  private double correctionRad;
  private long frame = Long.MIN_VALUE;
  private boolean frameHasPilots;

  SegmentPlanner(ClockTracker.Builder settings, TrackerState state) {
    this.state = state;
    layout = settings.layout;
    double borne =
        Math.min(
            WIDEBAND_SAMPLES * WIDEST_BAND / layout.occupiedBand(),
            LONGEST_SECONDS * layout.sampleRateHz());
    longest =
        Integer.highestOneBit(
            (int) Math.max(WIDEBAND_SAMPLES, Math.min(Segment.MAX_OUTPUTS, borne)));
    givenDelay = settings.delaySeconds * layout.sampleRateHz();
    offsetCycles = settings.offsetHz / layout.sampleRateHz();
    correctsPhase = settings.calibration != CalibrationSettings.Mode.TIMING;
    awaitsMessageStart = settings.awaitsMessageStart;
    easingSamples =
        (awaitsMessageStart ? MESSAGE_EASING_SECONDS : EASING_SECONDS) * layout.sampleRateHz();
  }

  long position() {
    return position;
  }

  /** Returns the next sample on the transmitter's own clock, which the given delay shifts. */
  long now() {
    return (long) Math.floor(position - givenDelay);
  }

  /** Plans the next segment, which ends by the demand's limit. */
  Segment next(Demand demand) {
    Segment segment = new Segment();
    // Silence is the cheapest way to catch up, but a carrier with no phase reports must run on.
    boolean stale = correctsPhase && position + longest <= demand.missed();
    segment.state = stale ? TransmitterStatus.State.SILENT : state.state();
    int length = (int) Math.min(longest, demand.limit() - position);
    double own = position - givenDelay;
    if (segment.isFramed()) {
      planFrames(segment, own, length);
    } else {
      time(segment, -givenDelay, length);
      correctionRad = 0;
    }
    segment.phaseRad +=
        2 * Math.PI * (offsetCycles * position - Math.rint(offsetCycles * position));
    segment.cyclesPerSample += offsetCycles;
    wasFramed = segment.isFramed();
    position += segment.outputs;
    cursor = segment.start + segment.inputs;
    return segment;
  }

  private void planFrames(Segment segment, double own, int length) {
    FrameLayout.Stretch stretch = layout.stretchAt(cursor);
    double delay = state.clock().delaySamples(own + Math.min(length, stretch.end() - cursor) / 2.0);
    time(segment, delay - givenDelay, length);
    stretch = segment.start == cursor ? stretch : layout.stretchAt(segment.start);
    int excess =
        (int)
            Math.max(
                0, Math.min(segment.outputs - 1, segment.start + segment.inputs - stretch.end()));
    segment.inputs -= excess;
    segment.outputs -= excess;
    rotate(segment, own);
    fill(segment, stretch);
    long middle = layout.pilotStart(frame) + layout.pilots().samples() / 2;
    if (frameHasPilots && middle >= segment.start && middle < segment.start + segment.inputs) {
      double at = middle - delay;
      double correction = segment.phaseRad + 2 * Math.PI * segment.cyclesPerSample * (at - own);
      state.clock().sent(frame, at, delay, correction);
    }
  }

  /** The interpolator reads around each sample, so its input runs ahead of its output. */
  private void time(Segment segment, double delay, int length) {
    long whole = (long) Math.ceil(delay);
    long step = whole - wholeDelay;
    boolean jumps =
        !primed || wasFramed != segment.isFramed() || Math.abs(step) > Segment.MAX_DELAY_STEP;
    segment.start = jumps ? position + whole - FractionalDelay.BEFORE : cursor;
    segment.outputs = jumps ? length : (int) Math.max(length, -step);
    segment.inputs =
        (int) (position + segment.outputs + whole + FractionalDelay.AFTER - segment.start);
    segment.fraction = whole - delay;
    wholeDelay = whole;
    primed = true;
  }

  private void rotate(Segment segment, double own) {
    ClockModel clock = state.clock();
    double turnRad;
    if (correctsPhase) {
      double wanted = clock.correctionRad(own);
      double error = wrapped(wanted - correctionRad);
      if (segment.state != TransmitterStatus.State.IN_STEP || Math.abs(error) > MAX_EASED_RAD) {
        error = 0;
      }
      correctionRad = wanted - error;
      double left = error * StrictMath.exp(-segment.outputs / easingSamples);
      turnRad = clock.correctionRad(own + segment.outputs) - left - correctionRad;
    } else {
      double seconds = segment.outputs / layout.sampleRateHz();
      turnRad = -2 * Math.PI * clock.offsetHz(own + segment.outputs / 2.0) * seconds;
    }
    segment.phaseRad = correctionRad;
    segment.cyclesPerSample = turnRad / (2 * Math.PI * segment.outputs);
    segment.arrivalRad = clock.heldPhaseRad();
    correctionRad = wrapped(correctionRad + turnRad);
  }

  /** {@link Math#IEEEremainder} is a call into C, whose cost grows with the number of turns. */
  private static double wrapped(double radians) {
    return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
  }

  private void fill(Segment segment, FrameLayout.Stretch stretch) {
    long slot = stretch.slot();
    if (layout.frameOf(slot) != frame) {
      frame = layout.frameOf(slot);
      frameHasPilots = state.sendsPilots(frame);
    }
    segment.pilotFrame = frameHasPilots ? frame : Long.MIN_VALUE;
    segment.part = stretch.part();
    segment.steered = state.stageOf(slot) == Stage.STEERING;
    segment.step = segment.part == FrameLayout.Part.PROBE ? state.stepOf(slot) : -1;
    segment.sendsMessage = state.sendsMessage(slot);
    if (segment.sendsMessage && (!awaitsMessageStart || state.messageFrame() >= 0)) {
      long start = segment.start + layout.precoderTaps() / 2;
      long from = layout.messageEnd(start);
      long to = layout.messageEnd(start + segment.inputs);
      if (awaitsMessageStart) {
        long origin = layout.messageIndex(state.messageFrame() * layout.slotsPerFrame());
        from = Math.max(0, from - origin);
        to = Math.max(0, to - origin);
      }
      segment.messageFrom = from;
      segment.messageCount = (int) (to - from);
    }
  }
}
