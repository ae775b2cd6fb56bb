package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * A block of the signal's path that takes one segment at a time, with one item of control.
 *
 * @param <T> that item
 */
public abstract sealed class SegmentStage<T> implements Processor<IqBuffer, IqBuffer>
    permits Precoder, Timing, Carrier {
  final Input<T[]> control;

  /** How many samples before a segment's own it reads. */
  final int history;

  private final Input<IqBuffer> in =
      new Input<>("in", StreamType.COMPLEX).require(Segment.MAX_INPUTS);
  private final Output<IqBuffer> out =
      new Output<>("out", StreamType.COMPLEX).require(Segment.MAX_INPUTS);

  SegmentStage(FrameLayout layout, Input<T[]> control, int history) {
    this.history = history;
    in.history(history);
    this.control = control.anyRate();
    out.sampleRate(layout.sampleRateHz());
  }

  /** Returns how many samples a segment takes. */
  abstract int inputs(T item);

  /** Processes a segment, and returns how many samples it gave. */
  abstract int process(T item, IqBuffer x, int from, IqBuffer y, int to);

  @Override
  public final Input<IqBuffer> in() {
    return in;
  }

  @Override
  public final Output<IqBuffer> out() {
    return out;
  }

  @Override
  public final List<Input<?>> inputs() {
    return List.of(in, control);
  }

  @Override
  public final Status work() {
    int needed = 0;
    while (control.available() > 0 && out.space() >= Segment.MAX_INPUTS) {
      needed = inputs(Items.peek(control));
      if (in.available() < needed) {
        break;
      }
      out.produce(
          process(Items.take(control), in.buffer(), in.offset(), out.buffer(), out.offset()));
      in.consume(needed);
      needed = 0;
    }
    in.require(needed);
    return Status.OK;
  }
}
