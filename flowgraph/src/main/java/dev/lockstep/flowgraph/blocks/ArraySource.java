package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;

/**
 * Plays a buffer, once or without end: y[n] = a[n mod length]. Port: {@code out}.
 *
 * <p>{@code graph.from(new ArraySource<>(StreamType.REAL, new float[] {1, 2, 3}, 48e3))}
 *
 * @param <B> the stream's buffer
 */
public final class ArraySource<B> implements Source<B> {
  private final Output<B> out;
  private final B items;
  private final int length;
  private boolean repeats;

  /** Takes the items, which it does not copy, and the sample rate, above 0. */
  public ArraySource(StreamType<B> type, B items, double sampleRateHz) {
    this.out = new Output<>("out", type).sampleRate(sampleRateHz);
    this.items = items;
    this.length = type.length(items);
  }

  /** Plays the items again and again. */
  public ArraySource<B> repeat() {
    repeats = true;
    return this;
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public Status work() {
    while (length > 0 && (repeats || out.position() < length)) {
      if (out.space() == 0) {
        return Status.OK;
      }
      int from = (int) (out.position() % length);
      int count = Math.min(out.space(), length - from);
      out.type().copy(items, from, out.buffer(), out.offset(), count);
      out.produce(count);
    }
    return Status.DONE;
  }
}
