package dev.lockstep.calibration.network;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.TransmitterStatus;
import java.util.List;

/**
 * One ZeroMQ message of the link.
 *
 * @param token the random number of the transmitter process that sends or is to get it
 * @param clockNanos a time on that transmitter's own steady clock. The receiver reckons it from the
 *     last packet it got, so the transmitter can tell a packet's age with no shared wall clock
 * @param body what it says
 */
record Packet(long token, long clockNanos, Body body) {
  /** What a packet says. */
  sealed interface Body {}

  /**
   * A transmitter asks for its place, or keeps it. From version 2 on it says what it would send.
   */
  record Hello(int index, String digest, long messageChecksum) implements Body {
    Hello(int index, String digest) {
      this(index, digest, 0);
    }
  }

  /** A transmitter tells how it is. */
  record Status(TransmitterStatus status, long messageSamples) implements Body {
    Status(TransmitterStatus status) {
      this(status, -1);
    }
  }

  /** The receiver grants the place, and says what impairments its experiment asks for. */
  record Welcome(LinkImpairments impairments) implements Body {}

  /** The receiver refuses the place. For {@link Reason#EXPERIMENT}, the text is its agreement. */
  record Refusal(Reason reason, String text) implements Body {}

  /** The feedback of one or more slots, in order. */
  record Batch(List<Feedback> slots) implements Body {}

  /** The run has reached its end. */
  record End() implements Body {}

  /** Why a transmitter is refused. The order is the wire's. */
  enum Reason {
    EXPERIMENT,
    INDEX_TAKEN,
    KEY_OF_ANOTHER_INDEX,
    OTHER_MESSAGE
  }
}
