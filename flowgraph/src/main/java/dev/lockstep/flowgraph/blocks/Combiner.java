package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.ArrayList;
import java.util.List;

/** A block that folds two or more streams into one, sample by sample, until the shortest ends. */
abstract class Combiner<B> implements Processor<B, B> {
  private static final int MAX_INPUTS = 4096;

  private final List<Input<B>> ins = new ArrayList<>();
  private final Output<B> out;

  Combiner(StreamType<B> type, int inputCount) {
    out = new Output<>("out", Planes.checked(type));
    SettingChecks.within("the number of inputs", inputCount, 1, MAX_INPUTS);
    for (int index = 0; index < inputCount; index++) {
      ins.add(new Input<>("in" + index, type));
    }
  }

  /** Computes z = x ∘ y, where z may be x. */
  abstract void combine(B x, int xOffset, B y, int yOffset, B z, int zOffset, int count);

  /** Returns the input of the given number, from 0. */
  public final Input<B> in(int index) {
    return ins.get(index);
  }

  @Override
  public final Input<B> in() {
    return in(0);
  }

  @Override
  public final Output<B> out() {
    return out;
  }

  @Override
  public final List<Input<?>> inputs() {
    return List.copyOf(ins);
  }

  @Override
  public final Status work() {
    int count = out.space();
    for (int index = 0; index < ins.size(); index++) {
      count = Math.min(count, in(index).available());
    }
    B soFar = in().buffer();
    int from = in().offset();
    if (ins.size() == 1) {
      out.type().copy(soFar, from, out.buffer(), out.offset(), count);
    }
    for (int index = 1; index < ins.size(); index++) {
      Input<B> next = in(index);
      combine(soFar, from, next.buffer(), next.offset(), out.buffer(), out.offset(), count);
      next.consume(count);
      soFar = out.buffer();
      from = out.offset();
    }
    in().consume(count);
    out.produce(count);
    return Status.OK;
  }
}
