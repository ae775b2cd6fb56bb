package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Containers.matArray;
import static dev.lockstep.sdrdriver.recording.Containers.matElement;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Damages a file of each format at random: {@code ParserFuzzer FOLDER FIRST_SEED SEEDS}. Every file
 * must give one clear line, or samples. A file that is only cut short, or that has a checksum, must
 * give the right ones unless it warns.
 */
final class ParserFuzzer {
  private static final byte[] DATA = Bytes.signal("i16", 0.3, 160);
  private static final byte[] META =
      Bytes.meta(
          "'@datatype': 'ci16_le', '@version': '1.0.0', '@sample_rate': 1e6, '@num_channels': 1, '@offset': 10,"
              + " '@trailing_bytes': 4, '@dataset': 'a.sigmf-data', '@extensions': [{'name': 'x'}]",
          "'captures': [{'@sample_start': 10, '@frequency': 9e8, '@header_bytes': 8, '@datetime': '2020-01-01T00:00:00Z'},"
              + " {'@sample_start': 50, '@header_bytes': 4, '@global_index': 50}],"
              + " 'annotations': [{'@sample_start': 12, '@sample_count': 30, '@label': 'x', '@freq_lower_edge': 1}]");
  private static final Object[] EXTREMES = {
    0,
    1,
    -1,
    -2,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    0xFFFF,
    0x7F00_0000,
    0x7F,
    -1L,
    Long.MAX_VALUE,
    0xFFFF_FFFF_FFFF_FF7FL,
    Double.NaN,
    1e300,
    1e-300,
    -1.0,
    "99999999999999999999",
    "0,",
    "\n",
    "[[[[[["
  };

  /** The file to damage, the one to open, and whether a checksum covers all of the samples. */
  private record Case(String name, byte[] bytes, String opened, boolean checksum) {
    Case(String name, byte[] bytes, boolean checksum) {
      this(name, bytes, name, checksum);
    }
  }

  private ParserFuzzer() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    long first = Long.parseLong(arguments[1]);
    long seeds = Long.parseLong(arguments[2]);
    save(folder, "a.sigmf-data", DATA);
    save(folder, "detached.dat", DATA);
    save(folder, "a.C16", DATA);
    List<Case> cases = cases();
    for (Case each : cases) {
      save(folder, each.name, each.bytes);
      float[] truth = Read.of(folder.resolve(each.opened)).values();
      assertThat(truth).as(each.name).hasSizeGreaterThan(100);
      for (long seed = first; seed < first + seeds; seed++) {
        try {
          attempt(folder, each, truth, new Random(seed * 0x9E3779B97F4A7C15L));
        } catch (RuntimeException | Error e) {
          throw new AssertionError(each.name + " with seed " + seed, e);
        }
      }
      save(folder, each.name, each.bytes);
    }
    System.out.println(cases.size() * seeds + " files");
  }

  private static List<Case> cases() throws IOException {
    byte[] chunks =
        Bytes.of(
            fmt(0xFFFE, 2, 8000, 16, 0L, (short) 1, new byte[14]),
            chunk("auxi", Bytes.random(41)),
            chunk("data", 0L),
            chunk("kiwi", new byte[10]));
    byte[] matrix =
        matArray(
            "samples",
            6,
            80,
            2,
            matElement(3, Arrays.copyOf(DATA, 320)),
            matElement(1, Arrays.copyOf(DATA, 160)));
    byte[] vector = matArray("x", 10, 1, 320, matElement(3, DATA), matElement(3, DATA));
    byte[] rate = matArray("fs", 6, 1, 1, matElement(9, 2e6));
    byte[] half = Containers.gnuRadioHeader(9, DATA.length / 2, 0, 915e6);
    byte[] whole = Containers.gnuRadioHeader(7, DATA.length, 0, 915e6);
    byte[] floats = Bytes.signal("f32", 0.3, 80);
    String stem = "long/".repeat(25) + "a";
    return List.of(
        new Case(
            "a_5000MHz.wav", Bytes.wav(chunks, chunk("data", DATA), chunk("sgmf", META)), false),
        new Case(
            "a.rf64",
            Bytes.of("RF64", -1, "WAVE", chunk("ds64", 0L, 640L, 0L, 0), chunks, "data", -1, DATA),
            false),
        new Case("a.sigmf-meta", META, false),
        new Case(
            "a.sigmf", Bytes.tar(stem + ".sigmf-meta", META, stem + ".sigmf-data", DATA), false),
        new Case("a.sigmf.gz", SigmfArchiveTest.packed("gz", META, DATA), true),
        new Case("a.sigmf.xz", SigmfArchiveTest.packed("xz", META, DATA), true),
        new Case("a.sigmf.zip", SigmfArchiveTest.packed("zip", META, DATA), true),
        new Case(
            "a.TXT",
            Bytes.of(
                "sample_rate=500000\r\ncenter_frequency=433.92 MHz\r\nlatitude=5\r\nlongitude=1"),
            "a.C16",
            true),
        new Case("a.cf32", floats, false),
        new Case("a.npy", Containers.npy("'<c8'", false, "80,", floats), false),
        new Case("rows.npy", Containers.npy("'<i2'", false, "2, 80, 2", DATA), false),
        new Case("a.mat", Containers.mat(rate, matrix), false),
        new Case(
            "packed.mat",
            Containers.mat(Containers.matCompressed(vector), Containers.matCompressed(rate)),
            true),
        new Case("a.sdriq", Containers.sdriq(1_700_000_000_000L, 16, DATA), false),
        new Case("a.ziq", Containers.ziq(false, 16, DATA), false),
        new Case("packed.ziq", Containers.ziq(true, 16, DATA), true),
        new Case("a.tmp", Containers.blue(ByteOrder.LITTLE_ENDIAN, "EEEI", "CI", DATA), false),
        new Case("inline.dat", Bytes.of(whole, DATA, whole, DATA), false),
        new Case("detached.dat.hdr", Bytes.of(half, half), "detached.dat", false),
        new Case("a.coco", Containers.compress("bzip2", Bytes.tar("tmp/tmpfile", floats)), true));
  }

  private static void attempt(Path folder, Case each, float[] truth, Random random) {
    byte[] bytes = each.bytes.clone();
    int edits = random.nextInt(4);
    for (int n = 0; n < edits; n++) {
      int at = random.nextInt(random.nextBoolean() ? Math.min(300, bytes.length) : bytes.length);
      byte[] patch =
          random.nextBoolean()
              ? new byte[] {(byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(16))}
              : Bytes.of(EXTREMES[random.nextInt(EXTREMES.length)]);
      at &= -1 << random.nextInt(4);
      System.arraycopy(patch, 0, bytes, at, Math.min(patch.length, bytes.length - at));
    }
    if (edits == 0 || random.nextInt(4) == 0) {
      bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
    }
    save(folder, each.name, bytes);
    byte[] piped = bytes;
    readOrRefuse(() -> Read.piped(piped, ReadOptions.DEFAULTS), "standard input");
    Path path = folder.resolve(each.opened);
    Read read = readOrRefuse(() -> Read.of(path), folder.toString());
    if (read == null) {
      return;
    }
    assertThat(read.samples()).isLessThanOrEqualTo(1 << 20);
    // A ZIQ header has no checksum, so a changed sample size passes for that of a sound file.
    boolean sameHeader =
        !each.name.endsWith(".ziq") || Arrays.equals(bytes, 0, 22, each.bytes, 0, 22);
    if ((edits == 0 || (each.checksum && sameHeader)) && read.warnings().isEmpty()) {
      assertThat(Arrays.equals(read.values(), Arrays.copyOf(truth, read.values().length))).isTrue();
    }
    Path copy = folder.resolve("copy.sigmf");
    Read again =
        readOrRefuse(
            () -> {
              try (FrameReader reader = FrameReader.open(path, ReadOptions.DEFAULTS)) {
                new Conversion(reader, copy, null, Edits.NONE).run(true, done -> {});
              }
              return Read.of(copy);
            },
            folder.toString());
    assertThat(again == null || again.samples() == read.samples()).as("it converts whole").isTrue();
  }

  private static Read readOrRefuse(Supplier<Read> reading, String name) {
    try {
      Read read = reading.get();
      assertThat(read.warnings().lines().allMatch(line -> line.startsWith(name))).isTrue();
      return read;
    } catch (BadInputException e) {
      assertThat(e.getMessage()).contains(name).hasLineCount(1).hasSizeLessThan(500);
      return null;
    }
  }
}
