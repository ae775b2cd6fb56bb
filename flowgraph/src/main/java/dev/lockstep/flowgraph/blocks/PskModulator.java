package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.StreamType;
import org.jspecify.annotations.Nullable;

/**
 * Sends each byte's low one or two bits as a PSK symbol with a root-raised-cosine pulse. The mean
 * power is 1, so turn it down before a radio. No pulse is cut off: symbol k peaks at symbol time k
 * + 8, and the stream ends 8 symbols after the last. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new PskModulator(Psk.QPSK, 8, 0.35, true))}
 */
public final class PskModulator extends GeneralBlock<byte[], IqBuffer> {
  private static final int LEAD = Waveforms.PULSE_SPAN_SYMBOLS / 2;

  private final Psk modulation;
  private final @Nullable DifferentialCode code;
  private final Resampler shaper;
  private final IqBuffer symbols = new IqBuffer(1024);
  private int sent;
  private int size = LEAD;
  private boolean trailing;

  /**
   * Makes a modulator.
   *
   * @param samplesPerSymbol 2 or more, whole or not
   * @param rolloff the excess bandwidth, 0 to 1
   * @param differential whether a symbol is the turn from the point before
   */
  public PskModulator(
      Psk modulation, double samplesPerSymbol, double rolloff, boolean differential) {
    super(StreamType.BYTE, StreamType.COMPLEX);
    this.modulation = modulation;
    code = differential ? new DifferentialCode(modulation) : null;
    shaper = SettingChecks.made(() -> Resampler.shaping(samplesPerSymbol, rolloff));
    out.ratio(samplesPerSymbol, 1)
        .mapTags(symbol -> Math.round((double) (symbol + LEAD) * samplesPerSymbol));
  }

  @Override
  public Status work() {
    int made = 0;
    int taken = 1;
    while (made == 0 && taken > 0) {
      if (sent == size) {
        refill();
      }
      taken = sent == size ? 0 : shaper.write(symbols, sent, size - sent);
      sent += taken;
      if (trailing && sent == size) {
        shaper.end();
      }
      made = shaper.read(out.buffer(), out.offset(), out.space());
    }
    out.produce(made);
    return Status.OK;
  }

  private void refill() {
    sent = 0;
    size = Math.min(in.available(), symbols.length());
    for (int n = 0; n < size; n++) {
      int bits = in.buffer()[in.offset() + n];
      bits = code == null ? bits : code.encode(bits);
      symbols.i()[n] = modulation.i(bits);
      symbols.q()[n] = modulation.q(bits);
    }
    in.consume(size);
    if (size == 0 && in.ended() && !trailing) {
      trailing = true;
      size = LEAD;
      symbols.clear(0, LEAD);
    }
  }
}
