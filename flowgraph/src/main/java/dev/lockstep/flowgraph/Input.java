package dev.lockstep.flowgraph;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Where a block reads a stream: {@link #available} items of {@link #buffer}, from {@link #offset}.
 * Other blocks may read the same items, so never change them.
 *
 * @param <B> the buffer, as in {@link StreamType}
 */
public final class Input<B> extends Port<B> {
  final TagQueue tags = new TagQueue();
  int history;
  boolean anyRate;
  private boolean mayBeLoose;
  boolean ended;
  @Nullable Output<B> source;

  /** The number of the buffer page being read. The writer reuses no page from this one on. */
  volatile long page;

  /** Makes a port, which a block keeps in a final field. */
  public Input(String name, StreamType<B> type) {
    super(name, type);
  }

  /**
   * Keeps the last {@code count} consumed items readable just before {@link #offset}. They are
   * zeros at the start. Declare it no later than {@link Block#prepare}.
   */
  public Input<B> history(int count) {
    if (source != null && source.stream != null) {
      throw new IllegalStateException("history must be declared before the graph starts");
    }
    history = checked("the history", count, 0);
    return this;
  }

  /**
   * States that the block can do nothing with fewer than {@code count} items. Buffers are sized for
   * it and a stall is explained by it, but work may still see fewer. It may change at any time, and
   * is 0 while the block has no need of this input.
   */
  public Input<B> require(int count) {
    required = checked("the group", count, 0);
    return this;
  }

  /** States that the block goes on without this input, which may be unconnected, empty or ended. */
  public Input<B> optional() {
    optional = true;
    return this;
  }

  /**
   * States that this input may be left unconnected. If it is connected, it holds the block up and
   * ends it like any other.
   */
  public Input<B> ifConnected() {
    mayBeLoose = true;
    return this;
  }

  /** Returns whether a stream feeds this input. Known from {@link Block#prepare} on. */
  public boolean isConnected() {
    return source != null;
  }

  /**
   * States that this input has a rate of its own, such as one item a slot. It need not match the
   * other inputs, and neither its rate nor its tags pass to the outputs.
   */
  public Input<B> anyRate() {
    anyRate = true;
    return this;
  }

  /** Returns how many items can be read now. */
  public int available() {
    return window;
  }

  /** Marks {@code count} items as read and moves the offset past them. */
  public void consume(int count) {
    advance(count);
  }

  /** Returns whether the items available now are the last. */
  public boolean ended() {
    return ended;
  }

  /** Returns the tags on the items that were available when this call of work began, in order. */
  public List<Tag> tags() {
    return tags;
  }

  /** Returns whether a source upstream has stated a rate. Known from {@link Block#prepare} on. */
  public boolean hasSampleRate() {
    return source != null && !Double.isNaN(source.rateHz);
  }

  /**
   * Returns the items a second. Known from {@link Block#prepare} on.
   *
   * @throws BadInputException if no source upstream has stated a rate
   */
  public double sampleRate() {
    if (source == null || !hasSampleRate()) {
      throw new BadInputException(
          "the sample rate at port " + name() + " is unknown; give the source a sample rate");
    }
    return source.rateHz;
  }

  /** Returns the radio frequency in hertz that 0 Hz stands for, if a source has stated it. */
  public OptionalDouble centerFrequency() {
    return source == null || Double.isNaN(source.centerHz)
        ? OptionalDouble.empty()
        : OptionalDouble.of(source.centerHz);
  }

  boolean needsStream() {
    return !optional && !mayBeLoose;
  }

  /** Returns whether this input needs a stream and has none, once the wiring is complete. */
  boolean settleWiring() {
    optional |= source == null && mayBeLoose;
    return source == null && !optional;
  }

  /** Sets the window to everything that has arrived. */
  void open() {
    if (source == null) {
      ended = true;
    } else {
      source.stream().openForReading(this);
    }
  }

  /** Follows the writer to its next page, if there is one, and returns whether it did. */
  boolean turnPage() {
    return source != null && source.stream().turnPage(this);
  }

  @Override
  void clip(long count) {
    int before = window;
    super.clip(count);
    ended &= window == before;
  }
}
