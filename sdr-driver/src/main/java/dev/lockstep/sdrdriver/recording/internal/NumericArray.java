package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.PlanarInput.Plane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An array from NumPy or MATLAB, read as a recording. Its longer axis is time and the shorter one
 * counts channels, except that two real values side by side are I and Q.
 *
 * @param shape the sizes of its axes
 * @param columnMajor whether the first index varies fastest, as in MATLAB
 * @param elements opens its elements as they are stored, once for each channel that lies apart
 */
record NumericArray(Datatype element, List<Long> shape, boolean columnMajor, Opener elements) {
  /** Opens bytes with a read position of their own. */
  interface Opener {
    Input open() throws IOException;
  }

  /** Returns the number of elements, or more than any file holds if that overflows. */
  static long count(List<Long> shape) {
    double product = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    return (long) Math.min(product, 0x1p53);
  }

  /** Opens it, unless more than {@code maxPlanes} channels lie one after the other. */
  Dataset open(
      String container,
      String origin,
      Metadata metadata,
      int maxPlanes,
      ReadOptions options,
      Diagnostics diagnostics)
      throws IOException {
    List<Long> axes = new ArrayList<>(shape.stream().filter(size -> size != 1).toList());
    if (columnMajor) {
      Collections.reverse(axes);
    }
    Datatype type = element;
    if (axes.size() == 3 && axes.get(2) == 2 && !type.complex()) {
      axes.remove(2);
      type = paired(type);
    }
    if (axes.size() > 2) {
      throw unfit("is no stream of samples. Save one or two of its axes.", diagnostics);
    }
    boolean matrix = axes.size() == 2;
    boolean planar = matrix && axes.get(0) > 0 && axes.get(0) < axes.get(1);
    long columns = matrix ? Math.max(1, axes.get(planar ? 0 : 1)) : 1;
    int most = planar ? maxPlanes : Limits.MAX_CHANNELS;
    if (columns > most) {
      throw unfit(
          "has over " + most + " channels, the limit here. Save it as a vector.", diagnostics);
    }
    Input input = planar ? planes(type, (int) columns, axes.get(1), diagnostics) : elements.open();
    boolean pair = columns == 2 && !type.complex();
    Codec codec =
        Headers.codec(
            pair ? paired(type) : type, pair ? 1 : (int) columns, origin, options, diagnostics);
    if (codec.channels() > 1) {
      diagnostics.warn(
          "its array of " + sizes() + " is read as " + codec.channels() + " channels.");
    }
    Extents extents =
        Headers.samples(input, 0, count(shape) * element.bytesPerSample(), diagnostics);
    return new Dataset(container, input, extents, codec, metadata, null);
  }

  private Input planes(Datatype type, int count, long length, Diagnostics diagnostics)
      throws IOException {
    long bytes = Math.min(length, count(shape)) * type.bytesPerSample();
    List<Plane> planes = new ArrayList<>();
    for (long start = 0; planes.size() < count; start = Math.min(start + bytes, Input.UNBOUNDED)) {
      Input all = elements.open();
      if (!all.canSeek()) {
        throw unfit(
            "is stored row after row, which a pipe cannot give. Name the file.", diagnostics);
      }
      planes.add(new Plane(all.part(start, bytes), type));
    }
    return new PlanarInput(planes, type);
  }

  private static Datatype paired(Datatype type) {
    return new Datatype(type.encoding(), true, type.bigEndian());
  }

  private BadInputException unfit(String why, Diagnostics diagnostics) {
    return diagnostics.refuse("its array of " + sizes() + " " + why);
  }

  private String sizes() {
    return Diagnostics.printable(
        shape.stream().map(String::valueOf).collect(Collectors.joining(" x ")), 80);
  }
}
