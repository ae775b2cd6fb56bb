package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks recordings against other people's files and tools. */
class RecordingsIT {
  private static final Path PUBLIC =
      Path.of(System.getProperty("lockstep.root"), "../shared/recordings");
  private static final String VALIDATE =
      """
      import hashlib, json, jsonschema, sys, tarfile
      validator = jsonschema.Draft202012Validator(json.load(open(sys.argv[1])))
      for name in sys.argv[2:]:
          with tarfile.open(name) as tar:
              data, meta = (tar.extractfile(member).read() for member in tar)
          meta = json.loads(meta)
          validator.validate(meta)
          assert meta["global"]["core:sha512"] == hashlib.sha512(data).hexdigest()
          print("valid")
      """;

  @TempDir Path folder;

  @Test
  void everyPublicRecordingGivesItsManifestsValues() throws IOException {
    List<String[]> rows = manifest();
    for (String[] row : rows) {
      Cli.Result result = Cli.run(withFormat(row, "info", PUBLIC.resolve(row[0]), "--json"));
      JsonNode info = result.json();
      assertThat(result.err()).as(row[0]).doesNotContain("--format");
      assertThat(info.get("datatype").asText()).as(row[0]).isEqualTo(row[5]);
      assertThat(info.get("channels").asText()).as(row[0]).isEqualTo(row[9]);
      assertThat(info.get("samples").asText()).as(row[0]).isEqualTo(row[10]);
      assertThat(info.get("mean_power_dbfs").asDouble())
          .as(row[0])
          .isCloseTo(number(row[12]), within(0.05));
      if (!row[8].contains("not in the file")) {
        assertThat(info.get("sample_rate").asDouble()).as(row[0]).isEqualTo(number(row[6]));
        assertThat(info.get("center_frequency").asDouble()).as(row[0]).isEqualTo(number(row[7]));
      }
    }
    assertThat(rows).hasSizeGreaterThanOrEqualTo(12);
  }

  @Test
  void writtenSigmfPassesTheSchemaWhateverItsSource() throws Exception {
    List<Object> command =
        new ArrayList<>(
            List.of("/usr/bin/python3", "-c", VALIDATE, PUBLIC.resolve("sigmf-schema.json")));
    List<String[]> rows = manifest();
    for (String[] row : rows) {
      command.add(folder.resolve(row[0] + ".sigmf"));
      Cli.run(withFormat(row, "convert", PUBLIC.resolve(row[0]), folder.resolve(row[0] + ".sigmf")))
          .ok();
    }
    Files.write(folder.resolve("loose.sigmf-data"), new byte[80]);
    Files.writeString(
        folder.resolve("loose.sigmf-meta"),
        """
        {"global": {"core:datatype": "cf32", "core:version": "v0.0.2", "core:author": 7, "core:offset": -1,
           "core:extensions": {"antenna": "optional"}, "core:geolocation": "here", "lockstep:offset": 0},
         "captures": [{"core:global_index": "x"}], "extra": 1,
         "annotations": [{"core:sample_start": 1.0, "core:label": 5, "core:freq_lower_edge": 1e99}]}
        """);
    command.add(folder.resolve("tidy.sigmf"));
    Cli.run("convert", folder.resolve("loose"), folder.resolve("tidy.sigmf")).ok();
    assertThat(tool(command.toArray())).isEqualTo("valid\n".repeat(rows.size() + 1));
  }

  @ParameterizedTest
  @CsvSource({
    "cu8, unsigned, 8",
    "cs16, signed, 16",
    "cs24, signed, 24",
    "cs32, signed, 32",
    "cf32, float, 32",
    "cf64, float, 64"
  })
  void soxAndLockstepReadEachOthersWav(String type, String encoding, int bits) throws Exception {
    Path theirs = folder.resolve("sox.wav");
    Path expected = folder.resolve("sox.raw");
    Path samples = folder.resolve("read." + type);
    tool(
        "sox", "-R", "-n", "-r", 48000, "-c", 2, "-e", encoding, "-b", bits, theirs, "synth", 0.1,
        "sine", 1000, "sine", 1700, "vol", 0.5);
    tool("sox", "-D", theirs, expected);
    Cli.run("convert", theirs, samples).ok();
    assertThat(samples).hasSameBinaryContentAs(expected);

    Path ours = folder.resolve("ours.wav");
    Path back = folder.resolve("back.raw");
    Cli.run("convert", samples, ours, "--rate", "48k", "--frequency", "915000000.5").ok();
    assertThat(tool("sox", "-D", ours, back)).isEmpty();
    assertThat(back).hasSameBinaryContentAs(expected);
    assertThat(tool("sox", "--i", "-r", ours).strip()).isEqualTo("48000");
  }

  @Test
  void samplesPassThroughStandardInputAndOutput() throws Exception {
    Path in = Files.write(folder.resolve("in"), new byte[] {0, -1, -128, 127});
    Process process =
        Cli.process("convert", "-", "-", "--format", "cu8", "--to", "cs8")
            .redirectInput(in.toFile())
            .start();
    assertThat(process.getInputStream().readAllBytes()).containsExactly(-128, 127, 0, -1);
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void aConversionStoppedWhileItWaitsLeavesNoFile() throws Exception {
    Process process =
        Cli.process("convert", "-", folder.resolve("a.sigmf-meta"), "--format", "cs8").start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(new byte[1 << 20]);
      in.flush();
      assertThat(folder.toFile().list()).singleElement().asString().endsWith(".partial");
      process.toHandle().destroy();
      assertThat(process.waitFor(20, TimeUnit.SECONDS)).isTrue();
    }
    assertThat(folder).isEmptyDirectory();
  }

  private static List<String[]> manifest() throws IOException {
    assumeTrue(Files.isDirectory(PUBLIC), "the public recordings are not beside the checkout");
    return Files.readAllLines(PUBLIC.resolve("manifest.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(row -> !row[10].isEmpty())
        .toList();
  }

  private static Object[] withFormat(String[] row, Object... arguments) {
    Stream<String> format = row[0].endsWith(".bin") ? Stream.of("--format", row[5]) : Stream.of();
    return Stream.concat(Stream.of(arguments), format).toArray();
  }

  private static double number(String cell) {
    return cell.isEmpty() ? 0 : Double.parseDouble(cell);
  }

  private static String tool(Object... command) throws Exception {
    Process process =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
