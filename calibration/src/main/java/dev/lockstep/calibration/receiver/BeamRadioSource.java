package dev.lockstep.calibration.receiver;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives what a radio receives. Ports: {@code gain} (optional: steps in decibels, from the
 * controller), {@code out}.
 *
 * <p>{@code graph.from(BeamRadioSource.owning(() -> radio.receive(settings), 8e6))}
 */
public final class BeamRadioSource implements Source<IqBuffer> {
  private final Input<float[]> gain = new Input<>("gain", StreamType.REAL).anyRate().optional();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final Supplier<ReceiveStream> opener;
  private final boolean owns;
  private @Nullable ReceiveStream stream;
  private boolean started;
  private long limit = Long.MAX_VALUE;

  private BeamRadioSource(Supplier<ReceiveStream> opener, boolean owns, double sampleRateHz) {
    this.opener = opener;
    this.owns = owns;
    out.sampleRate(sampleRateHz);
  }

  /** Reads a stream that the caller starts and closes. */
  public static BeamRadioSource borrowing(ReceiveStream stream, double sampleRateHz) {
    return new BeamRadioSource(() -> stream, false, sampleRateHz);
  }

  /** Makes its stream when the graph starts, starts it with the first work, and closes it. */
  public static BeamRadioSource owning(Supplier<ReceiveStream> opener, double sampleRateHz) {
    return new BeamRadioSource(opener, true, sampleRateHz);
  }

  /** Returns the input for changes of the radio's gain. */
  public Input<float[]> gain() {
    return gain;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(gain);
  }

  /** Lets only so many more samples through, for a caller that steps the graph. */
  public void allow(long samples) {
    limit = out.position() + samples;
  }

  @Override
  public void start() {
    stream = opener.get();
  }

  @Override
  public Status work() {
    ReceiveStream open = Objects.requireNonNull(stream);
    if (owns && !started) {
      started = true;
      open.start();
    }
    for (; gain.available() > 0; gain.consume(1)) {
      open.setGainDb(open.gainDb() + gain.buffer()[gain.offset()]);
    }
    int wanted = (int) Math.min(out.space(), limit - out.position());
    if (wanted > 0) {
      out.produce(open.read(out.buffer(), out.offset(), wanted));
    }
    return gain.isConnected() && gain.ended() ? Status.DONE : Status.WAITING;
  }

  @Override
  public void close() {
    if (owns && stream != null) {
      stream.close();
    }
  }
}
