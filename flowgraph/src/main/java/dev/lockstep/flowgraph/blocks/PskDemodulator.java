package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.dsp.internal.CostasLoop;
import dev.lockstep.dsp.internal.SymbolClock;
import dev.lockstep.flowgraph.StreamType;
import org.jspecify.annotations.Nullable;

/**
 * Turns PSK at any level into symbols, one a byte: a matched filter, {@link TimingRecovery}, {@link
 * CarrierRecovery} and a decision. It locks within some hundreds of symbols, to a carrier that is
 * up to 1% of the symbol rate off. Without the differential code, the symbols may come out turned.
 * Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new PskDemodulator(Psk.QPSK, 250e3, 0.35, true))}
 */
public final class PskDemodulator extends BatchBlock<IqBuffer, byte[]> {
  private static final double TIMING_BANDWIDTH = 0.01;
  private static final double CARRIER_BANDWIDTH = 0.03;

  private final Psk modulation;
  private final double symbolRateHz;
  private final double rolloff;
  private final @Nullable DifferentialCode code;
  private final SymbolClock clock;
  private final CostasLoop carrier;
  private final IqBuffer filtered = new IqBuffer(SymbolClock.CHUNK);
  private final IqBuffer symbols = new IqBuffer(SymbolClock.CHUNK);
  private FirFilter matched = new FirFilter(new float[1], 1);

  /** How many zeros have yet to push the last symbols through the filter. */
  private int tail;

  /** Takes the modulator's settings. The symbol rate is at most half the sample rate. */
  public PskDemodulator(Psk modulation, double symbolRateHz, double rolloff, boolean differential) {
    super(StreamType.COMPLEX, StreamType.BYTE);
    this.modulation = modulation;
    this.symbolRateHz = symbolRateHz;
    this.rolloff = rolloff;
    code = differential ? new DifferentialCode(modulation) : null;
    clock = SettingChecks.made(() -> new SymbolClock(rolloff, TIMING_BANDWIDTH));
    carrier = new CostasLoop(modulation, CARRIER_BANDWIDTH);
    out.sampleRate(symbolRateHz);
    batch = new byte[SymbolClock.CHUNK];
  }

  @Override
  public void prepare() {
    double period =
        1 / SettingChecks.perSample("the symbol rate", symbolRateHz, in.sampleRate(), 0.5);
    float[] taps =
        SettingChecks.made(
            () -> Taps.rootRaisedCosine(period, rolloff, Waveforms.PULSE_SPAN_SYMBOLS));
    int decimation = Math.max(1, (int) (period / 4));
    matched = new FirFilter(taps, decimation);
    clock.setPeriod(period / decimation);
    tail = taps.length / 2;
    out.mapTags(sample -> Math.round(((double) sample + taps.length / 2.0) / period));
  }

  @Override
  int nextBatch() {
    int made = 0;
    if (!drained()) {
      int count = Math.min(in.available(), SymbolClock.CHUNK);
      made = sample(in.buffer(), in.offset(), count);
      in.consume(count);
      return decide(made);
    }
    while (made == 0 && tail > 0) {
      int count = Math.min(tail, SymbolClock.CHUNK);
      filtered.clear(0, count);
      made = sample(filtered, 0, count);
      tail -= count;
    }
    return decide(made > 0 ? made : clock.flush(symbols));
  }

  private int sample(IqBuffer x, int from, int count) {
    return clock.process(filtered, 0, matched.process(x, from, filtered, 0, count), symbols);
  }

  private int decide(int count) {
    carrier.process(symbols, 0, symbols, 0, count);
    for (int n = 0; n < count; n++) {
      int bits = modulation.decide(symbols.i()[n], symbols.q()[n]);
      batch[n] = (byte) (code == null ? bits : code.decode(bits));
    }
    return count;
  }
}
