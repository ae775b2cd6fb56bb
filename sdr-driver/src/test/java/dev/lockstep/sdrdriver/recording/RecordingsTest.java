package dev.lockstep.sdrdriver.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Head;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingsTest {
  @TempDir Path folder;

  @Test
  void aRepeatedFileReachesTheSinkWithItsRateAndFrequency() throws IOException {
    Path in = Files.write(folder.resolve("a_433.92M_250k.cs8"), new byte[] {64, 0, 0, -64, 1});
    Path out = folder.resolve("out.sigmf-meta");
    List<String> warnings = new ArrayList<>();
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(Recordings.source(in).repeat().onWarning(warnings::add))
          .through(new Head<>(StreamType.COMPLEX, 3))
          .to(Recordings.sink(out));
      graph.run();
    }
    Read read = Read.of(out);
    assertThat(read.values()).containsExactly(0.5f, 0, 0, -0.5f, 0.5f, 0);
    assertThat(read.metadata().sampleRateHz()).isEqualTo(250e3);
    assertThat(read.metadata().frequencyHz()).isEqualTo(433.92e6);
    assertThat(warnings).singleElement().asString().contains("ends inside a sample");
  }

  @Test
  void anEmptyFileEndsEvenWhenRepeated() throws IOException {
    Path in = Files.createFile(folder.resolve("a.cs8"));
    try (Flowgraph graph = new Flowgraph()) {
      graph.from(Recordings.source(in).repeat()).to(Recordings.sink(folder.resolve("b.cs8")));
      graph.run();
    }
    assertThat(folder.resolve("b.cs8")).isEmptyFile();
  }

  @Test
  void aRealStreamBecomesMonoAudioAndComesBack() {
    Path wav = folder.resolve("audio.wav");
    Path floats = folder.resolve("audio.f32");
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(new ArraySource<>(StreamType.REAL, new float[] {0.5f, -0.25f}, 48e3))
          .to(Recordings.realSink(wav, WriteOptions.DEFAULTS));
      graph.run();
    }
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(Recordings.realSource(wav, ReadOptions.DEFAULTS))
          .to(Recordings.realSink(floats, WriteOptions.DEFAULTS));
      graph.run();
    }
    assertThat(Read.of(wav).datatype()).hasToString("ri16_le");
    assertThat(floats).hasBinaryContent(new byte[] {0, 0, 0, 0x3f, 0, 0, -128, (byte) 0xbe});
  }

  @Test
  void standardInputPassesThroughUnchanged() {
    byte[] bytes = new byte[2_000_002];
    new Random(1).nextBytes(bytes);
    ReadOptions options = ReadOptions.DEFAULTS.withDatatype(Datatype.CS8).withSampleRate(1e6);
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(bytes));
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(Recordings.source(Path.of("-"), options))
          .to(Recordings.sink(folder.resolve("b.cs8")));
      graph.run();
    } finally {
      System.setIn(original);
    }
    assertThat(folder.resolve("b.cs8")).hasBinaryContent(bytes);
  }

  @Test
  void aComplexStreamIsNotSilentlyMadeReal() {
    assertThatThrownBy(() -> Recordings.sink(folder.resolve("a.f32")))
        .hasMessageContaining("f32 cannot hold a complex stream");
  }
}
