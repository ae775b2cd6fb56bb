package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a radio, and asks for no more samples than it has room for. So the radio's queue is all
 * the latency that a transmitter has. Ports: {@code in}, {@code demand}.
 *
 * <p>{@code .to(BeamRadioSink.owning(() -> radio.transmit(settings)))}
 */
public final class BeamRadioSink implements Sink<IqBuffer> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX).require(0);
  private final Output<Demand[]> demand = new Output<>("demand", Demand.STREAM).delay(1);
  private final Supplier<TransmitStream> opener;
  private final boolean owns;
  private @Nullable TransmitStream stream;
  private boolean started;
  private long written;
  private long asked;
  private long ceiling = Long.MAX_VALUE;

  private BeamRadioSink(Supplier<TransmitStream> opener, boolean owns) {
    this.opener = opener;
    this.owns = owns;
  }

  /** Writes to a stream that the caller starts and closes. */
  public static BeamRadioSink borrowing(TransmitStream stream) {
    return new BeamRadioSink(() -> stream, false);
  }

  /** Makes its stream when the graph starts, starts it once it is filled, and closes it. */
  public static BeamRadioSink owning(Supplier<TransmitStream> opener) {
    return new BeamRadioSink(opener, true);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the output of the radio's calls for samples, which go to the feedback source. */
  public Output<Demand[]> demand() {
    return demand;
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(demand);
  }

  /** Asks for no more than so many samples in all, for a caller that steps several graphs. */
  public void allowUpTo(long samples) {
    ceiling = samples;
  }

  @Override
  public void start() {
    stream = opener.get();
  }

  @Override
  public Status work() {
    in.consume(write(in.buffer(), in.offset(), in.available()));
    ask(in.available() == 0);
    return in.ended() ? Status.DONE : Status.WAITING;
  }

  /** Returns how many samples the radio has taken. */
  public long samples() {
    return written;
  }

  /** Returns how many the radio took. Even a write of nothing shows whether it is still there. */
  int write(IqBuffer x, int from, int count) {
    int taken = Objects.requireNonNull(stream).write(x, from, count);
    written += taken;
    return taken;
  }

  /** Calls for what the radio has room for, and starts its own radio once it has been filled. */
  void ask(boolean tookAll) {
    TransmitStream open = Objects.requireNonNull(stream);
    if (owns && !started && written > 0 && tookAll) {
      started = true;
      open.start();
    }
    long limit = Math.min(ceiling, open.limit());
    if (limit > asked && demand.space() > 0) {
      asked = limit;
      Items.put(demand, new Demand(limit, open.missed(), open.shortfalls()));
    }
  }

  @Override
  public void close() {
    if (owns && stream != null) {
      stream.close();
    }
  }
}
