package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import java.util.HashMap;
import java.util.Map;

/**
 * One transmitter's pilot: its own tones, with pseudo-random phases. Pilots stay orthogonal
 * whatever their delays, within the margin. The phases change from frame to frame, so that a stream
 * which slips by whole frames is not taken to be in step.
 */
public final class PilotCode {
  private static final int VARIANTS = 13;
  private static final long SEED = 0x70696c6f74L;
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;
  private static final double PEAK_POWER = 3.99 * PilotShape.RMS * PilotShape.RMS;

  /**
   * Clipping well below the limit brings the peaks under it in a few rounds. A few widely scattered
   * tones may keep a peak just past full scale, whose loss is 35 dB or more below the pilot.
   */
  private static final double CLIP_LEVEL = 1.3 * PilotShape.RMS;

  private static final int CLIPPING_ROUNDS = 6;

  private static final double MAX_CLIPPED_SHARE = Math.pow(10, -3.5);
  private static final int MAX_REDRAWS = 16;

  /** A large array's long pilots are not all kept. */
  private static final int MAX_KEPT_SAMPLES = 1 << 16;

  private final PilotShape shape;
  private final int[] bins;
  private final Fft fft;
  private final IqBuffer period;
  private final IqBuffer[] variants = new IqBuffer[VARIANTS];

  /**
   * The periods that have been sent, since a transform for each frame costs more than its samples.
   */
  private final Map<Integer, IqBuffer> sent = new HashMap<>();

  private int synthesised = -1;

  /** Makes the code of one transmitter. */
  public PilotCode(PilotShape shape, int transmitter) {
    this(shape, transmitter, new Fft(shape.periodSamples()), new IqBuffer(shape.periodSamples()));
  }

  /** Makes a code that shares its working space, and so must not {@link #render}. */
  PilotCode(PilotShape shape, int transmitter, Fft fft, IqBuffer period) {
    this.shape = shape;
    this.fft = fft;
    this.period = period;
    bins = shape.bins(transmitter);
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
  }

  /** Writes a frame's burst from its sample {@code start}, continuing cyclically past its ends. */
  public void render(long frame, int start, IqBuffer out, int offset, int count) {
    IqBuffer samples = periodOf(variant(frame));
    for (int done = 0; done < count; ) {
      int at = Math.floorMod(start + done - shape.marginSamples(), samples.length());
      int run = Math.min(count - done, samples.length() - at);
      samples.copyTo(at, out, offset + done, run);
      done += run;
    }
  }

  private IqBuffer periodOf(int variant) {
    IqBuffer kept = sent.get(variant);
    if (kept == null && variant != synthesised) {
      synthesise(variants[variant]);
      synthesised = variant;
      if (VARIANTS * period.length() <= MAX_KEPT_SAMPLES) {
        sent.put(variant, new IqBuffer(period.i().clone(), period.q().clone()));
      }
    }
    return kept == null ? period : kept;
  }

  /** Returns a tone's frequency, in cycles a sample. */
  double frequency(int tone) {
    return (double) bins[tone] / period.length();
  }

  /** Divides a period's spectrum by what was sent, which leaves the channel at each tone. */
  void divide(IqBuffer spectrum, long frame, IqBuffer channel) {
    IqBuffer tones = variants[variant(frame)];
    float scale = (float) (1 / toneSize(shape));
    for (int tone = 0; tone < bins.length; tone++) {
      int bin = Math.floorMod(bins[tone], spectrum.length());
      float i = spectrum.i()[bin] * scale;
      float q = spectrum.q()[bin] * scale;
      channel.i()[tone] = i * tones.i()[tone] + q * tones.q()[tone];
      channel.q()[tone] = q * tones.i()[tone] - i * tones.q()[tone];
    }
  }

  /** Returns the size of one tone in the Fourier transform of one period. */
  static double toneSize(PilotShape shape) {
    return PilotShape.RMS * shape.periodSamples() / Math.sqrt(shape.tones());
  }

  /** Returns which set of tones a frame has. */
  private int variant(long frame) {
    if (!shape.scattered()) {
      return Math.floorMod(frame, VARIANTS);
    }
    // Neighbours differ, and the order never repeats, so no slip looks right for long.
    long mixed = frame * GOLDEN;
    int draw = (int) (((mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN) >>> 40) % (VARIANTS / 2);
    return 2 * draw + Math.floorMod(frame, 2);
  }

  private void synthesise(IqBuffer tones) {
    period.clear(0, period.length());
    for (int tone = 0; tone < tones.length(); tone++) {
      tones.copyTo(tone, period, Math.floorMod(bins[tone], period.length()), 1);
    }
    fft.inverse(period, 0, period, 0);
    Samples.scale(period, 0, toneSize(shape), 0, period, 0, period.length());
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
