package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.calibration.node.TransmitterNode;
import dev.lockstep.sdrdriver.radio.ReceiveStream;

/** Moves samples through the nodes: on simulated air, on radios, or from a recording. */
interface Driver extends AutoCloseable {
  /** Returns what is known of the real beam. */
  default Truth truth() {
    return Truth.UNKNOWN;
  }

  /** Runs while the supervisor says so and there are samples. Every radio is stopped at its end. */
  void run(Supervisor supervisor);

  @Override
  default void close() {}

  /** What a driver needs of the run that it serves. */
  interface Supervisor {
    /** Makes the receiver, with its observer and the message's consumers. */
    ReceiverNode receiver(ReceiveStream stream, ReceiverLink link, long session);

    /** Takes a transmitter of this process before its first step. */
    default void watch(TransmitterNode node) {}

    /** Returns whether to take another step. */
    boolean goesOn(ReceiverNode node);

    /** Takes whether the receiver is behind its radio, before each step. */
    void behind(boolean behind);

    void warn(String text);
  }
}
