package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Containers.blue;
import static dev.lockstep.sdrdriver.recording.Containers.gnuRadioHeader;
import static dev.lockstep.sdrdriver.recording.Containers.mat;
import static dev.lockstep.sdrdriver.recording.Containers.matArray;
import static dev.lockstep.sdrdriver.recording.Containers.matCompressed;
import static dev.lockstep.sdrdriver.recording.Containers.matElement;
import static dev.lockstep.sdrdriver.recording.Containers.npy;
import static dev.lockstep.sdrdriver.recording.Containers.sdriq;
import static dev.lockstep.sdrdriver.recording.Containers.ziq;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Conversion;
import dev.lockstep.sdrdriver.recording.internal.Edits;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ContainersTest {
  private static final float[] VALUES = {0.5f, 0.25f, -0.5f, 0, 0.125f, -1};
  private static final byte[] FLOATS = Bytes.of(0.5f, 0.25f, -0.5f, 0f, 0.125f, -1f);
  private static final byte[] SHORTS = Bytes.of(0x2000_4000, 0x0000_C000, 0x8000_1000);
  private static final byte[] BYTES = {64, 32, -64, 0, 16, -128};
  private static final byte[] I = Bytes.of(0.5f, -0.5f, 0.125f);
  private static final byte[] Q = Bytes.of(0.25f, 0f, -1f);
  private static final byte[] ARRAY = matArray("iq", 7, 1, 3, matElement(7, I), matElement(7, Q));
  private static final Instant TIME = Instant.ofEpochSecond(1_700_000_000);

  @TempDir Path folder;

  static Stream<Arguments> containers() {
    byte[] wide = Bytes.of(1 << 22, 1 << 21, -1 << 22, 0, 1 << 20, -1 << 23);
    byte[] swapped = {64, 0, 32, 0, -64, 0, 0, 0, 16, 0, -128, 0};
    byte[] rate = matArray("fs", 6, 1, 1, matElement(5, 2_000_000));
    return Stream.of(
        arguments("a.npy", npy("'<c8'", false, "3,", FLOATS), true, null, null),
        arguments("a.bin", npy("'>i2'", false, "3L, 2L", swapped), true, null, null),
        arguments("a.npy", npy("'<f4'", true, "3, 2", Bytes.of(I, Q)), false, null, null),
        arguments(
            "a.npy", npy("[('i', '|i1'), ('q', '|i1')]", false, "3,", BYTES), true, null, null),
        arguments("a.mat", mat(ARRAY, rate), false, 2e6, null),
        arguments("a.mat", mat(matCompressed(rate), matCompressed(ARRAY)), false, 2e6, null),
        arguments("a.sdriq", sdriq(0, 16, SHORTS), true, 2e6, 10_489_750e3),
        arguments("renamed.iq", sdriq(0, 24, wide), true, 2e6, 10_489_750e3),
        arguments("a.ziq", ziq(false, 8, BYTES), true, 2e6, null),
        arguments("a.ziq", ziq(true, 16, SHORTS), true, 2e6, null),
        arguments("a_2000000SPS_137100000Hz.ziq", ziq(true, 32, FLOATS), true, 2e6, 137.1e6),
        arguments("a.tmp", blue(LITTLE_ENDIAN, "EEEI", "CF", FLOATS), true, 2e6, 915e6),
        arguments("a.prm", blue(LITTLE_ENDIAN, "IEEE", "CI", swapped), true, 2e6, 915e6),
        arguments("a.blue", blue(BIG_ENDIAN, "IEEE", "CB", BYTES), true, 2e6, 915e6),
        arguments("a.cfile", segments(9, 2e-6 / 2, 915e6), true, 2e6, 915e6),
        arguments("a.dat", segments(7, 2e-6 / 2, 915e6), true, 2e6, 915e6),
        arguments(
            "a.coco",
            Containers.compress("bzip2", Bytes.tar("tmp/tmpfile", FLOATS)),
            false,
            null,
            null),
        arguments("2024-01-01_12-00-00_6000000SPS_137Hz.s16", SHORTS, false, 6e6, 137.0),
        arguments("2024-01-01_12-00-00-123_6000000SPS_137Hz.f32", FLOATS, false, 6e6, 137.0));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("containers")
  void eachContainerGivesItsSamplesRateAndFrequency(
      String name, byte[] file, boolean streams, Double rate, Double frequency) {
    Read read = Read.of(save(folder, name, file));
    assertThat(read.values()).containsExactly(VALUES);
    assertThat(read.metadata().sampleRateHz()).isEqualTo(rate);
    assertThat(read.metadata().frequencyHz()).isEqualTo(frequency);
    assertThat(read.warnings()).isEmpty();
    try (RecordingReader in = RecordingReader.open(folder.resolve(name))) {
      assertThat(in.samples()).hasValue(3);
      assertThat(in.position()).isZero();
    }
    if (streams) {
      assertThat(Read.piped(file, ReadOptions.DEFAULTS).values()).containsExactly(VALUES);
    }
  }

  @Test
  void aFormatThatContradictsAHeaderIsIgnoredButMayPairRealValues() {
    Read wrong =
        Read.of(save(folder, "a.mat", mat(ARRAY)), ReadOptions.DEFAULTS.withDatatype(Datatype.CS8));
    assertThat(wrong.values()).containsExactly(VALUES);
    assertThat(wrong.warnings()).contains("--format cs8 is ignored");
    Path real = save(folder, "a.npy", npy("'<f4'", false, "6,", FLOATS));
    assertThat(Read.of(real).samples()).isEqualTo(6);
    assertThat(Read.of(real, ReadOptions.DEFAULTS.withDatatype(Datatype.CF32)).values())
        .containsExactly(VALUES);
  }

  @Test
  void matlabsWholeNumbersInNarrowTypesKeepTheirValues() {
    byte[] narrow =
        matArray(
            "x",
            6,
            2,
            1,
            matElement(2, (byte) 200, (byte) 1),
            matElement(3, (short) -300, (short) 2));
    Path path = save(folder, "a.mat", mat(narrow, ARRAY));
    assertThat(Read.of(path).warnings()).contains("'iq', 'x'", "--recording");
    assertThat(Read.of(path, ReadOptions.DEFAULTS.withRecording("x")).values())
        .containsExactly(200, -300, 1, 2);
  }

  @Test
  void headersGiveTheStartingTime() {
    for (byte[] file :
        List.of(
            sdriq(1_700_000_000, 16, SHORTS),
            sdriq(1_700_000_000_000L, 16, SHORTS),
            blue(BIG_ENDIAN, "EEEI", "CF", FLOATS),
            segments(9, 1e-6, 915e6))) {
      assertThat(Read.of(save(folder, "a", file)).metadata().captures().get(0).time())
          .isEqualTo(TIME);
    }
  }

  @Test
  void gnuRadiosRetuningsAndDroppedSamplesStartCaptures() {
    assertThat(Read.of(save(folder, "a", segments(9, 1e-6, 916e6))).metadata().captures())
        .extracting(Capture::frequencyHz)
        .containsExactly(915e6, 916e6);
    Read dropped = Read.of(save(folder, "a", segments(9, 0.5, 915e6)));
    assertThat(dropped.metadata().captures().get(1))
        .isEqualTo(new Capture(2, 915e6, TIME.plusMillis(500), Map.of()));
    assertThat(dropped.warnings()).contains("dropped");
  }

  @Test
  void aKilledGnuRadioRecordingIsReadToItsEnd() {
    byte[] header = gnuRadioHeader(9, 0, 0, 915e6);
    save(folder, "b.cfile", SHORTS);
    for (Path path :
        List.of(save(folder, "a.cfile", header, SHORTS), save(folder, "b.cfile.hdr", header))) {
      Read read = Read.of(path);
      assertThat(read.values()).containsExactly(VALUES);
      assertThat(read.metadata().frequencyHz()).isEqualTo(915e6);
      assertThat(read.warnings()).contains("crash");
    }
  }

  @Test
  void blueSamplesMayBeDetachedButMustBeInTime() {
    ByteBuffer header = ByteBuffer.wrap(blue(BIG_ENDIAN, "EEEI", "CF", new byte[24]));
    save(folder, "a.det", FLOATS);
    Path path = save(folder, "a.tmp", header.putInt(12, 1).putDouble(32, 0).array());
    assertThat(Read.of(path).values()).containsExactly(VALUES);
    save(folder, "a.tmp", header.putInt(272, 3).array());
    assertThatThrownBy(() -> Read.of(path)).hasMessageContaining("a spectrum");
  }

  @Test
  void fourChannelsWithAuxiAreTwoTunersUnlessLockstepWroteThem() {
    byte[] data = chunk("data", 0, 0x2000_4000);
    byte[] tuners = chunk("auxi", new byte[32], 800_000, new byte[128]);
    byte[] own = chunk("auxi", new byte[32], 800_000, 8000, new byte[124]);
    Path path = save(folder, "a.wav", Bytes.wav(fmt(1, 4, 8000, 16), tuners, data));
    assertThat(Read.of(path, ReadOptions.DEFAULTS.withChannel(1)).values())
        .containsExactly(0.5f, 0.25f);
    for (byte[] auxi : List.of(own, new byte[0])) {
      Read real = Read.of(save(folder, "a.wav", Bytes.wav(fmt(1, 4, 8000, 16), auxi, data)));
      assertThat(real.channels()).isEqualTo(4);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.mat, 4d41544c414220372e33, MATLAB 7.3",
    "a.cf32, 894844460d0a1a0a, HDF5",
    "a.ziq, 5a495132, ZIQ2",
    "a.bin, 664c6143, FLAC",
    "a.cs16, d4c3b2a1, pcap",
    "a.iq, 28b52ffd, Zstandard",
    "a.cu8, 76657273696f6e2068747470733a2f2f6769742d6c6673, Git LFS"
  })
  void aKnownContainerIsRefusedByNameWhateverTheFormat(String name, String start, String known) {
    Path path = save(folder, name, HexFormat.of().parseHex(start), Bytes.random(999));
    for (Datatype format : new Datatype[] {null, Datatype.CF32}) {
      assertThatThrownBy(() -> Read.of(path, ReadOptions.DEFAULTS.withDatatype(format)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(known)
          .hasMessageNotContaining("--format");
    }
  }

  @ParameterizedTest
  @CsvSource({"a.vrt, VITA 49", "a.mat, MATLAB version 5", "a.npy, NumPy", "a.sdriq, SDRangel"})
  void aContainersNameAloneIsRefusedUnlessTheTypeIsGiven(String name, String known) {
    Path path = save(folder, name, FLOATS);
    assertThatThrownBy(() -> Read.of(path)).hasMessageContaining(known);
    assertThat(Read.of(path, ReadOptions.DEFAULTS.withDatatype(Datatype.CF32)).values())
        .containsExactly(VALUES);
  }

  @Test
  void arraysThatAreNotSamplesAndTextAreRefused() {
    assertThatThrownBy(() -> Read.of(save(folder, "a.npy", npy("'|O'", false, "3,", FLOATS))))
        .hasMessageContaining("is no sample type");
    assertThatThrownBy(
            () -> Read.of(save(folder, "a.npy", npy("'<f4'", false, "9, 2, 128", FLOATS))))
        .hasMessageContaining("9 x 2 x 128");
    assertThatThrownBy(() -> Read.of(save(folder, "a.dat", "0.5,-0.25\n".repeat(99))))
        .hasMessageContaining("text");
  }

  @ParameterizedTest
  @CsvSource({"cs16, 1, cf32", "cf64, 2, cf64", "ri16, 1, rf32", "cs32, 3, cf64"})
  void anArrayThatLockstepWritesHoldsFloatsAndReadsBack(String type, int channels, String stored) {
    save(folder, "a.sigmf-data", Bytes.signal(type.equals("cf64") ? "f64" : "i32", 0.5, 60));
    Path source =
        save(
            folder,
            "a.sigmf-meta",
            Bytes.meta(
                "'@datatype': '" + Datatype.parse(type) + "', '@num_channels': " + channels, ""));
    convert(source, "b.npy", Edits.NONE);
    ReadOptions last = ReadOptions.DEFAULTS.withChannel(channels - 1);
    Read read = Read.of(folder.resolve("b.npy"), last);
    assertThat(read.datatype()).isEqualTo(Datatype.parse(stored));
    assertThat(read.values()).isEqualTo(Read.of(source, last).values());
  }

  @Test
  void aPortaPackCaptureGetsItsSidecarAndNoOtherTextIsLost() throws IOException {
    Path source = save(folder, "g_433.92M_500k.cs16", SHORTS);
    assertThat(convert(source, "A.C16", Edits.NONE)).isEmpty();
    assertThat(Files.readString(folder.resolve("A.TXT")))
        .isEqualTo("center_frequency=433920000\r\nsample_rate=500000\r\n");
    assertThat(convert(folder.resolve("A.C16"), "A.C8", Edits.NONE)).isEmpty();
    assertThatThrownBy(() -> convert(source, "A.c16", new Edits(Span.ALL, false, 0, 1e6, 1)))
        .hasMessageContaining("A.TXT already exists");
    Path notes = save(folder, "B.txt", "My notes");
    assertThat(convert(source, "B.C16", Edits.NONE)).contains("B.txt is not a sidecar");
    assertThat(notes).hasContent("My notes");
  }

  @Test
  void anOutputsNameThatContradictsItsRateOrFormatDrawsAWarning() {
    Path source = save(folder, "g_433.92M_250k.cs16", SHORTS);
    assertThat(convert(source, "a_433.92M_250k.cf32", Edits.NONE)).isEmpty();
    assertThat(convert(source, "b_433.92M_250k.cf32", new Edits(Span.ALL, false, 1e5, 1e6, 1)))
        .contains("250k, but the rate is 1 MS/s", "433.92M, but the frequency is 433.82 MHz");
  }

  private static byte[] segments(int link, double secondTime, double secondFrequency) {
    return Bytes.of(
        gnuRadioHeader(link, 8, 0, 915e6),
        Arrays.copyOf(SHORTS, 8),
        gnuRadioHeader(link, 4, secondTime, secondFrequency),
        Arrays.copyOfRange(SHORTS, 8, 12));
  }

  private String convert(Path source, String name, Edits edits) {
    try (FrameReader reader = FrameReader.open(source, ReadOptions.DEFAULTS)) {
      new Conversion(reader, folder.resolve(name), null, edits).run(false, done -> {});
      return String.join("\n", reader.warnings());
    }
  }
}
