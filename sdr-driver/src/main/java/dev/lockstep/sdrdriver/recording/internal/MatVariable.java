package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.internal.NumericArray.Opener;
import dev.lockstep.sdrdriver.recording.internal.PlanarInput.Plane;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One variable of a version 5 MAT-file: its flags, sizes, name, real parts and imaginary parts,
 * each behind a tag that gives its type and length.
 */
final class MatVariable {
  /** The types of a tag, and the classes of an array, by their numbers in the file. */
  private static final Map<Integer, Encoding> STORED_AS =
      Map.of(
          1,
          Encoding.I8,
          2,
          Encoding.U8,
          3,
          Encoding.I16,
          4,
          Encoding.U16,
          5,
          Encoding.I32,
          6,
          Encoding.U32,
          7,
          Encoding.F32,
          9,
          Encoding.F64);

  private static final Map<Integer, Encoding> CLASSES =
      Map.of(
          6,
          Encoding.F64,
          7,
          Encoding.F32,
          8,
          Encoding.I8,
          9,
          Encoding.U8,
          10,
          Encoding.I16,
          11,
          Encoding.U16,
          12,
          Encoding.I32,
          13,
          Encoding.U32);

  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int STORED_AS_INT64 = 12;
  private static final int STORED_AS_UINT64 = 13;
  private static final int COMPLEX_FLAG = 0x800;
  private static final int LOGICAL_FLAG = 0x200;
  private static final int MAX_FIELD_BYTES = 4096;

  /** Where a tag's bytes lie, and where the next tag does. */
  private record Tag(int type, long start, long bytes, long next) {}

  private final Opener body;
  private final ByteOrder order;
  private final boolean compressed;
  private final Diagnostics diagnostics;
  private final int flags;
  private final List<Long> shape = new ArrayList<>();
  private String name = "";
  private Tag real = new Tag(0, 0, 0, 0);
  private double scalar = Double.NaN;

  /** Reads the description at the start of {@code body}, which is all that follows its own tag. */
  MatVariable(Opener body, ByteOrder order, boolean compressed, Diagnostics diagnostics)
      throws IOException {
    this.body = body;
    this.order = order;
    this.compressed = compressed;
    this.diagnostics = diagnostics;
    try (Input input = body.open()) {
      Tag tag = tag(input, 0);
      flags = Headers.read(input, tag.start, 4, diagnostics).order(order).getInt();
      if (isNumeric()) {
        tag = tag(input, tag.next);
        for (ByteBuffer sizes = field(input, tag); sizes.remaining() >= 4; ) {
          shape.add(Integer.toUnsignedLong(sizes.getInt()));
        }
        tag = tag(input, tag.next);
        name = Headers.text(Headers.bytes(field(input, tag)));
        real = tag(input, tag.next);
        scalar = count() == 1 && !isComplex() ? number(field(input, real)) : Double.NaN;
      }
    }
  }

  String name() {
    return name;
  }

  List<Long> shape() {
    return shape;
  }

  long count() {
    return NumericArray.count(shape);
  }

  boolean isNumeric() {
    int kind = flags & 0xFF;
    return kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS && (flags & LOGICAL_FLAG) == 0;
  }

  boolean isComplex() {
    return (flags & COMPLEX_FLAG) != 0;
  }

  boolean isCompressed() {
    return compressed;
  }

  /** Returns its value if it is one real number, and otherwise NaN. */
  double scalar() {
    return scalar;
  }

  /** Returns the type of one part. MATLAB stores whole numbers in a narrower one where they fit. */
  Datatype type() {
    return datatype(CLASSES.get(flags & 0xFF));
  }

  Plane realParts() throws IOException {
    return plane(body.open(), real);
  }

  Plane imaginaryParts() throws IOException {
    Input input = body.open();
    if (input.peek(real.next, 8).length < 8) {
      throw diagnostics.refuse(
          "it is cut off or damaged before its Q values. Fetch the file again.");
    }
    return plane(input, tag(input, real.next));
  }

  private Plane plane(Input input, Tag tag) {
    Datatype stored = datatype(STORED_AS.get(tag.type));
    if (tag.bytes != count() * stored.bytesPerSample()) {
      throw Headers.damaged(
          MatFiles.CONTAINER, "an array's sizes and length disagree", diagnostics);
    }
    return new Plane(input.part(tag.start, tag.bytes), stored);
  }

  private Datatype datatype(@Nullable Encoding encoding) {
    if (encoding == null) {
      throw diagnostics.refuse(
          Diagnostics.quote(name)
              + " holds 64-bit integers or an unknown type. Save it as single.");
    }
    return new Datatype(encoding, false, order == ByteOrder.BIG_ENDIAN);
  }

  private double number(ByteBuffer bytes) {
    if ((real.type == STORED_AS_INT64 || real.type == STORED_AS_UINT64) && bytes.limit() == 8) {
      return (double) bytes.getLong();
    }
    Encoding encoding = STORED_AS.get(real.type);
    double[] value = {Double.NaN};
    if (encoding != null && bytes.limit() == encoding.bytes()) {
      SampleValues.read(datatype(encoding), Headers.bytes(bytes), value, 1);
    }
    return value[0];
  }

  /** Up to four bytes share their tag's eight. Anything longer is padded to a multiple of eight. */
  private Tag tag(Input input, long position) throws IOException {
    ByteBuffer words = Headers.read(input, position, 8, diagnostics).order(order);
    int first = words.getInt();
    if (first >>> 16 != 0) {
      return new Tag(first & 0xFFFF, position + 4, Math.min(4, first >>> 16), position + 8);
    }
    long bytes = Integer.toUnsignedLong(words.getInt());
    return new Tag(first, position + 8, bytes, position + 8 + (bytes + 7) / 8 * 8);
  }

  private ByteBuffer field(Input input, Tag tag) throws IOException {
    if (tag.bytes > MAX_FIELD_BYTES) {
      throw Headers.damaged(MatFiles.CONTAINER, "a name or size is impossibly long", diagnostics);
    }
    return Headers.read(input, tag.start, (int) tag.bytes, diagnostics).order(order);
  }
}
