package dev.lockstep.dsp;

import java.util.Objects;

/** A way of storing complex samples as bytes: I then Q, little-endian. */
public enum SampleFormat {
  /** Signed 8-bit, x / 128: the HackRF's own. */
  CS8(2),
  /** Unsigned 8-bit, (x − 127.5) / 127.5: the RTL-SDR's own. */
  CU8(2),
  /** Signed 16-bit, x / 32768. */
  CS16(4),
  /** 32-bit floating point, as it is: GNU Radio's own. It never clips. */
  CF32(8);

  private final int bytesPerSample;

  SampleFormat(int bytesPerSample) {
    this.bytesPerSample = bytesPerSample;
  }

  /** Returns the size of one I and Q pair. */
  public int bytesPerSample() {
    return bytesPerSample;
  }

  /** Reads {@code count} samples that start at byte {@code byteOffset}. */
  public void decode(byte[] bytes, int byteOffset, IqBuffer out, int offset, int count) {
    Objects.checkFromIndexSize(byteOffset, (long) count * bytesPerSample, bytes.length);
    switch (this) {
      case CS8 -> Packing.decode8(Quantizer.SIGNED_8, bytes, byteOffset, out, offset, count);
      case CU8 -> Packing.decode8(Quantizer.UNSIGNED_8, bytes, byteOffset, out, offset, count);
      case CS16 -> Packing.decode16(bytes, byteOffset, out, offset, count);
      case CF32 -> Packing.decodeFloats(bytes, byteOffset, out, offset, count);
    }
  }

  /**
   * Writes {@code count} samples from byte {@code byteOffset} on. The integer formats round to the
   * nearest step, saturate, and write NaN as silence.
   *
   * @return how many values were clipped or NaN, counting I and Q apart
   */
  public int encode(IqBuffer in, int offset, byte[] bytes, int byteOffset, int count) {
    Objects.checkFromIndexSize(byteOffset, (long) count * bytesPerSample, bytes.length);
    return switch (this) {
      case CS8 -> Packing.encode(Quantizer.SIGNED_8, in, offset, bytes, byteOffset, count);
      case CU8 -> Packing.encode(Quantizer.UNSIGNED_8, in, offset, bytes, byteOffset, count);
      case CS16 -> Packing.encode(Quantizer.SIGNED_16, in, offset, bytes, byteOffset, count);
      case CF32 -> {
        Packing.encodeFloats(in, offset, bytes, byteOffset, count);
        yield 0;
      }
    };
  }
}
