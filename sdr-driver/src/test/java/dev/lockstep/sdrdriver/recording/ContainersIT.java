package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Files pass between Lockstep and the real NumPy, SciPy, GNU Radio and Python's tar. */
@Timeout(120)
class ContainersIT {
  @TempDir Path folder;

  @Test
  void everyToolsFileGivesTheToneThatItWasGiven() throws Exception {
    python(Path.of(getClass().getResource("/recording/containers.py").toURI()), folder);
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(Files::isRegularFile).toList();
    }
    assertThat(files).hasSize(49);
    for (Path file : files) {
      String name = file.getFileName().toString();
      Read read =
          Read.of(file, ReadOptions.DEFAULTS.withChannel(name.startsWith("second") ? 1 : 0));
      assertThat(read.samples()).as(name).isEqualTo(40_000);
      double error = 0;
      for (int n = 0; n < 80_000; n++) {
        double phase = 2 * Math.PI * 0.1 * (n >> 1) - Math.PI / 2 * (n & 1);
        error = Math.max(error, Math.abs(read.values()[n] - 0.5 * Math.cos(phase)));
      }
      assertThat(error).as(name).isLessThan(2e-5);
      if (!name.matches(".*\\.(npy|coco)")) {
        assertThat(read.metadata().sampleRateHz()).as(name).isEqualTo(2e6);
        assertThat(read.metadata().frequencyHz()).as(name).isEqualTo(915e6);
      }
      if (!name.matches("second.*|axis.*")) {
        assertThat(read.warnings()).as(name).isEmpty();
      }
      if (name.contains("tags")) {
        assertThat(read.metadata().captures())
            .extracting(Capture::sampleStart)
            .containsExactly(0L, 30_000L);
      }
    }
  }

  @Test
  void numpyLoadsWhatLockstepWrites() throws Exception {
    Path source =
        save(folder, "a.wav", Bytes.wav(fmt(1, 2, 8000, 16), chunk("data", 0x2000_4000, 0xC000)));
    for (String type : List.of("cf32", "cf64", "cs16")) {
      try (FrameReader reader = FrameReader.open(source, ReadOptions.DEFAULTS)) {
        new Conversion(reader, folder.resolve(type + ".npy"), Datatype.parse(type), Edits.NONE)
            .run(false, done -> {});
      }
    }
    String script =
        """
        import numpy
        for name in ("cf32", "cf64", "cs16"):
            array = numpy.load(name + ".npy")
            print(array.dtype, array.tolist())
        """;
    assertThat(python("-c", script).lines())
        .containsExactly(
            "complex64 [(0.5+0.25j), (-0.5+0j)]",
            "complex128 [(0.5+0.25j), (-0.5+0j)]",
            "int16 [[16384, 8192], [-16384, 0]]");
  }

  private String python(Object first, Object second) throws Exception {
    ProcessBuilder builder = new ProcessBuilder("/usr/bin/python3", "" + first, "" + second);
    builder.environment().put("HOME", folder.toString());
    Process process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
