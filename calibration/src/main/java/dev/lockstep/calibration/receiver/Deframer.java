package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * Parts the known samples from the message, which undoes {@code Framer}. The message comes out as
 * it was sent: each slot's is divided by the beam's complex gain, followed from reference to
 * reference.
 *
 * <p>Ports: {@code in} (at baseband), {@code out} (the message), {@code pilots} (each frame's
 * burst), {@code known} (the end of each slot, with its probe and reference). Any output may be
 * left unconnected.
 *
 * <p>{@code .through(new Deframer(layout))}
 */
public final class Deframer implements Processor<IqBuffer, IqBuffer> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX).optional();
  private final Output<IqBuffer> pilots = new Output<>("pilots", StreamType.COMPLEX).optional();
  private final Output<IqBuffer> known = new Output<>("known", StreamType.COMPLEX).optional();
  private final FrameLayout layout;
  private final CommonGain gain;

  /** Makes a deframer for that layout. */
  public Deframer(FrameLayout layout) {
    this.layout = layout;
    gain = new CommonGain(layout);
    in.require(layout.slotSamples());
    for (Output<IqBuffer> port : List.of(out, pilots, known)) {
      port.require(layout.slotSamples()).sampleRate(layout.sampleRateHz()).mapTags(sample -> -1);
    }
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  /** Returns the output of the pilots. */
  public Output<IqBuffer> pilots() {
    return pilots;
  }

  /** Returns the output of the probes and references. */
  public Output<IqBuffer> known() {
    return known;
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(out, pilots, known);
  }

  @Override
  public Status work() {
    int size = layout.slotSamples();
    while (in.available() >= size
        && Math.min(out.space(), Math.min(pilots.space(), known.space())) >= size) {
      long slot = in.position() / size;
      pass(layout.pilotsIn(slot), pilots);
      pass(layout.known(), known);
      if (out.isConnected()) {
        gain.remove(slot, in.buffer(), in.offset(), out.buffer(), out.offset());
      }
      out.produce(layout.message(slot).count());
      in.consume(size);
    }
    return Status.OK;
  }

  private void pass(FrameLayout.Span span, Output<IqBuffer> to) {
    in.buffer().copyTo(in.offset() + span.from(), to.buffer(), to.offset(), span.count());
    to.produce(span.count());
  }
}
