package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.Control;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import java.util.List;

/**
 * Multiplies by a constant: y[n] = g·x[n]. A new g takes effect at the sample that it names. Ports:
 * {@code in}, {@code out}.
 *
 * <p>{@code .through(Gain.of(StreamType.REAL, 0.5))}
 *
 * @param <B> the streams' buffer
 */
public final class Gain<B> extends SyncBlock<B, B> {
  private final double cos;
  private final double sin;
  private final int planes;
  private final Control gain = new Control("gain", this::set);
  private double factor;

  private Gain(StreamType<B> type, double factor, double phaseRadians) {
    super(type, type);
    planes = Planes.count(type);
    cos = StrictMath.cos(SettingChecks.finite("the phase", phaseRadians));
    sin = StrictMath.sin(phaseRadians);
    set(factor);
  }

  /** Returns a real gain, as a factor of amplitude, for a real or complex stream. */
  public static <B> Gain<B> of(StreamType<B> type, double factor) {
    return new Gain<>(type, factor, 0);
  }

  /** Returns the complex gain factor·e^(j·phase). */
  public static Gain<IqBuffer> complex(double factor, double phaseRadians) {
    return new Gain<>(StreamType.COMPLEX, factor, phaseRadians);
  }

  /** Returns the factor. The phase stays as it is. */
  public Control gain() {
    return gain;
  }

  @Override
  public List<Control> controls() {
    return List.of(gain);
  }

  @Override
  protected boolean worksInPlace() {
    return true;
  }

  @Override
  protected void process(B x, int from, B y, int to, int count) {
    if (sin != 0) {
      Samples.scale((IqBuffer) x, from, factor * cos, factor * sin, (IqBuffer) y, to, count);
      return;
    }
    for (int plane = 0; plane < planes; plane++) {
      Samples.scale(Planes.get(x, plane), from, factor, Planes.get(y, plane), to, count);
    }
  }

  private void set(double value) {
    factor = SettingChecks.finite("the gain", value);
  }
}
