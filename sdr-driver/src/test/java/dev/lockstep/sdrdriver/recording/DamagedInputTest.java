package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.meta;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Bytes.tar;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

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
  private static final int[] SIZES = {0, 1, -1, -2, Integer.MAX_VALUE, Integer.MIN_VALUE, 0xFFFF};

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

  @Property(seed = "1", tries = 600)
  void wavFile(@ForAll long seed, @ForAll boolean rf64) {
    byte[] head =
        rf64
            ? Bytes.of("RF64", -1, "WAVE", chunk("ds64", 0L, 600L, 0L, 0))
            : Bytes.of("RIFF", 0, "WAVE");
    byte[] file =
        damaged(
            seed,
            Bytes.of(
                head,
                fmt(0xFFFE, 2, 8000, 16, 0L, (short) 1, new byte[14]),
                chunk("auxi", Bytes.random(41)),
                chunk("data", 0L),
                chunk("kiwi", new byte[10]),
                "data",
                rf64 ? -1 : 600,
                DATA,
                chunk("sgmf", META)));
    check(save(folder, "a.wav", file), file.length);
    try {
      assertThat(Read.piped(file, ReadOptions.DEFAULTS).samples()).isLessThanOrEqualTo(file.length);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("standard input: ").hasLineCount(1);
    }
  }

  @Property(seed = "2", tries = 300)
  void sigmfBytes(@ForAll long seed) {
    save(folder, "a.sigmf-data", DATA);
    check(save(folder, "a.sigmf-meta", damaged(seed, META)), DATA.length);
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

  @Property(seed = "4", tries = 400)
  void tarArchive(@ForAll long seed) {
    String stem = "long/".repeat(25) + "a";
    byte[] file = damaged(seed, tar(stem + ".sigmf-meta", META, stem + ".sigmf-data", DATA));
    check(save(folder, "a.sigmf", file), file.length);
  }

  @Property(seed = "5", tries = 300)
  void compressedArchive(@ForAll long seed) throws IOException {
    String kind = List.of("gz", "xz", "zip").get(Math.floorMod(seed, 3));
    byte[] file = damaged(seed, SigmfArchiveTest.packed(kind, META, DATA));
    check(save(folder, "a.sigmf." + kind, file), 1000 * file.length);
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

  private static byte[] damaged(long seed, byte[] whole) {
    Random random = new Random(seed);
    byte[] bytes = whole.clone();
    for (int edits = random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(random.nextBoolean() ? 160 : bytes.length - 4);
      if (random.nextBoolean()) {
        bytes[at] = (byte) random.nextInt();
      } else {
        System.arraycopy(Bytes.of(SIZES[random.nextInt(SIZES.length)]), 0, bytes, at & -2, 4);
      }
    }
    return random.nextInt(3) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }
}
