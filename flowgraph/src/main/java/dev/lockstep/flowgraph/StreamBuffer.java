package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The items between one output and its readers, each of which sees a contiguous window.
 *
 * <p>On one thread there is one page. The unread rest slides back to its front, so the same few
 * cache lines serve chunk after chunk. Between threads nothing may slide, so the writer goes round
 * a ring of pages. A reader that turns a page copies its history and unread rest into the margin at
 * the front of the next. Readers that do so at once write equal values, so they need no lock.
 */
final class StreamBuffer<B> {
  /** The most items that a buffer grows to. */
  static final int MAX_CAPACITY = 1 << 24;

  /** The largest history or group that a port may ask for. */
  static final int MAX_NEED = 1 << 22;

  /** The page number of a reader that has finished. */
  static final long DETACHED = Long.MAX_VALUE;

  private static final int PAGES = 4;
  private static final int LARGE_PAGE = 1 << 18;

  private static final class Page<B> {
    final B items;

    /** The stream index of the array's first element. */
    long base;

    /** The stream index of the first item written to this page. */
    long first;

    /** The stream index after the last item, once the writer has left the page. */
    long end;

    Page(B items) {
      this.items = items;
    }
  }

  private final Output<B> writer;
  private final List<Input<B>> readers;
  private final StreamType<B> type;
  private final int chunk;
  private final int history;
  private final AtomicLong written = new AtomicLong();
  private final List<Page<B>> pages = new ArrayList<>();
  private volatile long writePage;
  private volatile boolean ended;
  private boolean shared;
  private int margin;
  private int length;

  StreamBuffer(Output<B> writer, int chunk) {
    this.writer = writer;
    this.readers = writer.readers;
    this.type = writer.type();
    this.chunk = chunk;
    this.history = readers.stream().mapToInt(reader -> reader.history).max().orElse(0);
    resize(0);
    Page<B> page = new Page<>(type.allocate(length));
    page.base = -history;
    pages.add(page);
  }

  private void resize(int atLeast) {
    int group = readers.stream().mapToInt(reader -> reader.required).max().orElse(1);
    margin = history + group + Math.min(chunk, 256);
    length = Math.max(atLeast, 2 * (margin + fullWindow()));
  }

  /** Returns the room that the writer gets when nothing holds it back. */
  int fullWindow() {
    return Math.max(chunk, writer.required);
  }

  long written() {
    return written.getPlain();
  }

  private Page<B> page(long number) {
    return pages.get((int) number & (pages.size() - 1));
  }

  void openForWriting() {
    long number = writePage;
    Page<B> page = page(number);
    if (!shared) {
      slide(page, number);
    } else if (length - (writer.position - page.base) < fullWindow()
        && writer.position > page.first
        && oldestPage() > number + 1 - pages.size()) {
      page.end = writer.position;
      page = page(number + 1);
      page.first = writer.position;
      page.base = writer.position - margin;
      writePage = number + 1;
    }
    writer.buffer = page.items;
    writer.offset = (int) (writer.position - page.base);
    writer.window = Math.min(fullWindow(), length - writer.offset);
  }

  /** Moves the live items to the front once that copies no more than it frees. */
  private void slide(Page<B> page, long number) {
    long keep = writer.position;
    for (int index = 0; index < readers.size(); index++) {
      Input<B> reader = readers.get(index);
      long readPage = reader.page;
      if (readPage < number) {
        return;
      }
      if (readPage != DETACHED) {
        keep = Math.min(keep, reader.position);
      }
    }
    keep -= history;
    int dead = (int) (keep - page.base);
    int live = (int) (writer.position - keep);
    if (dead >= live) {
      if (live > 0) {
        type.copy(page.items, dead, page.items, 0, live);
      }
      page.base = keep;
    }
  }

  private long oldestPage() {
    long oldest = DETACHED;
    for (int index = 0; index < readers.size(); index++) {
      oldest = Math.min(oldest, readers.get(index).page);
    }
    return oldest;
  }

  void publish() {
    written.setRelease(writer.position);
  }

  void end() {
    ended = true;
  }

  void openForReading(Input<B> reader) {
    while (true) {
      // In this order: the end vouches for the count, and the count for the page.
      boolean last = ended;
      long limit = written.getAcquire();
      long number = reader.page;
      boolean behind = number < writePage;
      Page<B> page = page(number);
      reader.buffer = page.items;
      reader.offset = (int) (reader.position - page.base);
      reader.window = (int) ((behind ? page.end : limit) - reader.position);
      reader.ended = last && !behind;
      if (!behind || reader.window >= Math.max(1, reader.required) || !turnPage(reader)) {
        return;
      }
    }
  }

  boolean turnPage(Input<B> reader) {
    long number = reader.page;
    if (number >= writePage) {
      return false;
    }
    Page<B> page = page(number);
    long keep = reader.position - history;
    int count = (int) (page.end - keep);
    if (count > margin) {
      return false;
    }
    type.copy(page.items, (int) (keep - page.base), page(number + 1).items, margin - count, count);
    reader.page = number + 1;
    return true;
  }

  // What follows runs only while no other thread works on the graph.

  /** Says whether a reader runs on another thread than the writer. */
  void share(boolean betweenThreads) {
    shared = betweenThreads;
    int count = length > LARGE_PAGE ? 2 : PAGES;
    while (shared && pages.size() < count) {
      pages.add(new Page<>(type.allocate(length)));
    }
  }

  /** Returns whether some of what {@code reader} has yet to read is on a later page. */
  boolean hidesItemsFrom(Input<B> reader) {
    return reader.page < writePage;
  }

  /** Returns the index of the first item that some reader has yet to consume. */
  long slowestPosition() {
    long slowest = writer.position;
    for (Input<B> reader : readers) {
      slowest = reader.page == DETACHED ? slowest : Math.min(slowest, reader.position);
    }
    return slowest;
  }

  int capacity() {
    return length;
  }

  /** Gathers the live items on one page, at least twice as long if that is within the limit. */
  void grow() {
    long slowest = slowestPosition();
    long number = writePage;
    for (Input<B> reader : readers) {
      number = reader.position == slowest ? Math.min(number, reader.page) : number;
    }
    long keep = slowest - history;
    resize(Math.max((int) (writer.position - keep), Math.min(2 * length, MAX_CAPACITY)));
    Page<B> gathered = new Page<>(type.allocate(length));
    gathered.base = keep;
    gathered.first = keep;
    for (long from = keep; number <= writePage && oldestPage() != DETACHED; number++) {
      Page<B> page = page(number);
      long end = number == writePage ? writer.position : page.end;
      type.copy(
          page.items,
          (int) (from - page.base),
          gathered.items,
          (int) (from - keep),
          (int) (end - from));
      from = end;
    }
    pages.clear();
    pages.add(gathered);
    writePage = 0;
    for (Input<B> reader : readers) {
      reader.page = reader.page == DETACHED ? DETACHED : 0;
    }
    share(shared);
  }
}
