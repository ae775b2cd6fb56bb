package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.flowgraph.StreamType;

/**
 * A run of a transmitter's samples with one content, weight, delay and frequency. The {@link
 * ClockTracker} makes segments, and the blocks of the signal's path each read them all. A segment
 * does not change once it is sent.
 */
public final class Segment {
  /** The type of a stream of segments. */
  public static final StreamType<Segment[]> STREAM = StreamType.objects(Segment.class);

  /** The longest segment, which only a narrow band at a high rate has. */
  static final int MAX_OUTPUTS = 8192;

  /** A larger change of the whole delay is a jump, after which the interpolator starts afresh. */
  static final int MAX_DELAY_STEP = 4;

  static final int MAX_INPUTS = MAX_OUTPUTS + FractionalDelay.TAPS;

  /** Nothing, the beacon, pilots alone, or pilots and message. */
  TransmitterStatus.State state = TransmitterStatus.State.SILENT;

  /** How many feedback batches the tracker had taken. */
  long batches;

  /** The receiver's time of the first sample into the timing block, or the beacon's own. */
  long start;

  /** The samples into the timing block, and out of it. They differ as the clocks drift apart. */
  int inputs;

  int outputs;

  /** The part of the delay that is under one sample. */
  double fraction;

  FrameLayout.Part part = FrameLayout.Part.MESSAGE;

  /** Whether the stage is {@code STEERING}, and the algorithm's step in it, or -1. */
  boolean steered;

  long step = -1;

  /** Whether the message and the known samples beside it are sent. */
  boolean sendsMessage;

  /** The frame whose pilots are sent, or {@link Long#MIN_VALUE}. */
  long pilotFrame = Long.MIN_VALUE;

  /** The samples of the message that the framer needs next. */
  long messageFrom;

  int messageCount;

  /** The carrier at the first sample, and its frequency. */
  double phaseRad;

  double cyclesPerSample;

  /** The phase with which the carrier arrives if it has no weight. */
  double arrivalRad;

  Segment() {}

  /** Returns what the transmitter is sending. */
  public TransmitterStatus.State state() {
    return state;
  }

  /** Returns how many samples go to the radio. */
  public int samples() {
    return outputs;
  }

  boolean isFramed() {
    return state == TransmitterStatus.State.PILOTS || state == TransmitterStatus.State.IN_STEP;
  }
}
