package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.ConvolutionalCode;

/**
 * Turns a packet into QPSK symbols: whitening, the convolutional code and interleaving. A symbol is
 * a byte whose bit 1 is set if I is negative, and bit 0 if Q is. Not thread-safe.
 */
public final class PacketCode {
  static final int PREAMBLE_SYMBOLS = 127;
  static final int CODED_BITS = ConvolutionalCode.codedBits(Packet.BYTES);
  static final int BODY_SYMBOLS = CODED_BITS / 2;

  /** The symbols of a packet on the air, with its preamble. */
  public static final int SYMBOLS = PREAMBLE_SYMBOLS + BODY_SYMBOLS;

  /** Near the golden section of the coded bits, so a burst of any length is spread evenly. */
  private static final int INTERLEAVER_STEP = 3233;

  private static final byte[] PREAMBLE = shiftRegister(7, PREAMBLE_SYMBOLS);
  private static final byte[] WHITENING = packed(shiftRegister(15, Byte.SIZE * Packet.BYTES));

  private final byte[] whitened = new byte[Packet.BYTES];
  private final byte[] coded = new byte[CODED_BITS];
  private final byte[] interleaved = new byte[CODED_BITS];

  /** Returns the sign that both parts of preamble symbol k have. */
  static int preambleSign(int k) {
    return 1 - 2 * PREAMBLE[k];
  }

  /** Returns the symbols of a packet whose body is yet to be filled in. */
  static byte[] newSymbols() {
    byte[] symbols = new byte[SYMBOLS];
    for (int k = 0; k < PREAMBLE_SYMBOLS; k++) {
      symbols[k] = (byte) (3 * PREAMBLE[k]);
    }
    return symbols;
  }

  /** Writes the {@link #BODY_SYMBOLS} of a packet from {@code offset} on. */
  void encode(Packet packet, byte[] symbols, int offset) {
    whiten(packet.bytes, whitened);
    ConvolutionalCode.encode(whitened, coded);
    for (int n = 0, place = 0; n < CODED_BITS; n++, place = nextPlace(place)) {
      interleaved[place] = coded[n];
    }
    for (int k = 0; k < BODY_SYMBOLS; k++) {
      symbols[offset + k] = (byte) (interleaved[2 * k] << 1 | interleaved[2 * k + 1]);
    }
  }

  /** Puts soft bits from the order of the air into that of the code. */
  static void deinterleave(byte[] received, byte[] ordered) {
    for (int n = 0, place = 0; n < CODED_BITS; n++, place = nextPlace(place)) {
      ordered[n] = received[place];
    }
  }

  /** Whitens a packet's bytes, or undoes that. */
  static void whiten(byte[] from, byte[] to) {
    for (int n = 0; n < Packet.BYTES; n++) {
      to[n] = (byte) (from[n] ^ WHITENING[n]);
    }
  }

  private static int nextPlace(int place) {
    int next = place + INTERLEAVER_STEP - CODED_BITS;
    return next + (CODED_BITS & (next >> 31));
  }

  /** Returns b[n] = b[n − length + 1] + b[n − length] modulo 2, with ones before the start. */
  private static byte[] shiftRegister(int length, int count) {
    byte[] bits = new byte[count];
    int register = -1;
    for (int n = 0; n < count; n++) {
      bits[n] = (byte) (((register >> (length - 2)) ^ (register >> (length - 1))) & 1);
      register = register << 1 | bits[n];
    }
    return bits;
  }

  private static byte[] packed(byte[] bits) {
    byte[] bytes = new byte[bits.length / Byte.SIZE];
    for (int n = 0; n < bits.length; n++) {
      bytes[n / Byte.SIZE] = (byte) (bytes[n / Byte.SIZE] << 1 | bits[n]);
    }
    return bytes;
  }
}
