package dev.lockstep.dsp;

/** Planar complex samples: one array for I and one for Q. Full scale is ±1. */
public final class IqBuffer {
  private final float[] i;
  private final float[] q;

  /** Makes a buffer of {@code length} zeros. */
  public IqBuffer(int length) {
    this(new float[length], new float[length]);
  }

  /** Wraps two arrays of equal length without copying them. */
  public IqBuffer(float[] i, float[] q) {
    if (i.length != q.length) {
      throw new IllegalArgumentException("I has " + i.length + " samples but Q has " + q.length);
    }
    this.i = i;
    this.q = q;
  }

  /** Returns the in-phase array itself. */
  public float[] i() {
    return i;
  }

  /** Returns the quadrature array itself. */
  public float[] q() {
    return q;
  }

  /** Returns the number of samples. */
  public int length() {
    return i.length;
  }

  /** Copies {@code count} samples to {@code target}, which may be this buffer. */
  public void copyTo(int offset, IqBuffer target, int targetOffset, int count) {
    System.arraycopy(i, offset, target.i, targetOffset, count);
    System.arraycopy(q, offset, target.q, targetOffset, count);
  }

  /** Sets {@code count} samples to zero. */
  public void clear(int offset, int count) {
    Zeros.fill(i, offset, count);
    Zeros.fill(q, offset, count);
  }
}
