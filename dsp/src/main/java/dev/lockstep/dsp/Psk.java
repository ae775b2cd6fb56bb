package dev.lockstep.dsp;

/** A phase-shift-keyed constellation of unit power. A bit of 0 is sent as plus, and 1 as minus. */
public enum Psk {
  /** One bit a symbol, on I. */
  BPSK(1),
  /** Two bits a symbol, Gray coded: bit 0 on I and bit 1 on Q. */
  QPSK(2);

  private static final float ROOT_HALF = (float) Math.sqrt(0.5);

  private final int bitsPerSymbol;

  Psk(int bitsPerSymbol) {
    this.bitsPerSymbol = bitsPerSymbol;
  }

  /** Returns 1 or 2. */
  public int bitsPerSymbol() {
    return bitsPerSymbol;
  }

  /** Returns the I of the point that carries {@code bits}. */
  public float i(int bits) {
    return (1 - 2 * (bits & 1)) * (bitsPerSymbol == 1 ? 1 : ROOT_HALF);
  }

  /** Returns the Q of the point that carries {@code bits}. */
  public float q(int bits) {
    return bitsPerSymbol == 1 ? 0 : (1 - (bits & 2)) * ROOT_HALF;
  }

  /** Returns the bits of the point nearest to i + j·q. */
  public int decide(double i, double q) {
    return (i < 0 ? 1 : 0) | (bitsPerSymbol == 2 && q < 0 ? 2 : 0);
  }

  /** Returns the bits of symbol {@code index} of {@link #symbols}. */
  public int bits(long seed, long index) {
    return (int) (SplitMix64.of(seed, index) >>> (Long.SIZE - bitsPerSymbol));
  }

  /** Returns endless seeded random symbols, one a sample, for {@link Waveforms#shaped}. */
  public Waveform symbols(long seed) {
    return (start, out, offset, count) -> {
      for (int n = 0; n < count; n++) {
        int bits = bits(seed, start + n);
        out.i()[offset + n] = i(bits);
        out.q()[offset + n] = q(bits);
      }
    };
  }
}
