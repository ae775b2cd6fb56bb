package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the sample bytes lie in an input, between its headers. Evenly spaced pieces of one size,
 * such as a KiwiSDR's millions of data chunks, take the memory of one.
 */
final class Extents {
  /** Adds the next piece of a pipe once the last has been read, or returns false at the end. */
  interface Finder {
    boolean findMore() throws IOException;
  }

  /** Pieces of {@code length} bytes, {@code stride} apart, whose first byte has {@code index}. */
  private record Run(long index, long position, long length, long stride, long count) {}

  private final List<Run> runs = new ArrayList<>();
  private Finder finder = () -> false;
  private long total;
  private long position;
  private long available;

  static Extents of(long position, long length) {
    Extents extents = new Extents();
    extents.add(position, length);
    return extents;
  }

  void findMoreWith(Finder more) {
    finder = more;
  }

  void add(long start, long length) {
    if (length <= 0) {
      return;
    }
    int last = runs.size() - 1;
    Run run = last < 0 ? null : runs.get(last);
    if (run != null
        && run.length == length
        && (run.count == 1 || start == run.position + run.count * run.stride)) {
      long stride = run.count == 1 ? start - run.position : run.stride;
      runs.set(last, new Run(run.index, run.position, length, stride, run.count + 1));
    } else if (runs.size() < Limits.MAX_EXTENT_RUNS) {
      runs.add(new Run(total, start, length, length, 1));
    } else {
      throw new BadInputException(
          "The samples lie in more than "
              + Limits.MAX_EXTENT_RUNS
              + " pieces of unequal size, which is the limit. Split the recording.");
    }
    total += length;
  }

  /** Returns the number of sample bytes found so far. */
  long total() {
    return total;
  }

  /** Sets {@link #position} and {@link #available} for a sample byte, unless it is past the end. */
  boolean locate(long index) throws IOException {
    while (index >= total) {
      if (!finder.findMore()) {
        return false;
      }
    }
    int low = 0;
    for (int high = runs.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (runs.get(middle).index <= index) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    Run run = runs.get(low);
    long within = (index - run.index) % run.length;
    position = run.position + (index - run.index) / run.length * run.stride + within;
    available = run.length - within;
    return true;
  }

  /** Returns where the located byte is in the input. */
  long position() {
    return position;
  }

  /** Returns how many sample bytes follow without a gap, counting the located one. */
  long available() {
    return available;
  }
}
