package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * One transmitter's pilot: its own tones, with pseudo-random phases. Pilots stay orthogonal
 * whatever their delays, within the margin. The phases change from frame to frame, so that a stream
 * which slips by whole frames is not taken to be in step.
 */
public final class PilotCode {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** A large array's long pilots are not all kept. */
  private static final int MAX_KEPT_SAMPLES = 1 << 16;

  private final PilotShape shape;
  private final PilotTones tones;
  private final IqBuffer period;
  private final IqBuffer[] variants;

  /**
   * The periods that have been sent, since a transform for each frame costs more than its samples.
   */
  private final Map<Integer, IqBuffer> periods = new HashMap<>();

  private int synthesised = -1;

  /** Makes the code of one transmitter. */
  public PilotCode(PilotShape shape, int transmitter) {
    this(shape, transmitter, new Fft(shape.periodSamples()), new IqBuffer(shape.periodSamples()));
  }

  /** Makes a code that shares its working space, and so must not {@link #render}. */
  PilotCode(PilotShape shape, int transmitter, Fft fft, IqBuffer period) {
    this.shape = shape;
    this.period = period;
    tones = new PilotTones(shape, transmitter, fft, period);
    variants = tones.variants();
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
    IqBuffer kept = periods.get(variant);
    if (kept == null && variant != synthesised) {
      tones.synthesise(variants[variant]);
      synthesised = variant;
      if (variants.length * period.length() <= MAX_KEPT_SAMPLES) {
        periods.put(variant, new IqBuffer(period.i().clone(), period.q().clone()));
      }
    }
    return kept == null ? period : kept;
  }

  /** Returns a tone's frequency, in cycles a sample. */
  double frequency(int tone) {
    return (double) tones.bin(tone) / period.length();
  }

  /** Divides a period's spectrum by what was sent, which leaves the channel at each tone. */
  void divide(IqBuffer spectrum, long frame, IqBuffer channel) {
    IqBuffer sent = variants[variant(frame)];
    float scale = (float) (1 / toneSize(shape));
    for (int tone = 0; tone < shape.tones(); tone++) {
      int bin = Math.floorMod(tones.bin(tone), spectrum.length());
      float i = spectrum.i()[bin] * scale;
      float q = spectrum.q()[bin] * scale;
      channel.i()[tone] = i * sent.i()[tone] + q * sent.q()[tone];
      channel.q()[tone] = q * sent.i()[tone] - i * sent.q()[tone];
    }
  }

  /** Returns the size of one tone in the Fourier transform of one period. */
  static double toneSize(PilotShape shape) {
    return PilotShape.RMS * shape.periodSamples() / Math.sqrt(shape.tones());
  }

  /** Returns which set of tones a frame has. */
  private int variant(long frame) {
    if (!shape.scattered()) {
      return Math.floorMod(frame, variants.length);
    }
    // Neighbours differ, and the order never repeats, so no slip looks right for long.
    long mixed = frame * GOLDEN;
    int draw = (int) (((mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN) >>> 40) % (variants.length / 2);
    return 2 * draw + Math.floorMod(frame, 2);
  }
}
