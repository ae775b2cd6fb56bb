package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;

/** The ports of a block that passes items of any type on unchanged. */
abstract class PassThroughBlock<B> implements Processor<B, B> {
  final Input<B> in;
  final Output<B> out;

  PassThroughBlock(StreamType<B> type) {
    in = new Input<>("in", type);
    out = new Output<>("out", type);
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public Output<B> out() {
    return out;
  }

  /** Passes on as many items as the ports allow, up to {@code most}, and returns how many. */
  final int pass(long most) {
    if (most >= in.available()) {
      out.overwrite(in);
    }
    int count = (int) Math.min(most, Math.min(in.available(), out.space()));
    if (in.buffer() != out.buffer()) {
      in.type().copy(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
    }
    in.consume(count);
    out.produce(count);
    return count;
  }

  static long checkedCount(long samples) {
    if (samples < 0) {
      throw new BadInputException("the number of samples is " + samples + "; it must be 0 or more");
    }
    return samples;
  }
}
