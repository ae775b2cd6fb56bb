package dev.lockstep.sdrdriver.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.dsp.IqBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingWriterTest {
  private static final IqBuffer THREE =
      new IqBuffer(new float[] {0.5f, -1, 2}, new float[] {-0.25f, 0, -2});
  private static final Metadata METADATA =
      Metadata.of(2e6 / 3).withFrequency(5.8e9 + 0.5).withDescription("µ \"test\"");

  @TempDir Path folder;

  @Test
  void integersSaturateAndAreCounted() {
    Path path = folder.resolve("a.cs8");
    try (RecordingWriter out = RecordingWriter.create(path, WriteOptions.DEFAULTS)) {
      out.write(THREE, 0, 3);
      out.finish();
      assertThat(out.clippedValues()).isEqualTo(2);
    }
    assertThat(path).hasBinaryContent(new byte[] {64, -32, -128, 0, 127, -128});
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.sigmf-meta", "a.sigmf-data", "a.sigmf", "a.wav"})
  void finishingEarlyGivesAWholeShorterRecording(String name) {
    Path path = folder.resolve(name);
    WriteOptions options = WriteOptions.of(METADATA).withChecksum(true);
    try (RecordingWriter out = RecordingWriter.create(path, options)) {
      out.annotate(Annotation.of(50, 1, "never reached"));
      out.annotate(Annotation.of(1, 100, "cut"));
      out.write(THREE, 0, 3);
      out.finish();
      out.write(THREE, 0, 3);
    }
    Read read = Read.of(path);
    assertThat(read.values()).containsExactly(0.5f, -0.25f, -1, 0, 2, -2);
    assertThat(read.warnings()).isEmpty();
    assertThat(read.metadata().sampleRateHz()).isEqualTo(2e6 / 3);
    assertThat(read.metadata().frequencyHz()).isEqualTo(5.8e9 + 0.5);
    assertThat(read.metadata().description()).isEqualTo("µ \"test\"");
    assertThat(read.metadata().annotations()).isEqualTo(List.of(Annotation.of(1, 2, "cut")));
  }

  @Test
  void anUnfinishedRecordingLeavesNothing() {
    Path path = folder.resolve("a.sigmf-meta");
    try (RecordingWriter out = RecordingWriter.create(path, WriteOptions.DEFAULTS)) {
      out.write(THREE, 0, 3);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void eitherHalfOfAnExistingPairIsKept() throws IOException {
    Files.writeString(folder.resolve("a.sigmf-meta"), "old");
    assertThatThrownBy(
            () -> RecordingWriter.create(folder.resolve("a.sigmf-data"), WriteOptions.DEFAULTS))
        .hasMessageContaining("a.sigmf-meta already exists");
    assertThat(folder.toFile().list()).containsExactly("a.sigmf-meta");
  }

  @Test
  void aFormatThatContradictsTheExtensionIsRefused() {
    WriteOptions floats = WriteOptions.DEFAULTS.withDatatype(Datatype.CF32);
    assertThatThrownBy(() -> RecordingWriter.create(folder.resolve("a.cs8"), floats))
        .hasMessageContaining("the extension means cs8");
  }

  @Test
  void theReaderSeeksToAnySample() {
    Path path = folder.resolve("a.sigmf");
    try (RecordingWriter out = RecordingWriter.create(path, WriteOptions.DEFAULTS)) {
      out.write(THREE, 0, 3);
      out.finish();
    }
    try (RecordingReader in = RecordingReader.open(path)) {
      IqBuffer two = new IqBuffer(2);
      in.seek(2);
      assertThat(in.read(two, 0, 2)).isEqualTo(1);
      in.seek(0);
      assertThat(in.read(two, 1, 1)).isEqualTo(1);
      assertThat(two.i()).containsExactly(2, 0.5f);
      in.seek(99);
      assertThat(in.read(two, 0, 2)).isZero();
    }
  }
}
