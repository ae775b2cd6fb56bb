package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.meta;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Bytes.wav;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConversionTest {
  @TempDir Path folder;
  private String warnings = "";

  @ParameterizedTest
  @CsvSource({
    "cs8, cu8",
    "cu8, cs8",
    "cs8, cs16",
    "cu8, cs16",
    "cs8, cf32",
    "cu8, cf32",
    "cs16, cf32",
    "cu16, cs16",
    "cs16, ci16_be",
    "cs16, ci24",
    "ci24, cs32",
    "cs32, cf64",
    "cu32, cs32",
    "cf32, cf64",
    "f32, f64",
    "cs8, wav",
    "cu8, wav",
    "cu16, wav",
    "ci24, wav",
    "cs32, wav",
    "cf32, wav",
    "cf64, wav",
    "u8, wav",
    "cf64, sigmf",
    "cs32, sigmf-meta",
    "ci24, sigmf-data"
  })
  void aLosslessRoundTripIsByteExact(String type, String through) {
    String name = Datatype.parse(type).toString();
    byte[] bytes =
        name.contains("f")
            ? Bytes.signal(name.substring(1, 4), 0.3, 20_001)
            : Bytes.random(Datatype.parse(type).bytesPerSample() * 20_001);
    convert(save(folder, "a_2k." + type, bytes), "b." + through, Edits.NONE);
    assertThat(warnings).doesNotContain("clipped");
    assertThat(convert(folder.resolve("b." + through), "c." + type, Edits.NONE))
        .hasBinaryContent(bytes);
  }

  @Test
  void aPlainWavComesBackFromSigmfWithTheSameHeader() {
    byte[] file = wav(fmt(1, 2, 48000, 16), chunk("data", Bytes.random(400)));
    Path sigmf = convert(save(folder, "a.wav", file), "b.sigmf-meta", Edits.NONE);
    assertThat(convert(sigmf, "c.wav", Edits.NONE)).hasBinaryContent(file);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b.sigmf-meta", "b.sigmf", "b.wav"})
  void metadataAnnotationsAndChannelsAreKept(String name) {
    Path source = annotated("'@num_channels': 2, '@author': 'A', 'my:own': {'a': [1, null]}, ");
    Read before = Read.of(source, ReadOptions.DEFAULTS.withChannel(1));
    Read after = Read.of(convert(source, name, Edits.NONE), ReadOptions.DEFAULTS.withChannel(1));
    assertThat(after.values()).isEqualTo(before.values());
    assertThat(after.metadata())
        .isEqualTo(before.metadata().withField("core:recorder", "Lockstep"));
  }

  @Test
  void trimmingShiftingAndResamplingMoveTheMetadataWithTheSignal() {
    Read read =
        Read.of(
            convert(
                annotated(""), "b.sigmf", new Edits(new Span(500, 1000), false, -100, 500.0, 1)));
    assertThat(read.samples()).isEqualTo(500);
    assertThat(read.metadata().captures())
        .containsExactly(
            new Capture(0, 1e6 + 100, Instant.parse("2020-01-01T00:00:00.5Z"), Map.of()));
    assertThat(read.metadata().annotations()).containsExactly(Annotation.of(0, 50, "across"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 250e3, 48e3, 7e3 / 3, 1.5e6})
  void aShiftedAndResampledToneIsTheClosedForm(double rate) {
    int samples = 150_000;
    ByteBuffer tone = ByteBuffer.allocate(8 * samples).order(ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < samples; n++) {
      double phase = 2 * Math.PI * 200_300 * n / 1e6;
      tone.putFloat((float) Math.cos(phase)).putFloat((float) Math.sin(phase));
    }
    Path source = save(folder, "a_1Msps.cf32", tone.array());
    Read read = Read.of(convert(source, "b.cf32", new Edits(Span.ALL, false, -200e3, rate, 0.5)));
    assertThat(read.samples()).isEqualTo(Math.round(samples * rate / 1e6));
    double worst = 0;
    for (int n = 40; n < read.samples() - 40; n++) {
      double phase = 2 * Math.PI * 300 * n / rate;
      worst =
          Math.max(
              worst,
              Math.hypot(
                  read.values()[2 * n] - Math.cos(phase) / 2,
                  read.values()[2 * n + 1] - Math.sin(phase) / 2));
    }
    assertThat(worst).isLessThan(5e-4);
  }

  @Test
  void clippingNanAndSignalsLostBelowOneStepAreReported() {
    Path loud = convert(save(folder, "a.cf32", 2f, -0.5f, Float.NaN, 0f), "b.cs8", Edits.NONE);
    assertThat(loud).hasBinaryContent(new byte[] {127, -64, 0, 0});
    assertThat(warnings).contains("1 values (25.0%) were clipped", "1 of 2 samples are NaN");
    convert(save(folder, "c.cf32", 1e-4f, 1e-4f), "d.cs8", Edits.NONE);
    assertThat(warnings).contains("weaker than one step");
  }

  @Test
  void sdrangelsScaleIsAppliedOnlyOnce() {
    save(folder, "a.sigmf-data", 1 << 22, 0);
    Path meta =
        save(folder, "a.sigmf-meta", meta("'@datatype': 'ci32_le', '@recorder': 'SDRangel'", ""));
    assertThat(Read.of(convert(meta, "b.sigmf", Edits.NONE)).values()).containsExactly(0.5f, 0);
  }

  @Test
  void theInputIsNeverTheOutputUnderAnyName() throws IOException {
    Path source = annotated("");
    Files.createLink(folder.resolve("link.cs16"), folder.resolve("a.sigmf-data"));
    for (String name : List.of("a.sigmf-meta", "./a.sigmf-data", "link.cs16")) {
      assertThatThrownBy(() -> convert(source, name, Edits.NONE))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("its own input");
    }
  }

  @Test
  void aChannelOrQIsNeverDroppedUnasked() {
    Path source = annotated("'@num_channels': 2, ");
    Edits one = new Edits(Span.ALL, true, 0, null, 1);
    assertThatThrownBy(() -> convert(source, "b.cs16", Edits.NONE))
        .hasMessageContaining("--channel");
    assertThatThrownBy(() -> convert(source, "b.f32", one)).hasMessageContaining("lose Q");
    assertThat(Read.of(convert(source, "b.cs16", one)).values())
        .isEqualTo(Read.of(source).values());
  }

  private Path annotated(String global) {
    save(folder, "a.sigmf-data", Bytes.random(16_000));
    return save(
        folder,
        "a.sigmf-meta",
        meta(
            global + "'@datatype': 'ci16_le', '@sample_rate': 1000",
            "'captures': [{'@sample_start': 0, '@frequency': 1e6, '@datetime': '2020-01-01T00:00:00Z'}, {'@sample_start': 1700, '@frequency': 1e6}],"
                + " 'annotations': [{'@sample_start': 0, '@sample_count': 500, '@label': 'before', '@freq_lower_edge': 5},"
                + " {'@sample_start': 400, '@sample_count': 200, '@label': 'across'}, {'@sample_start': 1600}]"));
  }

  private Path convert(Path source, String name, Edits edits) {
    FileGuard guard = FileGuard.open("convert");
    try (guard;
        FrameReader reader = FrameReader.open(source, ReadOptions.DEFAULTS)) {
      new Conversion(reader, folder.resolve(name), null, edits).run(true, done -> {});
      warnings = String.join("\n", reader.warnings());
    }
    return folder.resolve(name);
  }
}
