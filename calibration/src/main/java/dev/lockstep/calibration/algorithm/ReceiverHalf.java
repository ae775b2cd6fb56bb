package dev.lockstep.calibration.algorithm;

/** Turns measurements into answers. It must be deterministic, so that a run can be replayed. */
@FunctionalInterface
public interface ReceiverHalf {
  /** Returns the payload to broadcast. It is called once for every slot, in order. */
  long answer(long slot, Measurement measurement);
}
