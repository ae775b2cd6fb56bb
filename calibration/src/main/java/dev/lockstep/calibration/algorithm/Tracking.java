package dev.lockstep.calibration.algorithm;

/**
 * Climbs the gradient of the received amplitude with one bit a slot, and never stops.
 *
 * <p>Each transmitter adds a random ±δ to its phase. The bit says whether the slot was stronger
 * than the last few, and each transmitter takes a step μ towards or away from what it did
 * differently in that slot. Nothing remembers an old best, and a late or lost bit costs only its
 * own step. A small μ averages over many slots.
 *
 * <p>The receiver sets δ and μ from how much the probing shakes the amplitude, and spells them out
 * in the last bits of each frame. All transmitters get the same bits and need no numbers.
 */
final class Tracking implements FeedbackAlgorithm {
  @Override
  public String name() {
    return "tracking";
  }

  @Override
  public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
    return new TrackingTransmitters(setup, first, new float[count], TrackingPlan.SEARCH);
  }

  @Override
  public ReceiverHalf receiver(LoopSetup setup) {
    return new TrackingReceiver(setup, TrackingPlan.SEARCH);
  }
}
