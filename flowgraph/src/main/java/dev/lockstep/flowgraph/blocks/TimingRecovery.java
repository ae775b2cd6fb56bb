package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.internal.SymbolClock;
import dev.lockstep.flowgraph.StreamType;

/**
 * Finds the symbol clock in matched-filtered PSK, by Gardner's detector, and gives one sample a
 * symbol at a mean power of 1. It follows a clock that is up to 1% off. Ports: {@code in}, {@code
 * out}.
 *
 * <p>{@code .through(Fir.rootRaisedCosine(250e3, 0.35)).through(new TimingRecovery(250e3, 0.35,
 * 0.01))}
 */
public final class TimingRecovery extends BatchBlock<IqBuffer, IqBuffer> {
  private final SymbolClock clock;
  private final double symbolRateHz;

  /**
   * Makes the block.
   *
   * @param symbolRateHz at most half the sample rate
   * @param rolloff of the pulse, 0.05 to 1
   * @param loopBandwidth in radians a symbol, 0 to 0.5
   */
  public TimingRecovery(double symbolRateHz, double rolloff, double loopBandwidth) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    clock = SettingChecks.made(() -> new SymbolClock(rolloff, loopBandwidth));
    this.symbolRateHz = symbolRateHz;
    out.sampleRate(symbolRateHz);
    batch = new IqBuffer(SymbolClock.CHUNK);
  }

  @Override
  public void prepare() {
    clock.setPeriod(
        1 / SettingChecks.perSample("the symbol rate", symbolRateHz, in.sampleRate(), 0.5));
  }

  @Override
  int nextBatch() {
    int count = Math.min(in.available(), SymbolClock.CHUNK);
    int made =
        drained() ? clock.flush(batch) : clock.process(in.buffer(), in.offset(), count, batch);
    in.consume(count);
    return made;
  }
}
