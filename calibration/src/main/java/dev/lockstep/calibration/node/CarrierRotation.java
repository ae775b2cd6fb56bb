package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.flowgraph.Control;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import java.util.List;

/** Rotates phase and frequency in one pass: y[n] = x[n]·e^(j(θ + 2πf(n − n₀))) from sample n₀. */
final class CarrierRotation extends SyncBlock<IqBuffer, IqBuffer> {
  private final Oscillator oscillator = new Oscillator();
  private final Control phase = new Control("phase", oscillator::setPhase);
  private final Control frequency = new Control("frequency", oscillator::setFrequency);

  CarrierRotation() {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
  }

  /** Queues θ and f from a sample on. */
  void at(long sample, double phaseRad, double cyclesPerSample) {
    phase.at(sample, phaseRad);
    frequency.at(sample, cyclesPerSample);
  }

  @Override
  public List<Control> controls() {
    return List.of(phase, frequency);
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    oscillator.rotate(x, from, y, to, count);
  }
}
