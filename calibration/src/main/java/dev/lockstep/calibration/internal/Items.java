package dev.lockstep.calibration.internal;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;

/** Moves single items through the ports of streams of objects. */
public final class Items {
  private Items() {}

  /** Returns the next item and leaves it there. One must be available. */
  public static <T> T peek(Input<T[]> in) {
    return in.buffer()[in.offset()];
  }

  /** Takes the next item. One must be available. */
  public static <T> T take(Input<T[]> in) {
    T item = peek(in);
    in.consume(1);
    return item;
  }

  /** Sends one item. There must be room. */
  public static <T> void put(Output<T[]> out, T item) {
    out.buffer()[out.offset()] = item;
    out.produce(1);
  }
}
