package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.StreamType;

/**
 * Undoes the treble boost of FM broadcasts: H(s) = 1 / (1 + s·τ), by the bilinear transform. Ports:
 * {@code in}, {@code out}.
 *
 * <p>{@code .through(new Deemphasis(75e-6))}
 */
public final class Deemphasis extends FirstOrderFilter<float[]> {
  private final double cornerHz;

  /** Takes τ in seconds: 75e-6 in the Americas and South Korea, 50e-6 elsewhere. */
  public Deemphasis(double timeConstantSeconds) {
    super(StreamType.REAL);
    cornerHz = 1 / (2 * Math.PI * SettingChecks.positive("the time constant", timeConstantSeconds));
  }

  @Override
  public void prepare() {
    double corner =
        SettingChecks.perSample("the corner frequency 1/(2π·τ)", cornerHz, in().sampleRate(), 0.49);
    double k = StrictMath.tan(Math.PI * corner);
    setCoefficients(k / (1 + k), k / (1 + k), (1 - k) / (1 + k));
  }
}
