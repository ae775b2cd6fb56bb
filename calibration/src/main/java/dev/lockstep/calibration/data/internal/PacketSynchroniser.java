package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.Synchroniser.BURST_SAMPLES;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.Tag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Synchroniser} as a block. Its output is one burst after another, each tagged {@link
 * #TIME_TAG}. Ports: {@code in}, {@code out}.
 */
final class PacketSynchroniser implements Processor<IqBuffer, IqBuffer> {
  /** The key of the tag that gives the time of a burst's first symbol, in symbols. */
  static final String TIME_TAG = "packet_time";

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX).anyRate();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final double symbolRateHz;
  private final double rolloff;
  private final Deque<IqBuffer> waiting = new ArrayDeque<>();
  private final Deque<IqBuffer> spare = new ArrayDeque<>();
  private @Nullable Synchroniser synchroniser;
  private int packetSamples;
  private long bursts;
  private int sent;
  private boolean flushed;

  PacketSynchroniser(double symbolRateHz, double rolloff) {
    this.symbolRateHz = symbolRateHz;
    this.rolloff = rolloff;
    out.sampleRate(2 * symbolRateHz);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public void prepare() {
    DataFormat format = DataFormat.of(in.sampleRate(), symbolRateHz, rolloff);
    packetSamples = (int) format.packetSamples();
    synchroniser = new Synchroniser(format.samplesPerSymbol(), rolloff, this::hold);
  }

  @Override
  public Status work() {
    Synchroniser search = Objects.requireNonNull(synchroniser);
    while (waiting.isEmpty() && in.available() > 0) {
      int count = Math.min(in.available(), packetSamples);
      search.write(in.buffer(), in.offset(), count);
      in.consume(count);
    }
    if (waiting.isEmpty() && in.ended() && !flushed) {
      flushed = true;
      search.end();
    }
    if (!waiting.isEmpty() && out.space() > 0) {
      int count = Math.min(out.space(), BURST_SAMPLES - sent);
      waiting.getFirst().copyTo(sent, out.buffer(), out.offset(), count);
      out.produce(count);
      sent = (sent + count) % BURST_SAMPLES;
      if (sent == 0) {
        spare.addLast(waiting.removeFirst());
      }
    }
    return Status.OK;
  }

  private void hold(IqBuffer burst, double time) {
    IqBuffer copy = spare.isEmpty() ? new IqBuffer(BURST_SAMPLES) : spare.removeLast();
    burst.copyTo(0, copy, 0, BURST_SAMPLES);
    waiting.addLast(copy);
    out.tag(new Tag(bursts++ * BURST_SAMPLES, TIME_TAG, time));
  }
}
