package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.List;

/**
 * Adds the known samples to the message, or sends the beacon in place of both. The message pauses
 * for them. Each piece runs on a little past its ends and fades into the next, so neither echoes
 * nor filters touch a sample that counts. {@code Deframer} undoes it.
 *
 * <p>Ports: {@code in} (the message), {@code segments}, {@code out}. The message may come from a
 * {@link MessageSource}, or from any block at the radio's rate; zeros follow its end.
 *
 * <p>{@code .through(new Framer(layout, 0))}
 */
public final class Framer implements Processor<IqBuffer, IqBuffer> {
  private final Input<IqBuffer> in =
      new Input<>("in", StreamType.COMPLEX).anyRate().require(Segment.MAX_INPUTS);
  private final Input<Segment[]> segments = new Input<>("segments", Segment.STREAM).anyRate();
  private final Output<IqBuffer> out =
      new Output<>("out", StreamType.COMPLEX).require(Segment.MAX_INPUTS);
  private final FrameLayout layout;
  private final Waveform beacon;
  private final FrameComposer composer;
  private final Waveform arrived =
      (first, y, to, count) -> in.buffer().copyTo((int) first, y, to, count);
  private boolean follows;

  /** Makes the framer of the transmitter with that index. */
  public Framer(FrameLayout layout, int index) {
    this.layout = layout;
    beacon = new Beacon(index).waveform(layout.pilots().samplesPerChip());
    composer = new FrameComposer(layout, index);
    out.sampleRate(layout.sampleRateHz());
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return segments;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, segments);
  }

  @Override
  public void start() {
    if (in.hasSampleRate() && Math.abs(in.sampleRate() / layout.sampleRateHz() - 1) > 1e-9) {
      throw new BadInputException(
          "the message comes at %s but the radio runs at %s; resample it"
              .formatted(
                  Quantity.RATE.format(in.sampleRate()),
                  Quantity.RATE.format(layout.sampleRateHz())));
    }
  }

  @Override
  public Status work() {
    for (int n = 0; !follows && n < in.tags().size(); n++) {
      follows = in.tags().get(n).key().equals(MessageSource.FOLLOWS_SEGMENTS);
    }
    in.require(0);
    while (segments.available() > 0 && out.space() >= Items.peek(segments).inputs) {
      Segment segment = Items.peek(segments);
      if (!frame(segment)) {
        break;
      }
      segments.consume(1);
      out.produce(segment.inputs);
    }
    return Status.OK;
  }

  /** Writes a segment, or returns false if its part of the message has yet to come. */
  private boolean frame(Segment segment) {
    int wanted = segment.messageCount;
    if (!follows && wanted > 0) {
      // A plain stream is at its own place in the message, which may be behind or ahead.
      in.consume((int) Math.max(0, Math.min(in.available(), segment.messageFrom - in.position())));
      wanted = (int) Math.max(0, Math.min(wanted, segment.messageFrom + wanted - in.position()));
    }
    if (in.available() < wanted && !in.ended()) {
      in.require(wanted);
      return false;
    }
    int count = Math.min(wanted, in.available());
    process(segment, arrived, in.offset(), wanted, count, out.buffer(), out.offset());
    in.consume(count);
    return true;
  }

  /** Writes a segment, given {@code count} of the message's samples that are {@code wanted}. */
  void process(Segment segment, Waveform x, long from, int wanted, int count, IqBuffer y, int to) {
    if (segment.isFramed()) {
      composer.compose(segment, x, from, wanted, count, y, to);
    } else if (segment.state == TransmitterStatus.State.BEACON) {
      beacon.render(segment.start + layout.precoderTaps() / 2, y, to, segment.inputs);
    } else {
      y.clear(to, segment.inputs);
    }
  }
}
