package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/** A block that makes its output in batches of its own size, and hands them on as room allows. */
abstract class BatchBlock<I, O> extends GeneralBlock<I, O> {
  /** Where {@link #nextBatch} writes, from 0. A subclass allocates it. */
  O batch;

  private int sent;
  private int size;

  BatchBlock(StreamType<I> inputType, StreamType<O> outputType) {
    super(inputType, outputType);
    batch = outputType.allocate(0);
  }

  /** Consumes some input, or flushes if it has ended, and returns the size of the new batch. */
  abstract int nextBatch();

  /** Returns whether every item of the input has been consumed. */
  final boolean drained() {
    return in.ended() && in.available() == 0;
  }

  @Override
  public final Status work() {
    while (out.space() > 0) {
      if (sent == size) {
        long before = in.position();
        sent = 0;
        size = nextBatch();
        if (size == 0 && in.position() == before) {
          break;
        }
      }
      int count = Math.min(size - sent, out.space());
      out.type().copy(batch, sent, out.buffer(), out.offset(), count);
      out.produce(count);
      sent += count;
    }
    return Status.OK;
  }
}
