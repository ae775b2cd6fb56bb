package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.TransmitterLink;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A transmitter's end of the feedback link. It reads the link only when the radio asks for samples,
 * which is as late as a correction can be made. Ports: {@code demand} (from the radio sink), {@code
 * status} (optional, from the clock tracker, for the receiver), {@code out}.
 *
 * <p>{@code new FeedbackSource(link, playback::length)}
 */
public final class FeedbackSource implements Source<FeedbackBatch[]> {
  private static final int MAX_MESSAGES_AT_ONCE = 4096;

  private final Input<Demand[]> demand = new Input<>("demand", Demand.STREAM).anyRate().require(0);
  private final Input<TransmitterStatus[]> status =
      new Input<>("status", TransmitterStatus.STREAM).anyRate().optional();
  private final Output<FeedbackBatch[]> out = new Output<>("out", FeedbackBatch.STREAM);
  private final TransmitterLink link;
  private final LongSupplier messageSamples;
  private final List<Feedback> arrived = new ArrayList<>();
  private @Nullable TransmitterStatus reported;
  private long reportedLength = -1;
  private long session;
  private long lastSlot = -1;

  /** Takes the link, and what gives the message's length once it is known and -1 until then. */
  public FeedbackSource(TransmitterLink link, LongSupplier messageSamples) {
    this.link = link;
    this.messageSamples = messageSamples;
  }

  /** Returns the input for the radio's calls. */
  public Input<Demand[]> demand() {
    return demand;
  }

  /** Returns the input for what the transmitter tells the receiver. */
  public Input<TransmitterStatus[]> status() {
    return status;
  }

  @Override
  public Output<FeedbackBatch[]> out() {
    return out;
  }

  /** Returns the slot of the latest feedback that it has passed on, or -1. */
  public long lastSlot() {
    return lastSlot;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(demand, status);
  }

  @Override
  public Status work() {
    long length = messageSamples.getAsLong();
    if (length != reportedLength && reported != null) {
      // The receiver must hear of the message's end before that arrives, so this does not wait.
      reportedLength = length;
      link.reportMessageSamples(length);
      link.report(reported);
    }
    while (status.available() > 0) {
      reported = Items.take(status);
      link.report(reported);
    }
    while (demand.available() > 0 && out.space() > 0) {
      Items.put(out, new FeedbackBatch(Items.take(demand), poll()));
    }
    return link.isOver() ? Status.DONE : Status.OK;
  }

  private List<Feedback> poll() {
    arrived.clear();
    for (int n = 0; n < MAX_MESSAGES_AT_ONCE; n++) {
      Feedback feedback = link.poll();
      if (feedback == null) {
        break;
      }
      if (feedback.session() != session || feedback.slot() > lastSlot) {
        session = feedback.session();
        lastSlot = feedback.slot();
        arrived.add(feedback);
      }
    }
    return arrived;
  }
}
