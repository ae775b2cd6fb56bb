package dev.lockstep.flowgraph;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;

/** The tags on their way to one input. As a list it shows those inside the input's window. */
final class TagQueue extends AbstractList<Tag> {
  private final ArrayDeque<Tag> inbox = new ArrayDeque<>();
  private volatile boolean hasMail;

  private Tag[] sorted = new Tag[4];
  private int count;
  private int forwarded;
  private int visible;

  /** Takes a tag from the writer's thread. */
  void offer(Tag tag) {
    synchronized (inbox) {
      inbox.add(tag);
      hasMail = true;
    }
  }

  /** Shows the tags from {@code start} up to {@code end}, and passes new ones to the outputs. */
  void open(long start, long end, Output<?>[] outputs) {
    if (hasMail) {
      collect();
    }
    if (count == 0) {
      return;
    }
    int consumed = 0;
    while (consumed < forwarded && sorted[consumed].sample() < start) {
      consumed++;
    }
    count -= consumed;
    forwarded -= consumed;
    System.arraycopy(sorted, consumed, sorted, 0, count);
    visible = 0;
    while (visible < count && sorted[visible].sample() < end) {
      visible++;
    }
    for (; forwarded < visible; forwarded++) {
      for (Output<?> output : outputs) {
        output.forward(sorted[forwarded]);
      }
    }
  }

  private void collect() {
    synchronized (inbox) {
      for (Tag tag = inbox.poll(); tag != null; tag = inbox.poll()) {
        if (count == sorted.length) {
          sorted = Arrays.copyOf(sorted, 2 * count);
        }
        int at = count++;
        for (; at > forwarded && precedes(tag, sorted[at - 1]); at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = tag;
      }
      hasMail = false;
    }
  }

  /** Keys break ties, because the order of arrival from two inputs depends on the threads. */
  private static boolean precedes(Tag a, Tag b) {
    return a.sample() == b.sample() ? a.key().compareTo(b.key()) < 0 : a.sample() < b.sample();
  }

  @Override
  public Tag get(int index) {
    return sorted[Objects.checkIndex(index, visible)];
  }

  @Override
  public int size() {
    return visible;
  }
}
