package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import java.util.function.Consumer;

/**
 * The feedback that had arrived when the radio asked for samples. Pairing the two makes a
 * transmitter's output depend on its inputs alone, and not on how its blocks are scheduled.
 *
 * @param demand the radio's call
 * @param feedback what has come since the last call, in order and without repeats
 */
public record FeedbackBatch(Demand demand, List<Feedback> feedback) {
  /** The type of a stream of batches. */
  public static final StreamType<FeedbackBatch[]> STREAM = StreamType.objects(FeedbackBatch.class);

  /** Copies the list. */
  public FeedbackBatch {
    feedback = List.copyOf(feedback);
  }

  /** Hands on the feedback that a segment was planned with, and none that came later. */
  static void catchUp(Input<FeedbackBatch[]> in, Segment segment, Consumer<Feedback> reader) {
    while (in.position() < segment.batches && in.available() > 0) {
      Items.take(in).feedback().forEach(reader);
    }
  }
}
