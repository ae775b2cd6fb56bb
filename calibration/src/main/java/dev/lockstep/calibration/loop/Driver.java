package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.ReceiverNode;
import java.util.function.Predicate;

/** Moves samples through the nodes: on simulated air, on radios, or from a recording. */
interface Driver extends AutoCloseable {
  /** Returns what is known of the real beam. */
  default Truth truth() {
    return Truth.UNKNOWN;
  }

  /** Runs while {@code goOn} holds and there are samples. Every radio is stopped when it ends. */
  void run(Scorekeeper score, Predicate<ReceiverNode> goOn);

  @Override
  default void close() {}
}
