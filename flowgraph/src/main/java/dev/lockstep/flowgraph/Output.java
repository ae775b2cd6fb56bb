package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where a block writes a stream: up to {@link #space} items of {@link #buffer}, from {@link
 * #offset}. Any number of inputs may read it without a copy.
 *
 * <p>The sample rate, the centre frequency and the tags of the block's inputs pass to it unless the
 * block says otherwise, no later than {@link Block#prepare}.
 *
 * @param <B> the buffer, as in {@link StreamType}
 */
public final class Output<B> extends Port<B> {
  final List<Input<B>> readers = new ArrayList<>();
  double rateHz = Double.NaN;
  double centerHz = Double.NaN;
  long delay;
  boolean forwardsTags = true;
  @Nullable StreamBuffer<B> stream;

  private volatile @Nullable Probe<B> probe;

  /** The position up to which a probe has been offered the items. */
  private long probed;

  private double outputs = Double.NaN;
  private double inputs = Double.NaN;
  private @Nullable LongUnaryOperator tagMap;

  /** Makes a port, which a block keeps in a final field. */
  public Output(String name, StreamType<B> type) {
    super(name, type);
  }

  /** States the items a second, as a source does. */
  public Output<B> sampleRate(double rateHz) {
    if (!(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new BadInputException("the sample rate is " + rateHz + "; it must be above 0");
    }
    this.rateHz = rateHz;
    return this;
  }

  /** States the radio frequency that 0 Hz stands for, as a source or a frequency shift does. */
  public Output<B> centerFrequency(double frequencyHz) {
    centerHz = frequencyHz;
    return this;
  }

  /**
   * States that the block makes {@code outputs} items for every {@code inputs}. The sample rate is
   * scaled by it, and a tag moves to the first output at or after its time.
   */
  public Output<B> ratio(double outputs, double inputs) {
    if (!(outputs > 0 && inputs > 0 && Double.isFinite(outputs / inputs))) {
      throw new BadInputException(
          "the rate changes by " + outputs + "/" + inputs + "; both must be above 0");
    }
    this.outputs = outputs;
    this.inputs = inputs;
    return this;
  }

  /**
   * States that the block produces {@code count} items before it needs any input. Every cycle needs
   * one such output. Tags move later by as much, and stop here if the output is part of a cycle.
   */
  public Output<B> delay(long count) {
    if (count < 0) {
      throw new BadInputException("the delay is " + count + " items; it must be 0 or more");
    }
    delay = count;
    return this;
  }

  /** Places each input tag at the index that {@code map} gives, or drops it if that is negative. */
  public Output<B> mapTags(LongUnaryOperator map) {
    tagMap = map;
    return this;
  }

  /**
   * States that the block can do nothing with less room than {@code count} items. Buffers are sized
   * for it, but work may still see less. It may change at any time.
   */
  public Output<B> require(int count) {
    required = checked("the group", count, 1);
    return this;
  }

  /** States that this output may be left unconnected. What is written to it is then dropped. */
  public Output<B> optional() {
    optional = true;
    return this;
  }

  /** Returns whether any input reads this stream. Known from {@link Block#prepare} on. */
  public boolean isConnected() {
    return !readers.isEmpty();
  }

  /** Returns how many items can be written now. */
  public int space() {
    return window;
  }

  /** Sends {@code count} written items downstream and moves the offset past them. */
  public void produce(int count) {
    advance(count);
  }

  /** Tags an item that this call of work or a later one produces. */
  public void tag(Tag tag) {
    if (stream != null && tag.sample() < stream.written()) {
      throw new IllegalStateException(
          "tagged item " + tag.sample() + " of " + name() + ", which has already left");
    }
    for (int index = 0; index < readers.size(); index++) {
      Input<B> reader = readers.get(index);
      if (reader.page != StreamBuffer.DETACHED) {
        reader.tags.offer(tag);
      }
    }
  }

  /**
   * Offers to work in place. Call it first in {@link Block#work}, and then turn as many items of
   * {@code input} as the ports allow into as many here. Where no other block needs those items,
   * {@link #buffer} and {@link #offset} become the input's, which saves a pass through the cache.
   */
  public void overwrite(Input<B> input) {
    if (stream != null && input.source != null) {
      stream.takeOver(input, input.source.stream());
    }
  }

  Probe<B> probe(int count) {
    Probe<B> fresh = new Probe<>(type(), count);
    probe = fresh;
    return fresh;
  }

  /** Makes what a call of work has produced visible to the readers, and to a probe. */
  void publish() {
    Probe<B> current = probe;
    if (current != null) {
      // First, since a reader may work in place on what it can see.
      current.take(this, (int) (position - probed));
    }
    probed = position;
    stream().publish();
  }

  void allocate(int chunk) {
    stream = new StreamBuffer<>(this, chunk);
  }

  StreamBuffer<B> stream() {
    return Objects.requireNonNull(stream);
  }

  /** Fills in whatever the block left unsaid from the input that sets its pace. */
  void inherit(Input<?> input) {
    if (input.hasSampleRate() && Double.isNaN(rateHz)) {
      rateHz = Double.isNaN(outputs) ? input.sampleRate() : input.sampleRate() * outputs / inputs;
    } else if (input.hasSampleRate() && Double.isNaN(outputs) && rateHz != input.sampleRate()) {
      ratio(rateHz, input.sampleRate());
    }
    if (Double.isNaN(centerHz)) {
      centerHz = input.centerFrequency().orElse(Double.NaN);
    }
  }

  void forward(Tag tag) {
    long sample = tagMap == null ? scaled(tag.sample()) + delay : tagMap.applyAsLong(tag.sample());
    if (forwardsTags && sample >= 0) {
      sample = Math.max(sample, position);
      tag(sample == tag.sample() ? tag : new Tag(sample, tag.key(), tag.value()));
    }
  }

  private long scaled(long sample) {
    return Double.isNaN(outputs) ? sample : (long) Math.ceil((double) sample * outputs / inputs);
  }
}
