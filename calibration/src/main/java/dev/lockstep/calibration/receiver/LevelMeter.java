package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;

/**
 * Measures how hard the converter is driven, from a few of the radio's samples. Ports: {@code in}
 * (before the front end), {@code out} (a level for each slot).
 *
 * <p>{@code .through(new LevelMeter(layout))}
 */
public final class LevelMeter implements Processor<IqBuffer, InputLevel[]> {
  /** A prime, so that it beats against no symbol rate. */
  private static final int STRIDE = 29;

  private static final int BATCH = 2048;
  private static final float RAIL = 0.99f;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Output<InputLevel[]> out = new Output<>("out", InputLevel.STREAM);
  private final int slotSamples;
  private InputLevel level = InputLevel.UNKNOWN;
  private int seen;
  private int atRail;
  private int offGrid;
  private boolean unbounded;
  private double sumI;
  private double sumQ;
  private double squares;

  /** Makes a meter for that layout's slots. */
  public LevelMeter(FrameLayout layout) {
    slotSamples = layout.slotSamples();
    in.require(slotSamples);
    out.ratio(1, slotSamples);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<InputLevel[]> out() {
    return out;
  }

  @Override
  public Status work() {
    for (; in.available() >= slotSamples && out.space() > 0; in.consume(slotSamples)) {
      for (int n = in.offset(); n < in.offset() + slotSamples; n += STRIDE) {
        add(in.buffer().i()[n], in.buffer().q()[n]);
      }
      if (seen >= BATCH) {
        double power = (squares - (sumI * sumI + sumQ * sumQ) / seen) / seen;
        level =
            new InputLevel(
                Math.sqrt(Math.max(0, power)),
                unbounded ? 0 : (double) atRail / seen,
                offGrid == 0);
        seen = 0;
        atRail = 0;
        offGrid = 0;
        sumI = 0;
        sumQ = 0;
        squares = 0;
      }
      Items.put(out, level);
    }
    return Status.OK;
  }

  private void add(float i, float q) {
    float size = Math.max(Math.abs(i), Math.abs(q));
    // Floats that go past full scale have passed no converter.
    unbounded |= size > 1.01f;
    atRail += size >= RAIL ? 1 : 0;
    offGrid += isStep(i * 128) || isStep(i * 127) ? 0 : 1;
    sumI += i;
    sumQ += q;
    squares += i * i + q * q;
    seen++;
  }

  private static boolean isStep(float value) {
    return Math.abs(value - Math.rint(value)) < 1e-3;
  }
}
