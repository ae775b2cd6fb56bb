package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.meta;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Bytes.tar;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class SigmfArchiveTest {
  private static final byte[] META = meta("'@datatype': 'ci8', '@sample_rate': 1e6", "");
  private static final byte[] DATA = Bytes.random(20_000);

  @TempDir Path folder;

  static byte[] packed(String kind, byte[] meta, byte[] data) throws IOException {
    byte[] tar = tar("a/a.sigmf-data", data, "a/a.sigmf-meta", meta);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (kind.equals("zip")) {
      try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
        for (String name : List.of("a.sigmf-meta", "a.sigmf-data")) {
          ZipEntry entry = new ZipEntry(name);
          entry.setTime(1L << 40);
          zip.putNextEntry(entry);
          zip.write(name.endsWith("meta") ? meta : data);
        }
      }
    } else {
      try (OutputStream out =
          kind.equals("gz")
              ? new GZIPOutputStream(bytes)
              : new XZOutputStream(bytes, new LZMA2Options(0))) {
        out.write(tar);
      }
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "zip"})
  void compressedArchivesGiveTheSameSamples(String kind) throws IOException {
    Read read = Read.of(save(folder, "a.sigmf." + kind, packed(kind, META, DATA)));
    assertThat(read.values()).isEqualTo(Read.of(save(folder, "plain.cs8", DATA)).values());
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void anyLayoutWithExtraFilesAndLongNamesIsReadAndRecordingsCanBeChosen() {
    String deep = "./" + "folder/".repeat(30) + "second";
    Path path =
        save(
            folder,
            "all.sigmf",
            tar(
                "all.sigmf-collection",
                "{}",
                "._first.sigmf-meta",
                "attributes",
                "README",
                "text",
                "first.sigmf-meta",
                META,
                deep + ".sigmf-data",
                0,
                "first.sigmf-data",
                DATA,
                deep + ".sigmf-meta",
                META));
    Read first = Read.of(folder.resolve("all"));
    assertThat(first.samples()).isEqualTo(10_000);
    assertThat(first.warnings()).contains("2 recordings", "--recording");
    assertThat(Read.of(path, ReadOptions.DEFAULTS.withRecording("second")).samples()).isEqualTo(2);
  }

  @Test
  void aCutArchiveKeepsTheSamplesThatArrived() {
    byte[] tar = tar("a.sigmf-meta", META, "a.sigmf-data", DATA);
    Read read = Read.of(save(folder, "a.sigmf", Arrays.copyOf(tar, 3 * 512 + 5000)));
    assertThat(read.samples()).isEqualTo(2500);
    assertThat(read.warnings()).contains("cut off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../a", "x/../../a", "/tmp/a"})
  void aMemberNamedOutsideTheArchiveIsRefused(String stem) {
    Path path =
        save(folder, "a.sigmf", tar(stem + ".sigmf-meta", META, stem + ".sigmf-data", DATA));
    assertThatThrownBy(() -> Read.of(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("outside");
  }

  @Test
  void neitherALinkNorADatasetReachesAFileBesideTheArchive() {
    TarArchiveEntry link = new TarArchiveEntry("a.sigmf-data", TarConstants.LF_SYMLINK);
    link.setLinkName(save(folder, "secret", DATA).toString());
    Path linked = save(folder, "a.sigmf", tar("a.sigmf-meta", META, link, ""));
    Path named =
        save(
            folder,
            "b.sigmf",
            tar("b.sigmf-meta", meta("'@datatype': 'ci8', '@dataset': 'secret'", "")));
    assertThatThrownBy(() -> Read.of(linked)).hasMessageContaining("is a link");
    assertThatThrownBy(() -> Read.of(named)).hasMessageContaining("missing");
  }
}
