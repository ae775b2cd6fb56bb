package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;

/**
 * One transmitter's pilot: its own comb of tones, with pseudo-random phases. Combs stay orthogonal
 * whatever their delays, within the margin. The phases change from frame to frame, so that a stream
 * which slips by whole frames is not taken to be in step.
 */
public final class PilotCode {
  private static final int VARIANTS = 13;
  private static final long SEED = 0x70696c6f74L;

  private final PilotShape shape;
  private final int transmitter;
  private final Fft fft;
  private final IqBuffer period;
  private final IqBuffer[] variants = new IqBuffer[VARIANTS];
  private long renderedFrame = Long.MIN_VALUE;

  /** Makes the code of one transmitter. */
  public PilotCode(PilotShape shape, int transmitter) {
    this(shape, transmitter, new Fft(shape.periodSamples()), new IqBuffer(shape.periodSamples()));
  }

  /** Makes a code that shares its working space, and so must not {@link #render}. */
  PilotCode(PilotShape shape, int transmitter, Fft fft, IqBuffer period) {
    this.shape = shape;
    this.transmitter = transmitter;
    this.fft = fft;
    this.period = period;
    Waveform draws = Psk.QPSK.symbols(SEED + transmitter);
    long drawn = 0;
    for (int variant = 0; variant < VARIANTS; variant++) {
      variants[variant] = new IqBuffer(shape.tones());
      do {
        draws.render(drawn, variants[variant], 0, shape.tones());
        drawn += shape.tones();
        synthesise(variants[variant]);
      } while (peaksTooHigh());
    }
  }

  /** Writes a frame's burst from its sample {@code start}, continuing cyclically past its ends. */
  public void render(long frame, int start, IqBuffer out, int offset, int count) {
    if (frame != renderedFrame) {
      synthesise(tones(frame));
      renderedFrame = frame;
    }
    for (int done = 0; done < count; ) {
      int at = Math.floorMod(start + done - shape.marginSamples(), period.length());
      int run = Math.min(count - done, period.length() - at);
      period.copyTo(at, out, offset + done, run);
      done += run;
    }
  }

  /** Returns the tones of a frame, each of magnitude 1. */
  IqBuffer tones(long frame) {
    return variants[Math.floorMod(frame, VARIANTS)];
  }

  /** Returns the size of one tone in the Fourier transform of one period. */
  static double toneSize(PilotShape shape) {
    return PilotShape.RMS * shape.periodSamples() / Math.sqrt(shape.tones());
  }

  private void synthesise(IqBuffer tones) {
    period.clear(0, period.length());
    for (int tone = 0; tone < tones.length(); tone++) {
      tones.copyTo(tone, period, Math.floorMod(shape.bin(transmitter, tone), period.length()), 1);
    }
    fft.inverse(period, 0, period, 0);
    Samples.scale(period, 0, toneSize(shape), 0, period, 0, period.length());
  }

  private boolean peaksTooHigh() {
    double limit = 3.99 * PilotShape.RMS * PilotShape.RMS;
    for (int n = 0; n < period.length(); n++) {
      if (period.i()[n] * period.i()[n] + period.q()[n] * period.q()[n] > limit) {
        return true;
      }
    }
    return false;
  }
}
