package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.message.RateChange;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives the message as it was sent: from its first sample to its last, and at its own rate. Ports:
 * {@code in} (from the deframer), {@code reports} (from the controller), {@code out}.
 *
 * <p>{@code .through(new MessageOutput(layout, message.rateChange(layout)))}
 */
public final class MessageOutput implements Processor<IqBuffer, IqBuffer> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX).anyRate();
  private final Input<SlotReport[]> reports = new Input<>("reports", SlotReport.STREAM).anyRate();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final FrameLayout layout;
  private final @Nullable Resampler resampler;
  private int lead;

  /** What is left of the slot in hand, and whether it is part of the message. */
  private int left;

  private boolean passing;
  private long length = Long.MAX_VALUE;

  /** Takes the layout, and how the message was brought to the frame's rate. */
  public MessageOutput(FrameLayout layout, RateChange rateChange) {
    this.layout = layout;
    resampler = rateChange.lowering();
    lead = rateChange.leadSamples();
    out.sampleRate(rateChange.ownRateHz());
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the input for the controller's reports. */
  public Input<SlotReport[]> reports() {
    return reports;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, reports);
  }

  @Override
  public Status work() {
    for (boolean moved = true; moved; ) {
      moved = left == 0 ? nextSlot() : takeSamples();
      moved |= resampler != null && giveResampled(resampler);
    }
    in.require(Math.min(1, left));
    reports.require(left == 0 ? 1 : 0);
    return out.position() >= length ? Status.DONE : Status.OK;
  }

  private boolean nextSlot() {
    if (reports.available() == 0) {
      if (reports.ended() && resampler != null) {
        resampler.end();
      }
      return false;
    }
    SlotReport report = Items.take(reports);
    left = layout.message(report.reading().slot()).count();
    passing = report.messageSlot() >= 0 && report.reading().slot() >= report.messageSlot();
    length = report.messageSamples() < 0 ? Long.MAX_VALUE : report.messageSamples();
    return true;
  }

  private boolean takeSamples() {
    int count = Math.min(left, in.available());
    if (passing && resampler != null) {
      count = resampler.write(in.buffer(), in.offset(), count);
    } else if (passing) {
      count = Math.min(count, room());
      in.buffer().copyTo(in.offset(), out.buffer(), out.offset(), count);
      out.produce(count);
    }
    in.consume(count);
    left -= count;
    return count > 0;
  }

  private boolean giveResampled(Resampler stream) {
    int count =
        stream.read(out.buffer(), out.offset(), lead > 0 ? Math.min(lead, out.space()) : room());
    if (lead > 0) {
      lead -= count;
    } else {
      out.produce(count);
    }
    return count > 0;
  }

  private int room() {
    return (int) Math.max(0, Math.min(out.space(), length - out.position()));
  }
}
