package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;

/** The two ports of a block whose output does not keep step with its input. */
abstract class GeneralBlock<I, O> implements Processor<I, O> {
  final Input<I> in;
  final Output<O> out;

  GeneralBlock(StreamType<I> inputType, StreamType<O> outputType) {
    in = new Input<>("in", inputType);
    out = new Output<>("out", outputType);
  }

  @Override
  public final Input<I> in() {
    return in;
  }

  @Override
  public final Output<O> out() {
    return out;
  }
}
