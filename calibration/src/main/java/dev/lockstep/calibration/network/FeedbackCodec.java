package dev.lockstep.calibration.network;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Feedback;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Tells what a link makes of one slot's feedback: how many bytes, and what arrives. Not
 * thread-safe.
 */
public final class FeedbackCodec {
  private final @Nullable PackedFeedback packed;
  private final ByteBuffer bytes = ByteBuffer.allocate(WireFormat.MAX_BYTES);

  /** Makes the codec of the wire format that goes with a layout. */
  public FeedbackCodec(FrameLayout layout) {
    packed = layout.version() == 1 ? null : new PackedFeedback(layout);
  }

  /** Returns whether it is sent at all. From version 2 on, blank feedback is not. */
  public boolean isSent(Feedback feedback) {
    return packed == null || !feedback.isBlank();
  }

  /** Returns its size on the wire, without the envelope that a network puts around it. */
  public int bytes(Feedback feedback) {
    bytes.clear();
    if (packed == null) {
      FeedbackFormat.write(feedback, bytes);
    } else if (isSent(feedback)) {
      packed.write(feedback, bytes);
    }
    return bytes.position();
  }

  /** Returns it as a transmitter would get it, with its values rounded. */
  public Feedback asReceived(Feedback feedback) {
    if (packed == null || bytes(feedback) == 0) {
      return feedback;
    }
    return packed.read(feedback.session(), bytes.flip());
  }
}
