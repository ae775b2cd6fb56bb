package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.dsp.IqBuffer;

/** The mean and the peak of a stream, and how many of its samples reach full scale. */
public final class SampleStatistics {
  private final float fullScale;
  private double sumI;
  private double sumQ;
  private float peak;
  private long clipped;
  private long taken;

  SampleStatistics(float fullScale) {
    this.fullScale = fullScale;
  }

  /** Returns the mean of I. */
  public double dcI() {
    return sumI / (double) taken;
  }

  /** Returns the mean of Q. */
  public double dcQ() {
    return sumQ / (double) taken;
  }

  /** Returns the power of the mean. */
  public double dcPower() {
    return dcI() * dcI() + dcQ() * dcQ();
  }

  /** Returns the largest |I| or |Q|. */
  public double peak() {
    return peak;
  }

  /** Returns the number of samples whose I or Q is at full scale, or beyond. */
  public long clipped() {
    return clipped;
  }

  void add(IqBuffer samples, int count) {
    float[] i = samples.i();
    float[] q = samples.q();
    double addedI = 0;
    double addedQ = 0;
    // The bits of finite sizes sort as the sizes do, and integers compare without a branch.
    int limit = Float.floatToRawIntBits(fullScale);
    int largest = Float.floatToRawIntBits(peak);
    int below = 0;
    for (int n = 0; n < count; n++) {
      addedI += i[n];
      addedQ += q[n];
      int size = Math.max(sizeBits(i[n]), sizeBits(q[n]));
      largest = Math.max(largest, size);
      below += (size - limit) >>> 31;
    }
    sumI += addedI;
    sumQ += addedQ;
    peak = Float.intBitsToFloat(largest);
    clipped += count - below;
    taken += count;
  }

  private static int sizeBits(float value) {
    return Float.floatToRawIntBits(value) & Integer.MAX_VALUE;
  }
}
