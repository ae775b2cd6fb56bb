package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import org.apache.commons.math3.complex.Complex;

/**
 * Arithmetic on runs of samples. An output may be the very same run as an input, but must not
 * otherwise overlap one.
 */
public final class Samples {
  private static final ThreadLocal<double[]> LANES =
      ThreadLocal.withInitial(() -> new double[Simd.PAD]);

  private static final ThreadLocal<float[]> ROUGH_LANES =
      ThreadLocal.withInitial(() -> new float[Simd.PAD]);

  private Samples() {}

  /** Returns Σ|x|². */
  public static double energy(IqBuffer x, int offset, int count) {
    return dot(x.i(), offset, x.i(), offset, count) + dot(x.q(), offset, x.q(), offset, count);
  }

  /**
   * Returns Σ|x|² several times faster than {@link #energy}, by summing in single precision. For a
   * run of some thousand samples it is within 1e-6.
   */
  public static double roughEnergy(IqBuffer x, int offset, int count) {
    int whole = count & -Simd.PAD;
    float[] lanes = ROUGH_LANES.get();
    if (Kernel.SQUARES.takesVectors(whole)) {
      VectorArithmetic.squareLanes(x, offset, lanes, whole);
    } else {
      squareLanes(x, offset, lanes, whole);
    }
    double sum = whole == count ? 0 : energy(x, offset + whole, count - whole);
    for (int lane = 0; lane < Simd.PAD; lane += 4) {
      sum += (lanes[lane] + lanes[lane + 1]) + (lanes[lane + 2] + lanes[lane + 3]);
    }
    return sum;
  }

  private static void squareLanes(IqBuffer x, int offset, float[] lanes, int count) {
    for (int lane = 0; lane < Simd.PAD; lane++) {
      float sum = 0;
      for (int n = offset + lane; n < offset + count; n += Simd.PAD) {
        sum += x.i()[n] * x.i()[n] + x.q()[n] * x.q()[n];
      }
      lanes[lane] = sum;
    }
  }

  /** Returns Σ x·conj(y). */
  public static Complex correlate(IqBuffer x, int xOffset, IqBuffer y, int yOffset, int count) {
    return new Complex(
        dot(x.i(), xOffset, y.i(), yOffset, count) + dot(x.q(), xOffset, y.q(), yOffset, count),
        dot(x.q(), xOffset, y.i(), yOffset, count) - dot(x.i(), xOffset, y.q(), yOffset, count));
  }

  /** Returns Σ x·y of real samples. */
  public static double dot(float[] x, int xOffset, float[] y, int yOffset, int count) {
    int whole = Math.max(0, count - Simd.PAD / 2) & -Simd.PAD;
    double sum = 0;
    if (whole > 0) {
      double[] lanes = LANES.get();
      if (Kernel.DOT.takesVectors(whole)) {
        VectorArithmetic.dotLanes(x, xOffset, y, yOffset, lanes, whole);
      } else {
        dotLanes(x, xOffset, y, yOffset, lanes, whole);
      }
      for (double lane : lanes) {
        sum += lane;
      }
    }
    for (int n = whole; n < count; n++) {
      sum += (double) x[xOffset + n] * y[yOffset + n];
    }
    return sum;
  }

  /** Sums every sixteenth product apart, so that the order is the same for any vector width. */
  static void dotLanes(float[] x, int xOffset, float[] y, int yOffset, double[] lanes, int count) {
    for (int lane = 0; lane < Simd.PAD; lane += 4) {
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int n = lane; n < count; n += Simd.PAD) {
        first += (double) x[xOffset + n] * y[yOffset + n];
        second += (double) x[xOffset + n + 1] * y[yOffset + n + 1];
        third += (double) x[xOffset + n + 2] * y[yOffset + n + 2];
        fourth += (double) x[xOffset + n + 3] * y[yOffset + n + 3];
      }
      lanes[lane] = first;
      lanes[lane + 1] = second;
      lanes[lane + 2] = third;
      lanes[lane + 3] = fourth;
    }
  }

  /** Computes y += (re + j·im)·x. */
  public static void addScaled(
      IqBuffer x, int xOffset, double re, double im, IqBuffer y, int yOffset, int count) {
    float a = (float) re;
    float b = (float) im;
    int n =
        Kernel.ADD_SCALED.takesVectors(count)
            ? VectorArithmetic.addScaled(x, xOffset, a, b, y, yOffset, count)
            : 0;
    for (; n < count; n++) {
      float i = x.i()[xOffset + n];
      float q = x.q()[xOffset + n];
      y.i()[yOffset + n] += i * a - q * b;
      y.q()[yOffset + n] += i * b + q * a;
    }
  }

  /** Computes y = (re + j·im)·x. */
  public static void scale(
      IqBuffer x, int xOffset, double re, double im, IqBuffer y, int yOffset, int count) {
    float a = (float) re;
    float b = (float) im;
    int n = 0;
    if (x.equals(y) && xOffset == yOffset) {
      n =
          Kernel.SCALE_IN_PLACE.takesVectors(count)
              ? VectorArithmetic.scaleInPlace(x, xOffset, a, b, count)
              : 0;
    } else if (Kernel.SCALE.takesVectors(count)) {
      n = VectorArithmetic.scale(x, xOffset, a, b, y, yOffset, count);
    }
    for (; n < count; n++) {
      float i = x.i()[xOffset + n];
      float q = x.q()[xOffset + n];
      y.i()[yOffset + n] = Fused.fma(q, -b, i * a);
      y.q()[yOffset + n] = Fused.fma(q, a, i * b);
    }
  }

  /** Computes y = e^(j·radians)·x. The phasor is within 5e-7, and exact for 0. */
  public static void rotate(
      IqBuffer x, int xOffset, double radians, IqBuffer y, int yOffset, int count) {
    double turns = radians / (2 * Math.PI);
    int phase = (int) Math.round((turns - Math.rint(turns)) * 0x1p32);
    if (phase == 0) {
      x.copyTo(xOffset, y, yOffset, count);
    } else {
      scale(x, xOffset, Phasors.cos(phase), Phasors.sin(phase), y, yOffset, count);
    }
  }

  /** Computes y = gain·x of real samples. */
  public static void scale(float[] x, int xOffset, double gain, float[] y, int yOffset, int count) {
    float a = (float) gain;
    int n =
        Kernel.SCALE_REAL.takesVectors(count)
            ? VectorArithmetic.scale(x, xOffset, a, y, yOffset, count)
            : 0;
    for (; n < count; n++) {
      y[yOffset + n] = x[xOffset + n] * a;
    }
  }

  /** Computes z = x + y. */
  public static void add(
      IqBuffer x, int xOffset, IqBuffer y, int yOffset, IqBuffer z, int zOffset, int count) {
    add(x.i(), xOffset, y.i(), yOffset, z.i(), zOffset, count);
    add(x.q(), xOffset, y.q(), yOffset, z.q(), zOffset, count);
  }

  /** Computes z = x + y of real samples. */
  public static void add(
      float[] x, int xOffset, float[] y, int yOffset, float[] z, int zOffset, int count) {
    int n =
        Kernel.ADD.takesVectors(count)
            ? VectorArithmetic.add(x, xOffset, y, yOffset, z, zOffset, count)
            : 0;
    for (; n < count; n++) {
      z[zOffset + n] = x[xOffset + n] + y[yOffset + n];
    }
  }

  /** Computes z = x·y. */
  public static void multiply(
      IqBuffer x, int xOffset, IqBuffer y, int yOffset, IqBuffer z, int zOffset, int count) {
    int n =
        Kernel.MULTIPLY.takesVectors(count)
            ? VectorArithmetic.multiply(x, xOffset, y, yOffset, z, zOffset, count)
            : 0;
    for (; n < count; n++) {
      float i = x.i()[xOffset + n];
      float q = x.q()[xOffset + n];
      float a = y.i()[yOffset + n];
      float b = y.q()[yOffset + n];
      z.i()[zOffset + n] = i * a - q * b;
      z.q()[zOffset + n] = i * b + q * a;
    }
  }

  /** Computes z = x·y of real samples. */
  public static void multiply(
      float[] x, int xOffset, float[] y, int yOffset, float[] z, int zOffset, int count) {
    int n =
        Kernel.MULTIPLY_REAL.takesVectors(count)
            ? VectorArithmetic.multiplyReal(x, xOffset, y, yOffset, z, zOffset, count)
            : 0;
    for (; n < count; n++) {
      z[zOffset + n] = x[xOffset + n] * y[yOffset + n];
    }
  }

  /** Computes y = |x|². */
  public static void magnitudeSquared(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    int n =
        Kernel.MAGNITUDE_SQUARED.takesVectors(count)
            ? VectorArithmetic.magnitudeSquared(x, xOffset, y, yOffset, count)
            : 0;
    for (; n < count; n++) {
      float i = x.i()[xOffset + n];
      float q = x.q()[xOffset + n];
      y[yOffset + n] = i * i + q * q;
    }
  }

  /** Computes y = |x|. */
  public static void magnitude(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    magnitudeSquared(x, xOffset, y, yOffset, count);
    int n =
        Kernel.SQUARE_ROOT.takesVectors(count) ? VectorArithmetic.squareRoot(y, yOffset, count) : 0;
    for (; n < count; n++) {
      y[yOffset + n] = (float) Math.sqrt(y[yOffset + n]);
    }
  }

  /** Computes y = arg x, from −π to π and within 1e-6 rad. The angle of 0 is 0. */
  public static void angle(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    Angles.of(x, xOffset, y, yOffset, count);
  }
}
