package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.message.Playback;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.Tag;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gives the part of the message that each segment needs, so a transmitter that joins late or slips
 * is at the same place in it as the others. Ports: {@code segments}, {@code feedback} (optional,
 * for a message that takes requests), {@code out}.
 *
 * <p>{@code new MessageSource(layout, message.play(layout))}
 */
public final class MessageSource implements Source<IqBuffer> {
  /** The tag on the first sample, which tells the framer that it need not skip. */
  static final String FOLLOWS_SEGMENTS = "follows_segments";

  private final Input<Segment[]> segments = new Input<>("segments", Segment.STREAM).anyRate();
  private final Input<FeedbackBatch[]> feedback =
      new Input<>("feedback", FeedbackBatch.STREAM).anyRate().optional();
  private final Output<IqBuffer> out =
      new Output<>("out", StreamType.COMPLEX).require(Segment.MAX_INPUTS);
  private final Playback message;
  private final Consumer<Feedback> reader = this::pass;
  private long session;

  /** Takes the layout, for its sample rate, and this transmitter's own playback. */
  public MessageSource(FrameLayout layout, Playback message) {
    this.message = message;
    out.sampleRate(layout.sampleRateHz());
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return segments;
  }

  /** Returns the input for feedback. */
  public Input<FeedbackBatch[]> feedback() {
    return feedback;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(segments, feedback);
  }

  @Override
  public Status work() {
    while (segments.available() > 0 && out.space() >= Items.peek(segments).messageCount) {
      Segment segment = Items.take(segments);
      Waveform samples = messageFor(segment);
      if (segment.messageCount > 0) {
        if (out.position() == 0) {
          out.tag(new Tag(0, FOLLOWS_SEGMENTS, true));
        }
        samples.render(segment.messageFrom, out.buffer(), out.offset(), segment.messageCount);
        out.produce(segment.messageCount);
      }
    }
    return Status.OK;
  }

  /** Returns the message, once it has had the requests that came before a segment was planned. */
  Waveform messageFor(Segment segment) {
    FeedbackBatch.catchUp(feedback, segment, reader);
    return message;
  }

  private void pass(Feedback arrived) {
    if (arrived.session() != session) {
      session = arrived.session();
      message.restart();
    }
    for (FeedbackPart part : arrived.parts()) {
      if (part instanceof FeedbackPart.Request request) {
        message.request(request.bytes());
      }
    }
  }
}
