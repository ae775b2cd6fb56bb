package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The sets of tones that one transmitter's pilots take turns with. Each has pseudo-random phases,
 * adjusted so that the pilot's peaks are low.
 */
final class PilotTones {
  static final int VARIANTS = 13;

  private static final long SEED = 0x70696c6f74L;
  private static final double PEAK_POWER = 3.99 * PilotShape.RMS * PilotShape.RMS;

  /**
   * Clipping well below the limit brings the peaks under it in a few rounds. A few widely scattered
   * tones may keep a peak just past full scale, whose loss is 35 dB or more below the pilot.
   */
  private static final double CLIP_LEVEL = 1.3 * PilotShape.RMS;

  private static final int CLIPPING_ROUNDS = 6;
  private static final double MAX_CLIPPED_SHARE = Math.pow(10, -3.5);
  private static final int MAX_REDRAWS = 16;

  /**
   * Drawing takes hundreds of transforms, so both ends, and all runs of a study, share the result.
   */
  private static final Map<Key, IqBuffer[]> DRAWN = new ConcurrentHashMap<>();

  private static final int MAX_DRAWN = 8192;

  private record Key(PilotShape shape, int transmitter) {}

  private final PilotShape shape;
  private final int transmitter;
  private final int[] bins;
  private final Fft fft;
  private final IqBuffer period;

  /** Takes the working space, one period long. */
  PilotTones(PilotShape shape, int transmitter, Fft fft, IqBuffer period) {
    this.shape = shape;
    this.transmitter = transmitter;
    this.fft = fft;
    this.period = period;
    bins = shape.bins(transmitter);
  }

  /** Returns a tone's signed Fourier bin. */
  int bin(int tone) {
    return bins[tone];
  }

  /** Returns the sets, whose tones have magnitude 1. They must not be changed. */
  IqBuffer[] variants() {
    if (DRAWN.size() > MAX_DRAWN) {
      DRAWN.clear();
    }
    return DRAWN.computeIfAbsent(new Key(shape, transmitter), key -> draw());
  }

  private IqBuffer[] draw() {
    IqBuffer[] variants = new IqBuffer[VARIANTS];
    Waveform draws = Psk.QPSK.symbols(SEED + transmitter);
    long drawn = 0;
    for (int variant = 0; variant < VARIANTS; variant++) {
      IqBuffer tones = new IqBuffer(shape.tones());
      variants[variant] = tones;
      int redraws = 0;
      do {
        draws.render(drawn, tones, 0, shape.tones());
        drawn += shape.tones();
        synthesise(tones);
        for (int round = 0; shape.scattered() && round < CLIPPING_ROUNDS && peaks(); round++) {
          lowerPeaks(tones);
        }
      } while (shape.scattered() ? clipsTooMuch() && redraws++ < MAX_REDRAWS : peaks());
    }
    return variants;
  }

  /** Leaves one period of those tones in the working space. */
  void synthesise(IqBuffer tones) {
    period.clear(0, period.length());
    for (int tone = 0; tone < tones.length(); tone++) {
      tones.copyTo(tone, period, Math.floorMod(bins[tone], period.length()), 1);
    }
    fft.inverse(period, 0, period, 0);
    Samples.scale(period, 0, PilotCode.toneSize(shape), 0, period, 0, period.length());
  }

  /** Clips the period, and gives each tone the phase that it then has. */
  private void lowerPeaks(IqBuffer tones) {
    for (int n = 0; n < period.length(); n++) {
      float shrink = (float) Math.min(1, CLIP_LEVEL / Math.sqrt(power(n)));
      period.i()[n] *= shrink;
      period.q()[n] *= shrink;
    }
    fft.forward(period, 0, period, 0);
    for (int tone = 0; tone < tones.length(); tone++) {
      int bin = Math.floorMod(bins[tone], period.length());
      float size = (float) Math.sqrt(power(bin));
      tones.i()[tone] = period.i()[bin] / size;
      tones.q()[tone] = period.q()[bin] / size;
    }
    synthesise(tones);
  }

  private boolean clipsTooMuch() {
    double lost = 0;
    for (int n = 0; n < period.length(); n++) {
      lost += power(n) > 1 ? Math.pow(Math.sqrt(power(n)) - 1, 2) : 0;
    }
    // A peak in the cyclic margins is sent twice.
    return 2 * lost > MAX_CLIPPED_SHARE * shape.energy();
  }

  private boolean peaks() {
    for (int n = 0; n < period.length(); n++) {
      if (power(n) > PEAK_POWER) {
        return true;
      }
    }
    return false;
  }

  private float power(int n) {
    return period.i()[n] * period.i()[n] + period.q()[n] * period.q()[n];
  }
}
