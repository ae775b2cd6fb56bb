package dev.lockstep.cli.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * Standard output whose failures are unchecked, so that they pass through a {@code PrintWriter} and
 * end the command. Closing it does nothing.
 */
final class StandardOutput extends OutputStream {
  private final OutputStream target;

  StandardOutput(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      target.write(bytes, offset, length);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write to standard output: " + e.getMessage() + "; send it somewhere else", e);
    }
  }
}
