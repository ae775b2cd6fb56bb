package dev.lockstep.dsp;

/**
 * A transform whose length is a power of two, arranged so that no vector needs a shuffle.
 *
 * <p>The samples are read as a matrix. All its columns are transformed side by side, each element
 * is turned, the matrix is transposed, and its columns are transformed again (Bailey's four steps).
 * The column transforms are Stockham's, which leave their output in order.
 */
final class PlanarFft implements Transform {
  /** Shorter ones have too few columns to gain much, and longer ones overflow the cache. */
  private static final int SHORTEST = 1024;

  private static final int LONGEST = 65_536;

  private final int length;
  private final int rows;
  private final int columns;

  /** e^(−j·2π·n / rows). There are at least as many rows as columns. */
  private final IqBuffer roots;

  /** e^(−j·2π·row·column / length), for each element. */
  private final IqBuffer turns;

  private IqBuffer present;
  private IqBuffer spare;

  PlanarFft(int length) {
    this.length = length;
    columns = 1 << (Integer.numberOfTrailingZeros(length) / 2);
    rows = length / columns;
    present = new IqBuffer(length);
    spare = new IqBuffer(length);
    tabulate(spare);
    roots = new IqBuffer(rows);
    turns = new IqBuffer(length);
    for (int row = 0; row < rows; row++) {
      spare.copyTo(row * columns, roots, row, 1);
      for (int column = 0; column < columns; column++) {
        turns.i()[row * columns + column] = spare.i()[row * column];
        turns.q()[row * columns + column] = spare.q()[row * column];
      }
    }
  }

  static boolean suits(int length) {
    return Integer.bitCount(length) == 1 && length >= SHORTEST && length <= LONGEST;
  }

  @Override
  public void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    transform(in.i(), in.q(), inOffset, 1, out.i(), out.q(), outOffset);
  }

  /** Exchanging I and Q on the way in and out reverses the direction. */
  @Override
  public void inverse(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    transform(in.q(), in.i(), inOffset, 1f / length, out.q(), out.i(), outOffset);
  }

  private void transform(
      float[] xi, float[] xq, int xOffset, float scale, float[] yi, float[] yq, int yOffset) {
    System.arraycopy(xi, xOffset, present.i(), 0, length);
    System.arraycopy(xq, xOffset, present.q(), 0, length);
    transformColumns(columns);
    Samples.multiply(present, 0, turns, 0, present, 0, length);
    transpose(present.i(), spare.i());
    transpose(present.q(), spare.q());
    exchange();
    transformColumns(rows);
    Samples.scale(present.i(), 0, scale, yi, yOffset, length);
    Samples.scale(present.q(), 0, scale, yq, yOffset, length);
  }

  /** Transforms the columns of a matrix that is {@code width} wide. */
  private void transformColumns(int width) {
    int stride = width;
    for (; 4 * stride <= length; stride *= 4) {
      int shift = Integer.numberOfTrailingZeros(stride);
      if (Kernel.RADIX_4.takesVectors(length)) {
        VectorFft.radix4(present, spare, length / 4, shift, roots, stride / columns);
      } else {
        radix4(present, spare, length / 4, stride, roots, stride / columns);
      }
      exchange();
    }
    if (stride < length) {
      radix2(present.i(), length / 2);
      radix2(present.q(), length / 2);
    }
  }

  /** One step of Stockham's method. The roots of butterfly group p are p, 2p and 3p steps on. */
  private static void radix4(
      IqBuffer x, IqBuffer y, int quarter, int stride, IqBuffer roots, int step) {
    float[] xi = x.i();
    float[] xq = x.q();
    float[] yi = y.i();
    float[] yq = y.q();
    for (int first = 0, root = 0; first < quarter; first += stride, root += step) {
      float cos1 = roots.i()[root];
      float sin1 = roots.q()[root];
      float cos2 = roots.i()[2 * root];
      float sin2 = roots.q()[2 * root];
      float cos3 = roots.i()[3 * root];
      float sin3 = roots.q()[3 * root];
      for (int n = first; n < first + stride; n++) {
        float evenSumI = xi[n] + xi[n + 2 * quarter];
        float evenSumQ = xq[n] + xq[n + 2 * quarter];
        float evenGapI = xi[n] - xi[n + 2 * quarter];
        float evenGapQ = xq[n] - xq[n + 2 * quarter];
        float oddSumI = xi[n + quarter] + xi[n + 3 * quarter];
        float oddSumQ = xq[n + quarter] + xq[n + 3 * quarter];
        float oddGapI = xi[n + quarter] - xi[n + 3 * quarter];
        float oddGapQ = xq[n + quarter] - xq[n + 3 * quarter];
        int to = n + 3 * first;
        yi[to] = evenSumI + oddSumI;
        yq[to] = evenSumQ + oddSumQ;
        float i = evenGapI + oddGapQ;
        float q = evenGapQ - oddGapI;
        yi[to + stride] = i * cos1 - q * sin1;
        yq[to + stride] = i * sin1 + q * cos1;
        i = evenSumI - oddSumI;
        q = evenSumQ - oddSumQ;
        yi[to + 2 * stride] = i * cos2 - q * sin2;
        yq[to + 2 * stride] = i * sin2 + q * cos2;
        i = evenGapI - oddGapQ;
        q = evenGapQ + oddGapI;
        yi[to + 3 * stride] = i * cos3 - q * sin3;
        yq[to + 3 * stride] = i * sin3 + q * cos3;
      }
    }
  }

  /** The last step of an odd power of two, which needs no roots and works in place. */
  private static void radix2(float[] x, int half) {
    int n = Kernel.RADIX_2.takesVectors(half) ? VectorFft.radix2(x, half) : 0;
    for (; n < half; n++) {
      float low = x[n];
      float high = x[n + half];
      x[n] = low + high;
      x[n + half] = low - high;
    }
  }

  /** Goes in bands of four rows, so that each cache line is written in few visits. */
  private void transpose(float[] x, float[] y) {
    int width = columns;
    int height = rows;
    for (int row = 0; row < height; row += 4) {
      int from = row * width;
      for (int column = 0, to = row; column < width; column++, to += height) {
        y[to] = x[from + column];
        y[to + 1] = x[from + width + column];
        y[to + 2] = x[from + 2 * width + column];
        y[to + 3] = x[from + 3 * width + column];
      }
    }
  }

  private void exchange() {
    IqBuffer old = present;
    present = spare;
    spare = old;
  }

  /** Fills the table with one clockwise turn, from a quarter of its cosines. */
  private static void tabulate(IqBuffer table) {
    int length = table.length();
    int quarter = length / 4;
    float[] cos = table.i();
    for (int n = 0; n < quarter; n++) {
      cos[n] = (float) StrictMath.cos(2 * Math.PI * n / length);
      cos[(length - n) % length] = cos[n];
      cos[2 * quarter - n] = -cos[n];
      cos[2 * quarter + n] = -cos[n];
    }
    System.arraycopy(cos, quarter, table.q(), 0, length - quarter);
    System.arraycopy(cos, 0, table.q(), length - quarter, quarter);
  }
}
