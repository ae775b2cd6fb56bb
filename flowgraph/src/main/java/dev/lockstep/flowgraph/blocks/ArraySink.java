package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.Tag;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps a whole stream in memory, up to 2^28 items, to be read after the run. Port: {@code in}.
 *
 * <p>{@code ArraySink<float[]> sink = new ArraySink<>(StreamType.REAL);}
 *
 * @param <B> the stream's buffer
 */
public final class ArraySink<B> implements Sink<B> {
  private static final int MAX_ITEMS = 1 << 28;

  private final Input<B> in;
  private final List<Tag> tags = new ArrayList<>();
  private B items;

  /** Takes what the stream carries. */
  public ArraySink(StreamType<B> type) {
    in = new Input<>("in", type);
    items = type.allocate(0);
  }

  /** Returns a copy of the items so far. */
  public B items() {
    return resized((int) in.position());
  }

  /** Returns the tags so far. */
  public List<Tag> tags() {
    return List.copyOf(tags);
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public Status work() {
    long total = in.position() + in.available();
    if (total > MAX_ITEMS) {
      throw new BadInputException(
          "the stream is longer than " + MAX_ITEMS + " items; end it with a head block");
    }
    if (total > in.type().length(items)) {
      items = resized((int) Math.min(2 * total, MAX_ITEMS));
    }
    if (!in.tags().isEmpty()) {
      tags.addAll(in.tags());
    }
    in.type().copy(in.buffer(), in.offset(), items, (int) in.position(), in.available());
    in.consume(in.available());
    return Status.OK;
  }

  private B resized(int length) {
    B copy = in.type().allocate(length);
    in.type().copy(items, 0, copy, 0, (int) in.position());
    return copy;
  }
}
