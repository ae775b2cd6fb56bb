package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Taps;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a pilot that has moved within its frame, as it does when a stream slips. Its carrier is
 * still known, so one correlation over the frame is enough, where a beacon needs hundreds.
 */
public final class PilotFinder {
  /** With fewer tones, a pilot's side lobes are too near its peak. */
  private static final int MIN_TONES = 16;

  /** Longer frames are left to the beacon search. */
  private static final int MAX_TRANSFORM = 1 << 17;

  /**
   * A peak must stand this far above the mean of all lags, which noise does in under one search of
   * 500. A false find costs no more than a miss: both end in the search for a beacon.
   */
  private static final double OVER_NOISE = 18;

  /** And this far above the lags around it, which other transmitters' pilots seldom do. */
  private static final double OVER_NEIGHBOURS = 12;

  private final PilotShape shape;
  private final int decimation;
  private final float[] taps;
  private final Fft fft;
  private final IqBuffer spectrum;
  private final IqBuffer product;
  private final IqBuffer burst;
  private final float[] power;
  private final Map<Integer, PilotCode> codes = new HashMap<>();
  private FirFilter filter;
  private int filled;

  /**
   * Where a pilot was found.
   *
   * @param sample where its burst begins, counted from the first sample that was added
   * @param strength its peak over the noise
   */
  public record Find(double sample, double strength) {}

  /** Makes a finder for frames of one length. */
  public PilotFinder(PilotShape shape, long frameSamples) {
    this.shape = shape;
    decimation = decimation(shape);
    taps = Taps.lowPass(0.5 / decimation, 0.5 / decimation, 50);
    filter = new FirFilter(taps, decimation);
    fft = new Fft(2 * Integer.highestOneBit((int) ((frameSamples - 1) / decimation)));
    spectrum = new IqBuffer(fft.length());
    product = new IqBuffer(fft.length());
    burst = new IqBuffer(shape.samples() + taps.length);
    power = new float[fft.length()];
  }

  /** Returns whether pilots of this shape can be found in frames of this length. */
  public static boolean suits(PilotShape shape, long frameSamples) {
    return shape.tones() >= MIN_TONES && frameSamples / decimation(shape) <= MAX_TRANSFORM;
  }

  private static int decimation(PilotShape shape) {
    return Math.max(1, (int) (0.5 / shape.toneBand()));
  }

  /** Starts collecting a frame. */
  public void clear() {
    filter = new FirFilter(taps, decimation);
    filled = 0;
  }

  /** Adds the frame's next samples. */
  public void add(IqBuffer samples, int offset, int count) {
    filled += filter.process(samples, offset, spectrum, filled, count);
  }

  /** Ends the frame, so that it can be searched. */
  public void load() {
    spectrum.clear(filled, spectrum.length() - filled);
    fft.forward(spectrum, 0, spectrum, 0);
    Whitener.apply(spectrum, shape.toneBand() * decimation);
  }

  /** Looks for the pilot that a transmitter meant for a frame. */
  public @Nullable Find find(int transmitter, long frame) {
    correlate(codes.computeIfAbsent(transmitter, index -> new PilotCode(shape, index)), frame);
    int peak = 0;
    double total = 0;
    for (int lag = 0; lag < power.length; lag++) {
      total += power[lag];
      peak = power[lag] > power[peak] ? lag : peak;
    }
    int reach = shape.samples() / decimation / 2;
    double near = 0;
    for (int step = -reach; step < reach; step++) {
      near += powerAt(peak + step);
    }
    double strength = power[peak] * power.length / total;
    if (!(strength > OVER_NOISE && power[peak] > OVER_NEIGHBOURS * near / (2 * reach))) {
      return null;
    }
    double early = Math.sqrt(powerAt(peak - 1));
    double late = Math.sqrt(powerAt(peak + 1));
    double fraction = (late - early) / (2 * (2 * Math.sqrt(power[peak]) - early - late));
    return new Find((peak + fraction) * decimation, strength);
  }

  /** Returns how many samples apart two finds may be that cannot be told apart. */
  public int period() {
    return fft.length() * decimation;
  }

  private void correlate(PilotCode code, long frame) {
    burst.clear(0, burst.length());
    code.render(frame, 0, burst, 0, shape.samples());
    product.clear(0, product.length());
    new FirFilter(taps, decimation).process(burst, 0, product, 0, burst.length());
    fft.forward(product, 0, product, 0);
    Samples.scale(product.q(), 0, -1, product.q(), 0, product.length());
    Samples.multiply(spectrum, 0, product, 0, product, 0, product.length());
    fft.inverse(product, 0, product, 0);
    Samples.magnitudeSquared(product, 0, power, 0, power.length);
  }

  private double powerAt(int lag) {
    return power[Math.floorMod(lag, power.length)];
  }
}
