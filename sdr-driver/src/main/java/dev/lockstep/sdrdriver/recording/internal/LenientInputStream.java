package dev.lockstep.sdrdriver.recording.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A decompressed stream that ends with a warning where it is cut off or damaged. */
final class LenientInputStream extends FilterInputStream {
  private final Diagnostics diagnostics;
  private boolean broken;

  LenientInputStream(InputStream stream, Diagnostics diagnostics) {
    super(stream);
    this.diagnostics = diagnostics;
  }

  @Override
  public int read(byte[] target, int offset, int count) {
    try {
      return broken ? -1 : in.read(target, offset, count);
    } catch (IOException | RuntimeException e) {
      broken = true;
      diagnostics.warn(
          "its compressed data is cut off or damaged"
              + (e.getMessage() == null
                  ? ""
                  : " (" + Diagnostics.printable(e.getMessage(), 80) + ")")
              + ", so samples may be missing or wrong.");
      return -1;
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int available() {
    return 0;
  }
}
