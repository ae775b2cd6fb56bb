package dev.lockstep.sdrdriver.recording.internal;

import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Checks a dataset's SHA-512 as it is read from end to end, headers and trailer included. */
final class Checksum {
  private final Input input;
  private final @Nullable String expected;
  private final Diagnostics diagnostics;
  private @Nullable MessageDigest digest;
  private @Nullable Boolean matches;
  private long position;

  Checksum(Input input, @Nullable String expected, Diagnostics diagnostics) {
    this.input = input;
    this.expected = expected;
    this.diagnostics = diagnostics;
    digest = expected == null ? null : sha512();
  }

  static MessageDigest sha512() {
    try {
      return MessageDigest.getInstance("SHA-512");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java runtime has no SHA-512", e);
    }
  }

  void add(byte[] bytes, int offset, int count) {
    if (digest != null) {
      digest.update(bytes, offset, count);
      position += count;
    }
  }

  /** Takes in the bytes before {@code end} that hold no samples. */
  void skipTo(long end) throws IOException {
    while (digest != null && position < end) {
      byte[] bytes = input.peek(position, (int) Math.min(1 << 16, end - position));
      if (bytes.length == 0) {
        return;
      }
      add(bytes, 0, bytes.length);
    }
  }

  void abandon() {
    digest = null;
  }

  void finish() throws IOException {
    skipTo(input.length());
    if (digest != null) {
      matches = HexFormat.of().formatHex(digest.digest()).equalsIgnoreCase(expected);
      digest = null;
      if (!matches) {
        diagnostics.warn(
            "the samples do not match the checksum in core:sha512, so they were changed, cut off"
                + " or damaged. Fetch the recording again if you can.");
      }
    }
  }

  @Nullable Boolean matches() {
    return matches;
  }
}
