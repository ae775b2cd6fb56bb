package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * Removes the mean: y[n] = (1 + r) / 2·(x[n] − x[n − 1]) + r·y[n − 1], a first-order Butterworth
 * high-pass. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new DcBlocker<>(StreamType.COMPLEX, 100))}
 *
 * @param <B> the streams' buffer
 */
public final class DcBlocker<B> extends FirstOrderFilter<B> {
  private final double cutoffHz;

  /**
   * Takes the frequency at which half the power passes, above 0 and up to a quarter of the rate.
   */
  public DcBlocker(StreamType<B> type, double cutoffHz) {
    super(type);
    this.cutoffHz = SettingChecks.positive("the cutoff", cutoffHz);
  }

  @Override
  public void prepare() {
    double k =
        StrictMath.tan(
            Math.PI * SettingChecks.perSample("the cutoff", cutoffHz, in().sampleRate(), 0.25));
    setCoefficients(1 / (1 + k), -1 / (1 + k), (1 - k) / (1 + k));
  }
}
