package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.internal.Simd;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import java.util.List;

/**
 * The chain message → framer → precoder → timing → carrier → radio, fused into one block. The same
 * blocks do the work and give the same samples, but each segment passes through all of them in two
 * buffers that the transmitters of a thread share, and so stays in the cache.
 *
 * <p>Ports: {@code segments}, the precoder's {@code weights}, the message's {@code feedback} and
 * the radio's {@code demand}. The blocks themselves are not added to the graph.
 *
 * <p>{@code graph.add(new SignalPath(message, framer, precoder, timing, carrier, radio))}
 */
public final class SignalPath implements Block {
  /** Where a segment starts in a buffer: on a cache line, after the longest history. */
  private static final int START = 128 + Simd.ALIGNED;

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private final Input<Segment[]> segments =
      new Input<>("segments", Segment.STREAM).anyRate().require(0);
  private final MessageSource message;
  private final Framer framer;
  private final Precoder precoder;
  private final Timing timing;
  private final Carrier carrier;
  private final BeamRadioSink radio;
  private final IqBuffer precoderHistory;
  private final IqBuffer timingHistory;

  /** The end of a segment that the radio had no room for. */
  private IqBuffer unsent = new IqBuffer(0);

  private int unsentCount;

  /** Takes the blocks in their order. */
  public SignalPath(
      MessageSource message,
      Framer framer,
      Precoder precoder,
      Timing timing,
      Carrier carrier,
      BeamRadioSink radio) {
    this.message = message;
    this.framer = framer;
    this.precoder = precoder;
    this.timing = timing;
    this.carrier = carrier;
    this.radio = radio;
    precoder.weights().require(0);
    precoderHistory = new IqBuffer(precoder.history);
    timingHistory = new IqBuffer(timing.history);
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return segments;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(segments, precoder.weights(), message.feedback());
  }

  @Override
  public List<Output<?>> outputs() {
    return radio.outputs();
  }

  @Override
  public void start() {
    radio.start();
  }

  @Override
  public Status work() {
    send(unsent, 0, unsentCount);
    Input<Weights[]> weights = precoder.weights();
    while (unsentCount == 0 && segments.available() > 0 && weights.available() > 0) {
      process(Items.take(segments), Items.take(weights));
    }
    radio.ask(unsentCount == 0);
    return segments.ended() ? Status.DONE : Status.WAITING;
  }

  private void process(Segment segment, Weights weights) {
    Scratch scratch = SCRATCH.get();
    IqBuffer one = scratch.one;
    IqBuffer other = scratch.other;
    int wanted = segment.messageCount;
    framer.process(
        segment, message.messageFor(segment), segment.messageFrom, wanted, wanted, other, START);
    swapHistory(precoderHistory, other, segment.inputs);
    precoder.process(weights, other, START, one, START);
    swapHistory(timingHistory, one, segment.inputs);
    timing.process(segment, one, START, other, START);
    carrier.process(segment, other, START, other, START);
    send(other, START, segment.outputs);
  }

  /**
   * Puts a block's earlier inputs before its next {@code count}, and keeps the last of them all.
   */
  private static void swapHistory(IqBuffer history, IqBuffer x, int count) {
    int length = history.length();
    if (length > 0) {
      history.copyTo(0, x, START - length, length);
      x.copyTo(START + count - length, history, 0, length);
    }
  }

  private void send(IqBuffer x, int from, int count) {
    int taken = radio.write(x, from, count);
    unsentCount = count - taken;
    if (unsentCount > 0) {
      unsent = unsentCount > unsent.length() ? new IqBuffer(unsentCount) : unsent;
      x.copyTo(from + taken, unsent, 0, unsentCount);
    }
  }

  @Override
  public void close() {
    radio.close();
  }

  private static final class Scratch {
    final IqBuffer one = new IqBuffer(START + Segment.MAX_INPUTS);
    final IqBuffer other = new IqBuffer(START + Segment.MAX_INPUTS);
  }
}
