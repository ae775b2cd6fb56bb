package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens NumPy's {@code .npy}: a Python dictionary of type, order and shape, then the elements. */
final class NpyFiles {
  static final String CONTAINER = "NumPy";
  static final String SIGNATURE = "\223NUMPY";

  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*(['\"][^'\"]*['\"]|\\[[^\\]]*\\])");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL, ]{0,999})\\)");
  private static final Pattern SCALAR = Pattern.compile("'([<>|=]?)([iufc])(\\d{1,2})'");

  /** Two fields of one type, as UHD's and SigMF's Python tools hold complex integers. */
  private static final Pattern TWO_FIELDS =
      Pattern.compile("\\[\\('(\\w*)',('[^']*')\\),\\('\\w*',\\2\\),?\\]");

  private NpyFiles() {}

  static Dataset open(Input input, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    ByteBuffer start = Headers.read(input, 0, 12, diagnostics);
    int version = start.get(6);
    if (version < 1 || version > 3) {
      throw diagnostics.refuse(
          "it is of .npy version " + version + ", where 1 to 3 can be read. Save it again.");
    }
    int prefix = version == 1 ? 10 : 12;
    int length = version == 1 ? start.getChar(8) : start.getInt(8);
    if (length < 0 || length > MAX_HEADER_BYTES) {
      throw Headers.damaged(CONTAINER, "its length is impossible", diagnostics);
    }
    String header = Headers.text(Headers.bytes(Headers.read(input, prefix, length, diagnostics)));
    Datatype element = element(field(TYPE, header, diagnostics), diagnostics);
    List<Long> shape = new ArrayList<>();
    for (String size : field(SHAPE, header, diagnostics).split("[L, ]+", -1)) {
      if (!size.isEmpty()) {
        shape.add((long) Double.parseDouble(size));
      }
    }
    long first = prefix + (long) length;
    long spare = input.length() - first - NumericArray.count(shape) * element.bytesPerSample();
    if (spare > 0 && input.canSeek()) {
      diagnostics.warn(spare + " bytes follow its array, perhaps another one. They are ignored.");
    }
    boolean columnMajor = field(ORDER, header, diagnostics).equals("True");
    return new NumericArray(element, shape, columnMajor, () -> input.from(first))
        .open(
            CONTAINER,
            "the NumPy header",
            Metadata.NONE,
            Limits.MAX_CHANNELS,
            options,
            diagnostics);
  }

  private static String field(Pattern pattern, String header, Diagnostics diagnostics) {
    Matcher found = pattern.matcher(header);
    if (!found.find()) {
      throw Headers.damaged(CONTAINER, "it lacks the type, the order or the shape", diagnostics);
    }
    return found.group(1);
  }

  private static Datatype element(String stated, Diagnostics diagnostics) {
    String text = stated.replace('"', '\'').replace(" ", "");
    Matcher fields = TWO_FIELDS.matcher(text);
    boolean pair = fields.matches() && !fields.group(1).matches("(?i)q|im(ag)?");
    Matcher scalar = SCALAR.matcher(pair ? fields.group(2) : text);
    Datatype type = null;
    if (scalar.matches() && !(pair && scalar.group(2).equals("c"))) {
      boolean complex = scalar.group(2).equals("c");
      type =
          DatatypeNames.find(
              (complex || pair ? "c" : "r")
                  + (complex ? "f" : scalar.group(2))
                  + Integer.parseInt(scalar.group(3)) * (complex ? 4 : 8)
                  + (scalar.group(1).equals(">") ? "_be" : "_le"));
    }
    if (type == null || type.encoding() == Encoding.I24) {
      throw diagnostics.refuse(
          "its NumPy type, "
              + Diagnostics.printable(stated, 80)
              + ", is no sample type. Save it again after .astype('complex64').");
    }
    return type;
  }
}
