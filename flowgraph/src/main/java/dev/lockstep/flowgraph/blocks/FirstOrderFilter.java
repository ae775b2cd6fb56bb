package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/** y[n] = b0·x[n] + b1·x[n − 1] + pole·y[n − 1] on each plane, in double precision. */
abstract class FirstOrderFilter<B> extends SyncBlock<B, B> {
  private final double[] lastInput;
  private final double[] lastOutput;
  private double b0;
  private double b1;
  private double pole;

  FirstOrderFilter(StreamType<B> type) {
    super(type, type);
    lastInput = new double[Planes.count(type)];
    lastOutput = new double[lastInput.length];
  }

  final void setCoefficients(double b0, double b1, double pole) {
    this.b0 = b0;
    this.b1 = b1;
    this.pole = pole;
  }

  @Override
  protected final void process(B x, int from, B y, int to, int count) {
    for (int plane = 0; plane < lastInput.length; plane++) {
      float[] source = Planes.get(x, plane);
      float[] target = Planes.get(y, plane);
      double input = lastInput[plane];
      double output = lastOutput[plane];
      for (int n = 0; n < count; n++) {
        output = b0 * source[from + n] + b1 * input + pole * output;
        input = source[from + n];
        target[to + n] = (float) output;
        // One NaN must not spoil the rest of the stream, nor silence decay into slow subnormals.
        if (!(Math.abs(output) < Double.POSITIVE_INFINITY && Math.abs(output) > 1e-60)) {
          output = 0;
        }
      }
      lastInput[plane] = input;
      lastOutput[plane] = output;
    }
  }
}
