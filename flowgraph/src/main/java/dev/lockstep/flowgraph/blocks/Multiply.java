package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;

/**
 * Multiplies streams, real or complex: y[n] = x0[n] · x1[n] · … It ends with the shortest. Ports:
 * {@code in0}, {@code in1}, …, {@code out}.
 *
 * <p>{@code var mixer = graph.add(new Multiply<>(StreamType.COMPLEX, 2));
 * graph.from(a).to(mixer.in(0));}
 *
 * @param <B> the streams' buffer
 */
public final class Multiply<B> extends Combiner<B> {
  /** Takes the number of inputs, 1 to 4096. */
  public Multiply(StreamType<B> type, int inputCount) {
    super(type, inputCount);
  }

  @Override
  void combine(B x, int xOffset, B y, int yOffset, B z, int zOffset, int count) {
    if (x instanceof IqBuffer samples) {
      Samples.multiply(samples, xOffset, (IqBuffer) y, yOffset, (IqBuffer) z, zOffset, count);
    } else {
      Samples.multiply((float[]) x, xOffset, (float[]) y, yOffset, (float[]) z, zOffset, count);
    }
  }
}
