package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.Psk;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;

/**
 * Makes seeded random symbols without end, one a byte: y[n] is {@link Psk#bits} of n. Port: {@code
 * out}.
 *
 * <p>{@code graph.from(new SymbolSource(Psk.QPSK, 250e3, 1))}
 */
public final class SymbolSource implements Source<byte[]> {
  private final Output<byte[]> out;
  private final Psk modulation;
  private final long seed;

  /** Takes the modulation, which sets the bits in a symbol, and the symbols a second. */
  public SymbolSource(Psk modulation, double symbolRateHz, long seed) {
    this.out = new Output<>("out", StreamType.BYTE).sampleRate(symbolRateHz);
    this.modulation = modulation;
    this.seed = seed;
  }

  @Override
  public Output<byte[]> out() {
    return out;
  }

  @Override
  public Status work() {
    for (int n = 0; n < out.space(); n++) {
      out.buffer()[out.offset() + n] = (byte) modulation.bits(seed, out.position() + n);
    }
    out.produce(out.space());
    return Status.OK;
  }
}
