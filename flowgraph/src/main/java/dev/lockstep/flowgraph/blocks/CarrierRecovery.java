package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.internal.CostasLoop;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Removes the carrier's phase and frequency from PSK symbols of power 1, with a Costas loop. It may
 * settle on any of the constellation's turns. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new CarrierRecovery(Psk.QPSK, 0.03))}
 */
public final class CarrierRecovery extends SyncBlock<IqBuffer, IqBuffer> {
  private final CostasLoop loop;

  /** Takes the loop bandwidth in radians a symbol, 0 to 0.5. */
  public CarrierRecovery(Psk modulation, double loopBandwidth) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    loop = SettingChecks.made(() -> new CostasLoop(modulation, loopBandwidth));
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    loop.process(x, from, y, to, count);
  }
}
