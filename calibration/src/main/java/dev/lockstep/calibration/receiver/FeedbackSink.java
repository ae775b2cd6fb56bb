package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Sink;
import java.util.List;

/**
 * The receiver's end of the feedback link. Ports: {@code in}, {@code status} (optional: what the
 * transmitters say of themselves, for the controller).
 *
 * <p>{@code graph.from(controller).to(new FeedbackSink(link))}
 */
public final class FeedbackSink implements Sink<Feedback[]> {
  private static final int MAX_STATUSES_AT_ONCE = 1024;

  private final Input<Feedback[]> in = new Input<>("in", Feedback.STREAM).anyRate();
  private final Output<Uplink[]> status = new Output<>("status", Uplink.STREAM).optional().delay(1);
  private final ReceiverLink link;

  /** Takes the link, which the caller closes. */
  public FeedbackSink(ReceiverLink link) {
    this.link = link;
  }

  @Override
  public Input<Feedback[]> in() {
    return in;
  }

  /** Returns the output of the transmitters' statuses. */
  public Output<Uplink[]> status() {
    return status;
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(status);
  }

  @Override
  public Status work() {
    while (in.available() > 0) {
      link.broadcast(Items.take(in));
    }
    for (int n = 0; n < MAX_STATUSES_AT_ONCE && status.space() > 0; n++) {
      TransmitterStatus next = link.poll();
      if (next == null) {
        break;
      }
      Items.put(status, new Uplink(next, link.messageSamples()));
    }
    return Status.OK;
  }
}
