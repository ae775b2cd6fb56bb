package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.ReceiverObserver;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * Shows an observer each slot, with what the controller made of it. Ports: {@code reports}, and the
 * optional {@code samples} (as the radio gave them) and {@code baseband}.
 *
 * <p>{@code graph.from(controller.reports()).to(new Monitor(layout, observer))}
 */
public final class Monitor implements Sink<SlotReport[]> {
  private final Input<SlotReport[]> reports = new Input<>("reports", SlotReport.STREAM).anyRate();
  private final Input<IqBuffer> samples = new Input<>("samples", StreamType.COMPLEX).ifConnected();
  private final Input<IqBuffer> baseband =
      new Input<>("baseband", StreamType.COMPLEX).ifConnected();
  private final ReceiverObserver observer;
  private final IqBuffer slot;

  /** Makes a monitor for that layout's slots. */
  public Monitor(FrameLayout layout, ReceiverObserver observer) {
    this.observer = observer;
    slot = new IqBuffer(layout.slotSamples());
    samples.require(slot.length());
    baseband.require(slot.length());
  }

  @Override
  public Input<SlotReport[]> in() {
    return reports;
  }

  /** Returns the input for the radio's samples. */
  public Input<IqBuffer> samples() {
    return samples;
  }

  /** Returns the input for the front end's samples. */
  public Input<IqBuffer> baseband() {
    return baseband;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(reports, samples, baseband);
  }

  @Override
  public Status work() {
    while (reports.available() > 0 && holdsSlot(samples) && holdsSlot(baseband)) {
      if (samples.isConnected()) {
        observer.samples(samples.buffer(), samples.offset(), slot.length());
        samples.consume(slot.length());
      }
      if (baseband.isConnected()) {
        baseband.buffer().copyTo(baseband.offset(), slot, 0, slot.length());
        baseband.consume(slot.length());
      }
      observer.report(Items.take(reports), slot);
    }
    // Samples may end before their reports come, so they hold it up only once one has.
    int needed = reports.available() > 0 ? slot.length() : 0;
    samples.require(needed);
    baseband.require(needed);
    return Status.OK;
  }

  private boolean holdsSlot(Input<IqBuffer> input) {
    return !input.isConnected() || input.available() >= slot.length();
  }
}
