package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;

/**
 * Holds a stream to its sample rate by the wall clock: y[n] = x[n], no sooner than n / rate after
 * the first item arrives. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Throttle<>(StreamType.COMPLEX))}
 *
 * @param <B> the streams' buffer
 */
public final class Throttle<B> extends PassThroughBlock<B> {
  /** Items leave in bursts of this length, so that a paced graph sleeps most of the time. */
  private static final double BURST_SECONDS = 1e-3;

  private double rateHz;
  private long startNanos;

  /** Paces the stream at its own sample rate. */
  public Throttle(StreamType<B> type) {
    super(type);
  }

  /** Paces the stream at {@code rateHz} items a second. Its stated sample rate stays as it is. */
  public Throttle(StreamType<B> type, double rateHz) {
    super(type);
    if (!(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new BadInputException("the rate is " + rateHz + "; it must be above 0");
    }
    this.rateHz = rateHz;
  }

  @Override
  public void prepare() {
    rateHz = rateHz > 0 ? rateHz : in.sampleRate();
  }

  @Override
  public Status work() {
    long now = System.nanoTime();
    startNanos = out.position() == 0 ? now : startNanos;
    double seconds = Math.floor((double) (now - startNanos) / 1e9 / BURST_SECONDS) * BURST_SECONDS;
    long due = (long) (seconds * rateHz + 1) - out.position();
    pass(due);
    return due == 0 ? Status.WAITING : Status.OK;
  }
}
