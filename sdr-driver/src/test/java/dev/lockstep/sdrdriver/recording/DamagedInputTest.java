package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.meta;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is done to a file, it gives samples or one clear line, and never more than it holds. */
class DamagedInputTest {
  private static final byte[] DATA = Bytes.random(600);
  private static final byte[] META =
      meta(
          "'@datatype': 'ci16_le', '@version': '1.0.0', '@sample_rate': 1e6, '@num_channels': 1, '@offset': 10,"
              + " '@trailing_bytes': 4, '@sha512': 'ab', '@dataset': 'a.sigmf-data', '@extensions': [{'name': 'x'}]",
          "'captures': [{'@sample_start': 10, '@frequency': 9e8, '@header_bytes': 8, '@datetime': '2020-01-01T00:00:00Z'},"
              + " {'@sample_start': 50, '@header_bytes': 4, '@global_index': 70}],"
              + " 'annotations': [{'@sample_start': 12, '@sample_count': 30, '@label': 'x', '@freq_lower_edge': 1}]");
  private static final List<String> VALUES =
      List.of(
          "-1",
          "0",
          "0.5",
          "1e999",
          "1e-300",
          "NaN",
          "9223372036854775807",
          "1152921504606846976",
          "1" + "0".repeat(40),
          "null",
          "true",
          "[]",
          "{}",
          "[null]",
          "\"\"",
          "\"a\\nb\\u0000\"",
          "\"\\ud800\"",
          "\"9999-12-31T23:59:59Z\"");

  private Path folder;

  @BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("damaged");
  }

  @AfterProperty
  void deleteFolder() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }

  @Test
  void everyParserSurvivesFuzzingInASmallHeap(@TempDir Path scratch) throws Exception {
    Path log = scratch.resolve("log");
    Process fuzzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                ParserFuzzer.class.getName(),
                scratch.toString(),
                "0",
                System.getProperty("lockstep.fuzz.seeds", "100"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(fuzzer.waitFor(10, TimeUnit.MINUTES)).as("no parser hangs").isTrue();
      assertThat(fuzzer.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      fuzzer.destroyForcibly();
    }
  }

  @Property(seed = "3", tries = 600)
  void sigmfValues(@ForAll long seed) {
    Random random = new Random(seed);
    String json =
        Pattern.compile("(?<=: )(\"[^\"]*\"|[\\de]+)")
            .matcher(new String(META, StandardCharsets.UTF_8))
            .replaceAll(
                m ->
                    random.nextInt(8) > 0
                        ? "$0"
                        : VALUES.get(random.nextInt(VALUES.size())).replace("\\", "\\\\"));
    save(folder, "a.sigmf-data", DATA);
    check(save(folder, "a.sigmf-meta", json), DATA.length);
  }

  /** Whatever can be read must also convert, and be read back. */
  private void check(Path path, int mostSamples) {
    Path copy = folder.resolve("copy.sigmf");
    long samples;
    try (FrameReader reader = FrameReader.open(path, ReadOptions.DEFAULTS)) {
      samples = new Conversion(reader, copy, null, Edits.NONE).run(true, done -> {}).samples();
      assertThat(reader.warnings()).allSatisfy(line -> assertThat(line).hasLineCount(1));
    } catch (BadInputException e) {
      assertThat(e.getMessage()).contains(folder.toString()).hasLineCount(1).hasSizeLessThan(500);
      return;
    }
    assertThat(samples).isLessThanOrEqualTo(mostSamples).isEqualTo(Read.of(copy).samples());
  }
}
