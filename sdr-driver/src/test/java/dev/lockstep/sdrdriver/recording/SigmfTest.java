package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.meta;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.flowgraph.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfTest {
  private static final String CI8 = "'@datatype': 'ci8', '@version': '1.0.0'";
  private static final byte[] DATA = {64, -32, 32, 0, 16, -128};

  @TempDir Path folder;

  static List<String> datatypes() {
    List<String> names = new ArrayList<>();
    for (String kind : List.of("c", "r")) {
      names.addAll(List.of(kind + "i8", kind + "u8"));
      for (String type : List.of("f32", "f64", "i32", "i16", "u32", "u16")) {
        names.addAll(List.of(kind + type + "_le", kind + type + "_be"));
      }
    }
    return names;
  }

  @ParameterizedTest
  @MethodSource("datatypes")
  void everyDatatypeGivesItsValues(String name) {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (double value : new double[] {0.5, -0.25}) {
      byte[] bytes = Bytes.value(name.substring(1).split("_")[0], value);
      for (int n = 0; n < bytes.length; n++) {
        data.write(bytes[name.endsWith("_be") ? bytes.length - 1 - n : n]);
      }
    }
    Read read = read("'@datatype': '" + name + "'", "", data.toByteArray());
    float[] expected =
        name.startsWith("c") ? new float[] {0.5f, -0.25f} : new float[] {0.5f, 0, -0.25f, 0};
    assertThat(read.values())
        .containsExactly(expected, within(name.endsWith("u8") ? 0.006f : 1e-9f));
    assertThat(read.datatype()).hasToString(name);
  }

  @Test
  void eitherFileOrTheBareNameOpensIt() {
    save(folder, "a.v2.SIGMF-META", meta(CI8, ""));
    save(folder, "a.v2.sigmf-data", DATA);
    for (String name : List.of("a.v2.SIGMF-META", "a.v2.sigmf-data", "a.v2", "a.v2.sigmf-")) {
      assertThat(Read.of(folder.resolve(name)).samples()).isEqualTo(3);
    }
  }

  @Test
  void channelsAreInterleavedSampleBySample() {
    read(CI8 + ", '@num_channels': 3", "", DATA);
    Path meta = folder.resolve("a.sigmf-meta");
    assertThat(Read.of(meta, ReadOptions.DEFAULTS.withChannel(1)).values())
        .containsExactly(0.25f, 0);
    assertThatThrownBy(() -> Read.of(meta, ReadOptions.DEFAULTS.withChannel(3)))
        .hasMessageContaining("0 to 2");
  }

  @Test
  void capturesTellOfRetuningAndDroppedSamplesAndCountFromTheOffset() {
    Read read =
        read(
            CI8 + ", '@offset': 1000, '@sample_rate': 0.5",
            """
            'captures': [{'@sample_start': 1002, '@frequency': 2e6, '@global_index': 1052},
              {'@sample_start': 1000, '@frequency': 1000000.5, '@global_index': 1000}],
            'annotations': [{'@sample_start': 1001, '@sample_count': 2, '@label': 'burst'}]
            """,
            DATA);
    assertThat(read.metadata().sampleRateHz()).isEqualTo(0.5);
    assertThat(read.metadata().frequencyHz()).isEqualTo(1000000.5);
    assertThat(read.metadata().annotations()).containsExactly(Annotation.of(1, 2, "burst"));
    assertThat(read.warnings())
        .contains("50 samples were dropped", "different centre")
        .hasLineCount(2);
  }

  @Test
  void aNonConformingDatasetSkipsItsHeadersAndTrailerYetChecksThem() throws Exception {
    byte[] file =
        Bytes.of("head", new byte[] {64, -32, 32, 0}, "mid", new byte[] {16, -128}, "trailer");
    String sha512 = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-512").digest(file));
    Path meta =
        save(
            folder,
            "a.sigmf-meta",
            meta(
                CI8 + ", '@dataset': 'a.dat', '@trailing_bytes': 7, '@sha512': '" + sha512 + "'",
                "'captures': [{'@sample_start': 0, '@header_bytes': 4}, {'@sample_start': 2, '@header_bytes': 3}]"));
    for (Path path : List.of(meta, save(folder, "a.dat", file))) {
      assertThat(Read.of(path).values()).containsExactly(0.5f, -0.25f, 0.25f, 0, 0.125f, -1);
      assertThat(Read.of(path).warnings()).isEmpty();
    }
    file[file.length - 1]++;
    assertThat(Read.of(save(folder, "a.dat", file)).warnings()).contains("checksum");
  }

  @Test
  void missingHalvesAreNamed() {
    Path alone = save(folder, "a.sigmf-meta", meta(CI8, ""));
    Path only = save(folder, "b.sigmf-meta", meta(CI8 + ", '@metadata_only': true", ""));
    Path data = save(folder, "c.sigmf-data", DATA);
    assertThatThrownBy(() -> Read.of(alone)).hasMessageContaining("'a.sigmf-data', are missing");
    assertThatThrownBy(() -> Read.of(only)).hasMessageContaining("metadata only");
    assertThatThrownBy(() -> Read.of(data)).hasMessageContainingAll(".sigmf-meta", "--format");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../secret", "sub/../../secret", "..\\\\secret", "/etc/passwd", "..", "C:secret"})
  void aDatasetCannotLeaveItsFolder(String name) {
    assertThatThrownBy(() -> read(CI8 + ", '@dataset': '" + name + "'", "", DATA))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("outside");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "links need a privilege")
  void aDatasetCannotLeaveItsFolderByALink() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    for (String name : List.of("link", "a.sigmf-data")) {
      Files.createSymbolicLink(inner.resolve(name), save(folder, "secret", DATA));
      Path meta = save(inner, "a.sigmf-meta", meta(CI8 + ", '@dataset': '" + name + "'", ""));
      assertThatThrownBy(() -> Read.of(meta)).hasMessageContaining("outside");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"'sdrangel:rx_bits': 24", "'@recorder': 'SDRangel'"})
  void sdrangelsTwentyFourBitsAreScaledToFullScale(String field) {
    Read read =
        read(
            "'@datatype': 'ci32_le', '@version': '0.0.2', " + field,
            "'captures': [{'@frequency': 1e8, '@length': 1}]",
            Bytes.of(1 << 22, -1 << 23));
    assertThat(read.values()).containsExactly(0.5f, -1);
    assertThat(read.metadata().captures()).containsExactly(new Capture(0, 1e8, null, Map.of()));
  }

  @Test
  void thePublishedDeparturesAreRead() {
    Read read =
        read(
            "'@datatype': 'cf32', '@version': 'v1.0.0', '@dataset': 'a.sigmf-data', '@extensions': {'antenna': 'optional'}",
            "'captures': [{'@sample_start': 0, '@datetime': 4042322160}], 'annotations': [{'@sample_start': 0, '@sample_count': 1, '@description': 'old'}]",
            Bytes.of(1f, 2f));
    assertThat(read.values()).containsExactly(1, 2);
    assertThat(read.metadata().annotations()).containsExactly(Annotation.of(0, 1, "old"));
    assertThat(read.warnings()).contains("byte order", "core:datetime").hasLineCount(2);
  }

  @Test
  void aPairThatWasRenamedAfterItsDatasetWasSetStillOpens() {
    assertThat(read(CI8 + ", '@dataset': 'old.sigmf-data'", "", DATA).warnings())
        .contains("a.sigmf-data is read");
  }

  @Test
  void metadataSavedByAnEditorIsRead() {
    String json =
        new String(meta(CI8 + ",\r\n'@sample_rate': '2 MS/s',", ""), StandardCharsets.UTF_8);
    save(folder, "a.sigmf-data", DATA);
    Path meta = save(folder, "a.sigmf-meta", json.getBytes(StandardCharsets.UTF_16));
    assertThat(Read.of(meta).metadata().sampleRateHz()).isEqualTo(2e6);
  }

  @Test
  void brokenOrExcessiveMetadataGivesThePlaceOrTheLimit() {
    assertThatThrownBy(() -> read(CI8 + "\n'x': 1", "", DATA)).hasMessageContaining("line 2");
    assertThatThrownBy(() -> read(CI8, "'x': " + "[".repeat(100_000), DATA))
        .hasMessageContaining("nesting");
    assertThatThrownBy(() -> read(CI8 + ", '@num_channels': 1e9", "", DATA))
        .hasMessageContaining("1 to 4096");
  }

  private Read read(String global, String rest, byte[] data) {
    save(folder, "a.sigmf-data", data);
    return Read.of(save(folder, "a.sigmf-meta", meta(global, rest)));
  }
}
