package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * Correlates with a known pattern p of length L: y[n] = Σ x[n − L + 1 + k]·conj p[k]. A match peaks
 * at the pattern's last sample. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(new Correlator(preamble))}
 */
public final class Correlator extends SyncBlock<IqBuffer, IqBuffer> {
  private static final int CHUNK = 2048;

  private final FirFilter realPart;
  private final FirFilter imaginaryPart;
  private final IqBuffer scratch = new IqBuffer(CHUNK);

  /** Takes the pattern, of 1 to 2²⁰ samples. */
  public Correlator(IqBuffer pattern) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    realPart = matched(pattern.i());
    imaginaryPart = matched(pattern.q());
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    realPart.process(x, from, y, to, count);
    for (int done = 0; done < count; done += CHUNK) {
      int run = Math.min(CHUNK, count - done);
      imaginaryPart.process(x, from + done, scratch, 0, run);
      Samples.addScaled(scratch, 0, 0, -1, y, to + done, run);
    }
  }

  private static FirFilter matched(float[] pattern) {
    float[] taps = new float[pattern.length];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = pattern[taps.length - 1 - k];
    }
    return SettingChecks.made(() -> new FirFilter(taps, 1));
  }
}
