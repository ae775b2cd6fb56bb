package dev.lockstep.flowgraph;

import dev.lockstep.dsp.internal.Simd;
import dev.lockstep.flowgraph.BufferPool.PooledBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The items between one output and its readers, each of which sees a contiguous window.
 *
 * <p>On one thread there is one page. The unread rest slides back to its front, so the same few
 * cache lines serve chunk after chunk. Between threads nothing may slide, so the writer goes round
 * a ring of pages. A reader that turns a page copies its history and unread rest into the margin at
 * the front of the next. Readers that do so at once write equal values, so they need no lock.
 *
 * <p>A stream on one thread borrows its array from {@link BufferPool} for as long as it holds
 * items. Under a {@link PingPongSchedule} the writer turns its page only between rounds, and a
 * reader on the other thread sees only the pages that it has left.
 */
final class StreamBuffer<B> {
  /** The most items that a buffer grows to. */
  static final int MAX_CAPACITY = 1 << 24;

  /** The largest history or group that a port may ask for. */
  static final int MAX_NEED = 1 << 22;

  /** The page number of a reader that has finished. */
  static final long DETACHED = Long.MAX_VALUE;

  /**
   * Where a float starts a cache line, in an array that {@code ObjectAlignmentInBytes=64} placed.
   */
  private static final int ALIGNED = 12;

  private static final int MAX_POOLED_LENGTH = 1 << 20;
  private static final int PAGES = 4;
  private static final int LARGE_PAGE = 1 << 16;

  private static final class BufferPage<B> {
    /** Empty until the stream first needs an array that it can keep. */
    B own;

    /** The page's own array, or the borrowed one. */
    B items;

    /** The stream index of the array's first element. */
    long base;

    /** The stream index of the first item written to this page. */
    long first;

    /** The stream index after the last item, once the writer has left the page. */
    long end;

    BufferPage(B own) {
      this.own = own;
      this.items = own;
    }
  }

  private final Output<B> writer;
  private final List<Input<B>> readers;
  private final StreamType<B> type;
  private final int chunk;
  private final int history;
  private final AtomicLong written = new AtomicLong();
  private final List<BufferPage<B>> pages = new ArrayList<>();
  private volatile long writePage;
  private volatile boolean ended;
  private boolean shared;
  private boolean inRounds;

  /** The length of the arrays to borrow, or 0 for a stream that keeps its own. */
  private int pooledLength;

  private @Nullable PooledBuffer<B> borrowed;
  private boolean vacant;
  private int margin;
  private int length;

  StreamBuffer(Output<B> writer, int chunk) {
    this.writer = writer;
    this.readers = writer.readers;
    this.type = writer.type();
    this.chunk = chunk;
    this.history = readers.stream().mapToInt(reader -> reader.history).max().orElse(0);
    resize(0);
    vacant = history == 0 && length <= MAX_POOLED_LENGTH;
    pooledLength = vacant ? length : 0;
    BufferPage<B> page = new BufferPage<>(type.allocate(vacant ? 0 : length));
    page.base = -history;
    pages.add(page);
  }

  private void resize(int atLeast) {
    int group = readers.stream().mapToInt(reader -> reader.required).max().orElse(1);
    margin = Simd.padded(history + group + Math.min(chunk, 256)) + ALIGNED;
    length = Math.max(atLeast, 2 * (margin + fullWindow()));
  }

  /** Returns the room that the writer gets when nothing holds it back. */
  int fullWindow() {
    return Math.max(chunk, writer.required);
  }

  /**
   * Returns how many items readers may see. In ping-pong rounds, only the writer's thread may ask.
   */
  long published() {
    return inRounds ? writer.position : written.getAcquire();
  }

  long written() {
    return written.getPlain();
  }

  private BufferPage<B> page(long number) {
    return pages.get((int) number & (pages.size() - 1));
  }

  void openForWriting(BufferPool pool) {
    if (vacant) {
      hold(pool.take(type, pooledLength), ALIGNED);
    } else if (!shared) {
      slide(page(writePage), writePage);
    } else if (!inRounds && lacksRoom()) {
      turnWritePage();
    }
    BufferPage<B> page = page(writePage);
    writer.buffer = page.items;
    writer.offset = (int) (writer.position - page.base);
    writer.window =
        Math.min(fullWindow(), (borrowed == null ? length : pooledLength) - writer.offset);
  }

  /** Returns whether the page being written has less than a full window left. */
  boolean lacksRoom() {
    return length - (writer.position - page(writePage).base) < fullWindow();
  }

  void turnWritePage() {
    long number = writePage;
    if (writer.position > page(number).first && oldestPage() > number + 1 - pages.size()) {
      page(number).end = writer.position;
      BufferPage<B> next = page(number + 1);
      next.first = writer.position;
      next.base = writer.position - margin;
      writePage = number + 1;
    }
  }

  /** Puts the empty stream in a borrowed array, or its own, with the next item at an offset. */
  private void hold(@Nullable PooledBuffer<B> pooled, int offset) {
    BufferPage<B> page = page(writePage);
    page.items = pooled == null ? page.own : pooled.items();
    page.base = writer.position - offset;
    borrowed = pooled;
    vacant = pooled == null;
  }

  /** Gives the array back if the stream is empty. */
  void release(BufferPool pool) {
    if (!shared && !vacant && pooledLength > 0 && isEmpty()) {
      if (borrowed != null) {
        pool.release(borrowed);
      }
      hold(null, 0);
    }
  }

  private boolean isEmpty() {
    for (int index = 0; index < readers.size(); index++) {
      Input<B> reader = readers.get(index);
      long number = reader.page;
      if (number != DETACHED && (number < writePage || reader.position < writer.position)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Swaps arrays with the stream of an input that is about to be emptied, if nothing forbids it.
   */
  void takeOver(Input<B> input, StreamBuffer<B> source) {
    PooledBuffer<B> theirs = source.borrowed;
    PooledBuffer<B> ours = borrowed;
    if (theirs != null
        && ours != null
        && source.readers.size() == 1
        && source.pooledLength == pooledLength
        && input.window > 0
        && input.window <= writer.window
        && input.position + input.window == source.writer.position
        && isEmpty()) {
      source.hold(ours, 0);
      hold(theirs, input.offset);
      writer.buffer = theirs.items();
      writer.offset = input.offset;
      writer.window = input.window;
    }
  }

  /** Moves the live items to the front once that copies no more than it frees. */
  private void slide(BufferPage<B> page, long number) {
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
    // In ping-pong rounds nobody looks, and the store would only pull the cache line from the other
    // core.
    if (!inRounds) {
      written.setRelease(writer.position);
    }
  }

  void end() {
    ended = true;
  }

  void openForReading(Input<B> reader) {
    while (true) {
      boolean waits = inRounds && reader.owner().thread != writer.owner().thread;
      // In this order: the end vouches for the count, and the count for the page.
      boolean last = !waits && ended;
      long limit = waits ? Math.max(reader.position, page(writePage).first) : published();
      long number = reader.page;
      boolean behind = number < writePage;
      BufferPage<B> page = page(number);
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
    BufferPage<B> page = page(number);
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
    if (shared) {
      BufferPage<B> page = page(writePage);
      if (type.length(page.own) == 0) {
        page.own = type.allocate(length);
      }
      if (borrowed != null) {
        type.copy(page.items, 0, page.own, 0, (int) (writer.position - page.base));
      }
      page.items = page.own;
      borrowed = null;
      vacant = false;
    }
    int count = length > LARGE_PAGE ? 2 : PAGES;
    while (shared && pages.size() < count) {
      pages.add(new BufferPage<>(type.allocate(length)));
    }
  }

  void beginRounds() {
    inRounds = true;
    turnWritePage();
  }

  void endRounds() {
    inRounds = false;
    publish();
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
    pooledLength = 0;
    long slowest = slowestPosition();
    long number = writePage;
    for (Input<B> reader : readers) {
      number = reader.position == slowest ? Math.min(number, reader.page) : number;
    }
    long keep = slowest - history;
    resize(Math.max((int) (writer.position - keep), Math.min(2 * length, MAX_CAPACITY)));
    BufferPage<B> gathered = new BufferPage<>(type.allocate(length));
    gathered.base = keep;
    gathered.first = keep;
    for (long from = keep; number <= writePage && oldestPage() != DETACHED; number++) {
      BufferPage<B> page = page(number);
      long end = number == writePage ? writer.position : page.end;
      type.copy(
          page.items,
          (int) (from - page.base),
          gathered.items,
          (int) (from - keep),
          (int) (end - from));
      from = end;
    }
    borrowed = null;
    vacant = false;
    pages.clear();
    pages.add(gathered);
    writePage = 0;
    for (Input<B> reader : readers) {
      reader.page = reader.page == DETACHED ? DETACHED : 0;
    }
    share(shared);
  }
}
