package dev.lockstep.flowgraph;

import java.util.function.DoubleConsumer;

/**
 * A value of a block that changes at an exact sample. List it in {@link Block#controls}.
 *
 * <p>The graph ends a call of {@link Block#work} just before that sample and hands the value to the
 * block on the block's own thread. Samples are counted on the block's first input, or on the first
 * output of a source. A block that {@linkplain Input#require requires} groups of items takes the
 * change at the start of the next group. A change that an upstream block queues before it produces
 * the sample is never late.
 */
public final class Control {
  private static final int MAX_PENDING = 1 << 20;
  private static final long AT_ONCE = -1;

  private final String name;
  private final DoubleConsumer apply;
  private final Object lock = new Object();
  private long[] samples = new long[16];
  private double[] values = new double[16];
  private int head;
  private int size;
  private long late;
  private volatile long next = Long.MAX_VALUE;

  /** Makes a control whose changes go to {@code apply}. */
  public Control(String name, DoubleConsumer apply) {
    this.name = name;
    this.apply = apply;
  }

  /** Returns the control's name. */
  public String name() {
    return name;
  }

  /**
   * Queues a value that holds from {@code sample} on. Safe from any thread, in any order, before or
   * during the run. Of two values for one sample the later wins. Up to 2^20 may be pending.
   */
  public void at(long sample, double value) {
    if (sample < 0) {
      throw new IllegalArgumentException(name + " cannot change at sample " + sample);
    }
    queue(sample, value);
  }

  /** Queues a value that holds from the next sample that the block takes. Safe from any thread. */
  public void set(double value) {
    queue(AT_ONCE, value);
  }

  /** Returns how many changes took effect after the sample that they named. */
  public long late() {
    synchronized (lock) {
      return late;
    }
  }

  private void queue(long sample, double value) {
    synchronized (lock) {
      if (size == samples.length) {
        grow();
      }
      int at = size++;
      for (; at > 0 && samples[slot(at - 1)] > sample; at--) {
        samples[slot(at)] = samples[slot(at - 1)];
        values[slot(at)] = values[slot(at - 1)];
      }
      samples[slot(at)] = sample;
      values[slot(at)] = value;
      next = samples[head];
    }
  }

  private int slot(int index) {
    return (head + index) & (samples.length - 1);
  }

  private void grow() {
    if (size == MAX_PENDING) {
      throw new IllegalStateException(
          name + " has " + size + " changes pending; queue them closer to their samples");
    }
    long[] moreSamples = new long[2 * size];
    double[] moreValues = new double[2 * size];
    for (int index = 0; index < size; index++) {
      moreSamples[index] = samples[slot(index)];
      moreValues[index] = values[slot(index)];
    }
    samples = moreSamples;
    values = moreValues;
    head = 0;
  }

  /** Applies what is due at {@code position} and returns the sample of the next change. */
  long applyDue(long position) {
    long due = next;
    for (; due <= position; due = next) {
      apply.accept(take(position));
    }
    return due;
  }

  private double take(long position) {
    synchronized (lock) {
      if (samples[head] != AT_ONCE && samples[head] < position) {
        late++;
      }
      double value = values[head];
      head = slot(1);
      next = --size == 0 ? Long.MAX_VALUE : samples[head];
      return value;
    }
  }
}
