package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.NumericArray.Opener;
import dev.lockstep.sdrdriver.recording.internal.PlanarInput.Plane;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Opens one array of a version 5 MAT-file, as MATLAB's {@code save -v6} and {@code -v7}, Octave and
 * SciPy write it. It is streamed, where the libraries for this format load it whole.
 */
final class MatFiles {
  static final String CONTAINER = "MATLAB";

  private static final int HEADER_BYTES = 128;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;

  /** Each channel of a compressed array is inflated from the array's start. */
  private static final int MAX_COMPRESSED_PLANES = 32;

  private static final String RATE_NAMES = "(?i)f_?s|samp(le|ling)?_?(rate|freq(uency)?)(_?hz)?";
  private static final String FREQUENCY_NAMES =
      "(?i)f_?c|(cent(er|re)|carrier)_?freq(uency)?(_?hz)?|InputCenter";

  /** Keysight's analysers state the sample interval under this name. */
  private static final String INTERVAL_NAME = "XDelta";

  private MatFiles() {}

  static boolean recognises(String start) {
    return start.startsWith("MATLAB 5.0")
        || ((start.startsWith("\0\1IM", 124) || start.startsWith("\1\0MI", 124))
            && start.substring(0, 16).matches("[ -~]+"));
  }

  static Dataset open(Input file, ReadOptions options, Diagnostics diagnostics) throws IOException {
    if (!file.canSeek()) {
      throw diagnostics.refuse("a MAT-file cannot be read from a pipe. Save it to a file first.");
    }
    List<MatVariable> all = variables(file, diagnostics);
    MatVariable chosen = choose(all, options.recording(), diagnostics);
    MatVariable quadrature = quadratureOf(chosen, all);
    boolean complex = chosen.isComplex() || quadrature != null;
    Datatype part = chosen.type();
    Opener elements =
        () -> {
          List<Plane> planes = new ArrayList<>(List.of(chosen.realParts()));
          if (complex) {
            planes.add(quadrature == null ? chosen.imaginaryParts() : quadrature.realParts());
          }
          return new PlanarInput(planes, part).alsoClosing(file);
        };
    return new NumericArray(
            new Datatype(part.encoding(), complex, part.bigEndian()),
            chosen.shape(),
            true,
            elements)
        .open(
            CONTAINER,
            origin(chosen),
            metadata(all, diagnostics),
            chosen.isCompressed() ? MAX_COMPRESSED_PLANES : Limits.MAX_CHANNELS,
            options,
            diagnostics);
  }

  /** Lists the numeric variables that have names. */
  private static List<MatVariable> variables(Input file, Diagnostics diagnostics)
      throws IOException {
    boolean big = Headers.read(file, 0, HEADER_BYTES, diagnostics).get(HEADER_BYTES - 2) == 'M';
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Map<String, MatVariable> found = new LinkedHashMap<>();
    long position = HEADER_BYTES;
    for (int seen = 0; position < file.length(); seen++) {
      if (seen == Limits.MAX_ARCHIVE_ENTRIES) {
        throw diagnostics.refuse("it holds over " + seen + " variables, the limit. Save fewer.");
      }
      ByteBuffer tag = Headers.read(file, position, 8, diagnostics).order(order);
      int type = tag.getInt();
      long bytes = Integer.toUnsignedLong(tag.getInt());
      if (type != MATRIX && type != COMPRESSED) {
        throw Headers.damaged(CONTAINER, "a variable is of no known kind", diagnostics);
      }
      position += 8 + bytes;
      if (position > file.length()) {
        diagnostics.warn("it is cut off inside a variable.");
      }
      long start = position - bytes;
      Input stored = file.slice(start, Math.min(bytes, file.length() - start), () -> {});
      Opener body =
          type == MATRIX ? () -> stored : () -> Compression.ZLIB.open(stored, diagnostics).from(8);
      MatVariable variable = new MatVariable(body, order, type == COMPRESSED, diagnostics);
      if (variable.isNumeric() && !variable.name().isEmpty()) {
        found.put(variable.name(), variable);
      }
    }
    return List.copyOf(found.values());
  }

  /** Takes the one that is named, or else the largest complex one, or else the largest. */
  private static MatVariable choose(
      List<MatVariable> all, @Nullable String wanted, Diagnostics diagnostics) {
    List<MatVariable> arrays =
        all.stream()
            .filter(v -> v.count() > 1)
            .filter(v -> v.name().equals(wanted) || !isQuadrature(v, all))
            .sorted(
                Comparator.comparing(
                        (MatVariable v) -> !v.isComplex() && quadratureOf(v, all) == null)
                    .thenComparing(v -> -v.count()))
            .toList();
    if (arrays.isEmpty()) {
      throw diagnostics.refuse(
          "this MAT-file holds no numeric array, and structs and cells are not read. Save the"
              + " samples as a variable of their own.");
    }
    String names =
        Diagnostics.printable(
            arrays.stream().map(v -> "'" + v.name() + "'").collect(Collectors.joining(", ")), 200);
    if (wanted == null && arrays.size() > 1) {
      diagnostics.warn(
          "of its arrays (" + names + "), the first is read. Choose another with --recording.");
    }
    return arrays.stream()
        .filter(v -> wanted == null || v.name().equals(wanted))
        .findFirst()
        .orElseThrow(
            () -> diagnostics.refuse("it has no array of that name. Choose from " + names + "."));
  }

  /** Finds the real array named Q that goes with one named I. */
  private static @Nullable MatVariable quadratureOf(MatVariable inPhase, List<MatVariable> all) {
    if (inPhase.isComplex() || !inPhase.name().matches("(?i)i(_?data)?")) {
      return null;
    }
    return all.stream()
        .filter(v -> v.name().equalsIgnoreCase("q" + inPhase.name().substring(1)))
        .filter(v -> !v.isComplex() && v.shape().equals(inPhase.shape()))
        .filter(v -> v.type().equals(inPhase.type()))
        .findFirst()
        .orElse(null);
  }

  private static boolean isQuadrature(MatVariable variable, List<MatVariable> all) {
    return variable.name().matches("(?i)q(_?data)?")
        && all.stream().anyMatch(other -> variable.equals(quadratureOf(other, all)));
  }

  private static Metadata metadata(List<MatVariable> all, Diagnostics diagnostics) {
    Metadata metadata = Metadata.NONE;
    for (MatVariable variable : all) {
      double value = variable.scalar();
      if (Double.isNaN(value)) {
        continue;
      }
      if (variable.name().matches(RATE_NAMES)) {
        metadata = Headers.withRate(metadata, value, origin(variable), diagnostics);
      } else if (variable.name().equals(INTERVAL_NAME)) {
        metadata = Headers.withRate(metadata, Headers.rateOf(value), origin(variable), diagnostics);
      } else if (variable.name().matches(FREQUENCY_NAMES)) {
        metadata = Headers.withFrequency(metadata, value, origin(variable), diagnostics);
      }
    }
    return metadata;
  }

  private static String origin(MatVariable variable) {
    return "the variable " + Diagnostics.quote(variable.name());
  }
}
