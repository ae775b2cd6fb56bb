package dev.lockstep.sdrdriver.recording;

import dev.lockstep.dsp.IqBuffer;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** A small recording read to its end, with I and Q in turn and its warnings in one text. */
record Read(float[] values, Datatype datatype, int channels, Metadata metadata, String warnings) {
  static Read of(Path path) {
    return of(path, ReadOptions.DEFAULTS);
  }

  static Read of(Path path, ReadOptions options) {
    try (RecordingReader in = RecordingReader.open(path, options)) {
      IqBuffer chunk = new IqBuffer(1000);
      float[] values = new float[0];
      for (int count; (count = in.read(chunk, 0, chunk.length())) > 0; ) {
        int at = values.length;
        values = Arrays.copyOf(values, at + 2 * count);
        for (int n = 0; n < count; n++) {
          values[at + 2 * n] = chunk.i()[n];
          values[at + 2 * n + 1] = chunk.q()[n];
        }
      }
      String warnings = String.join("\n", in.warnings());
      return new Read(values, in.datatype(), in.channels(), in.metadata(), warnings);
    }
  }

  static Read piped(byte[] bytes, ReadOptions options) {
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(bytes));
    try {
      return of(Path.of("-"), options);
    } finally {
      System.setIn(original);
    }
  }

  int samples() {
    return values.length / 2;
  }
}
