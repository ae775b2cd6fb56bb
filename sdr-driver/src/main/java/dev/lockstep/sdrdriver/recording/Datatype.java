package dev.lockstep.sdrdriver.recording;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.DatatypeNames;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one sample is stored: one of SigMF's 28 datatypes, or WAV's packed 24 bits.
 *
 * @param encoding the type of each value
 * @param complex whether a sample is two values, I then Q, or one
 * @param bigEndian whether a value's most significant byte is first; false for 8-bit values
 */
public record Datatype(Encoding encoding, boolean complex, boolean bigEndian) {
  /** Signed 8-bit pairs, as HackRF boards send and receive. */
  public static final Datatype CS8 = new Datatype(Encoding.I8, true, false);

  /** Unsigned 8-bit pairs, as RTL-SDR receivers give. */
  public static final Datatype CU8 = new Datatype(Encoding.U8, true, false);

  /** Signed 16-bit pairs. */
  public static final Datatype CS16 = new Datatype(Encoding.I16, true, false);

  /** Pairs of 32-bit floats, GNU Radio's complex type. */
  public static final Datatype CF32 = new Datatype(Encoding.F32, true, false);

  /** Real 32-bit floats. */
  public static final Datatype F32 = new Datatype(Encoding.F32, false, false);

  /** The type of one value: signed integer, unsigned integer or float, and its bits. */
  public enum Encoding {
    I8,
    U8,
    I16,
    U16,
    I24,
    I32,
    U32,
    F32,
    F64;

    private final int bytes = Integer.parseInt(name().substring(1)) / 8;

    /** Returns the size of one value. */
    public int bytes() {
      return bytes;
    }

    /** Says whether values are floating point. */
    public boolean isFloat() {
      return this == F32 || this == F64;
    }

    /** Says whether values are unsigned integers, with zero at mid-range. */
    public boolean isUnsigned() {
      return this == U8 || this == U16 || this == U32;
    }
  }

  /** Drops the byte order of 8-bit values, so that equal layouts are equal. */
  public Datatype {
    bigEndian = bigEndian && encoding.bytes() > 1;
  }

  /** Reads a SigMF name ({@code ci16_le}) or a file extension ({@code cs16}), in any case. */
  public static Datatype parse(String name) {
    Datatype datatype = DatatypeNames.find(name);
    if (datatype == null) {
      throw new BadInputException(
          "'"
              + name
              + "' is not a sample format. Use cu8, cs8, cs16, cu16, cs32, cf32, cf64, f32 or a"
              + " SigMF datatype such as ci16_be.");
    }
    return datatype;
  }

  /** Returns the size of one sample of one channel. */
  public int bytesPerSample() {
    return encoding.bytes() * (complex ? 2 : 1);
  }

  // A record's own equals and hashCode are generated at their first call, which slows a start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Datatype that
        && encoding == that.encoding
        && complex == that.complex
        && bigEndian == that.bigEndian;
  }

  @Override
  public int hashCode() {
    return encoding.name().hashCode() * 4 + (complex ? 2 : 0) + (bigEndian ? 1 : 0);
  }

  /** Returns SigMF's name, such as {@code cf32_le}. */
  @Override
  public String toString() {
    String order = encoding.bytes() == 1 ? "" : bigEndian ? "_be" : "_le";
    return (complex ? "c" : "r") + encoding.name().toLowerCase(Locale.ROOT) + order;
  }
}
