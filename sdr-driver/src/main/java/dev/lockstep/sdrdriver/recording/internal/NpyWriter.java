package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Wraps samples as a NumPy array with a row for each. Channels are columns. NumPy has no complex
 * integers, so their I and Q are a last axis of two.
 */
final class NpyWriter implements ContainerWriter {
  /** A multiple of 64, as the format asks, with room for any shape. */
  private static final int HEADER_BYTES = 128;

  private final OutputPlan plan;

  NpyWriter(OutputPlan plan) {
    this.plan = plan;
    Path path = plan.files().get(0);
    if (OutputFile.isDevice(path)) {
      throw new BadInputException("Cannot write a NumPy array to " + path + ". Give a file.");
    }
  }

  @Override
  public void begin(OutputFile out) {
    out.write(new byte[HEADER_BYTES]);
  }

  @Override
  public void end(OutputFile out, long dataBytes, Metadata metadata, @Nullable String sha512) {
    Datatype type = plan.datatype();
    Encoding encoding = type.encoding();
    boolean complexFloats = type.complex() && encoding.isFloat();
    String kind =
        complexFloats ? "c" : encoding.isFloat() ? "f" : encoding.isUnsigned() ? "u" : "i";
    String order = encoding.bytes() == 1 ? "|" : type.bigEndian() ? ">" : "<";
    String dictionary =
        "{'descr': '"
            + (order + kind + (complexFloats ? type.bytesPerSample() : encoding.bytes()))
            + "', 'fortran_order': False, 'shape': ("
            + dataBytes / type.bytesPerSample() / plan.channels()
            + ","
            + (plan.channels() > 1 ? " " + plan.channels() + "," : "")
            + (type.complex() && !complexFloats ? " 2," : "")
            + "), }";
    String start = NpyFiles.SIGNATURE + "\1\0" + (char) (HEADER_BYTES - 10) + "\0" + dictionary;
    String header = start + " ".repeat(HEADER_BYTES - 1 - start.length()) + "\n";
    out.overwrite(0, header.getBytes(StandardCharsets.ISO_8859_1));
  }
}
