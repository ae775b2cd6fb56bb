package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import org.apache.commons.math3.util.FastMath;

/**
 * Makes a carrier whose frequency is deviation·x[n]: y[n] = e^(j·2π·deviation·Σ x[k] / rate).
 * Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new FmModulator(75e3))}
 */
public final class FmModulator extends SyncBlock<float[], IqBuffer> {
  private final double deviationHz;
  private double cyclesPerUnit;
  private double turns;

  /** Takes the frequency offset for an input of 1, above 0 and up to half the sample rate. */
  public FmModulator(double deviationHz) {
    super(StreamType.REAL, StreamType.COMPLEX);
    this.deviationHz = SettingChecks.positive("the deviation", deviationHz);
  }

  @Override
  public void prepare() {
    cyclesPerUnit = SettingChecks.perSample("the deviation", deviationHz, in().sampleRate(), 0.5);
  }

  @Override
  protected void process(float[] x, int from, IqBuffer y, int to, int count) {
    for (int n = 0; n < count; n++) {
      turns += Float.isFinite(x[from + n]) ? cyclesPerUnit * x[from + n] : 0;
      turns -= Math.rint(turns);
      y.i()[to + n] = (float) FastMath.cos(2 * Math.PI * turns);
      y.q()[to + n] = (float) FastMath.sin(2 * Math.PI * turns);
    }
  }
}
