package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.flowgraph.Control;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import java.util.List;

/**
 * Rotates the carrier phase: y[n] = x[n]·e^(jθ). A new θ takes effect at the sample that it names.
 * Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new PhaseRotator(Math.PI / 2))}
 */
public final class PhaseRotator extends SyncBlock<IqBuffer, IqBuffer> {
  private final Oscillator oscillator = new Oscillator();
  private final Control phase = new Control("phase", oscillator::setPhase);

  /** Takes θ in radians. */
  public PhaseRotator(double phaseRadians) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    oscillator.setPhase(SettingChecks.finite("the phase", phaseRadians));
  }

  /** Returns θ, in radians. */
  public Control phase() {
    return phase;
  }

  @Override
  public List<Control> controls() {
    return List.of(phase);
  }

  @Override
  protected boolean worksInPlace() {
    return true;
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    oscillator.rotate(x, from, y, to, count);
  }
}
