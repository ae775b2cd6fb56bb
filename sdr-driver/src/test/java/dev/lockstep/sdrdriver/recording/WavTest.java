package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.chunk;
import static dev.lockstep.sdrdriver.recording.Bytes.fmt;
import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static dev.lockstep.sdrdriver.recording.Bytes.wav;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
  private static final byte[] FORMAT = fmt(1, 2, 48000, 16);
  private static final byte[] PAIR = Bytes.of((short) 16384, (short) -8192);
  private static final byte[] DATA = chunk("data", PAIR, PAIR, PAIR);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1, u8", "1, i16", "1, i24", "1, i32", "3, f32", "3, f64"})
  void everyEncodingPlainOrExtensibleHasIOnTheLeft(int tag, String type) {
    int bits = Integer.parseInt(type.substring(1));
    byte[] data = chunk("data", Bytes.value(type, 0.5), Bytes.value(type, -0.25));
    byte[] extensible =
        fmt(0xFFFE, 2, 8000, bits, (short) 22, (short) bits, 3, (short) tag, new byte[14]);
    for (byte[] format : List.of(fmt(tag, 2, 8000, bits), extensible)) {
      Read read = read(wav(format, data));
      assertThat(read.values()).containsExactly(0.5f, -0.25f);
      assertThat(read.datatype().toString()).startsWith("c" + type);
      assertThat(read.metadata().sampleRateHz()).isEqualTo(8000);
    }
  }

  @Test
  void chunksComeInAnyOrderWithOrWithoutTheirPadByte() {
    byte[] odd = chunk("LIST", "odd");
    for (byte[] file :
        List.of(
            wav(
                chunk("JUNK", new byte[28]),
                FORMAT,
                chunk("fact", 3),
                chunk("PEAK", 0L),
                odd,
                DATA),
            wav(DATA, odd, FORMAT, chunk("note", "unknown")),
            wav(FORMAT, Bytes.cut(odd, 1), DATA),
            Bytes.of(wav(FORMAT, DATA), "TAG", new byte[125]))) {
      assertThat(read(file).samples()).isEqualTo(3);
      assertThat(read(file).warnings()).isEmpty();
    }
  }

  @Test
  void kiwiDataChunksAreAllReadFromAFileOrAPipeAndCanBeSought() {
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    for (short n = 0; n < 40; n++) {
      chunks.writeBytes(Bytes.of(chunk("kiwi", new byte[10]), chunk("data", n, new byte[2046])));
    }
    byte[] file = wav(FORMAT, chunks.toByteArray());
    assertThat(read(file).samples()).isEqualTo(40 * 512);
    assertThat(Read.piped(file, ReadOptions.DEFAULTS).values()).isEqualTo(read(file).values());
    try (RecordingReader in = RecordingReader.open(folder.resolve("a.wav"))) {
      IqBuffer two = new IqBuffer(2);
      in.seek(32 * 512 - 1);
      in.read(two, 0, 2);
      assertThat(two.i()).containsExactly(0, 32 / 32768f);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, size of 0", "4, too small a size", "400, cut off"})
  void aWrongDataSizeGivesAllTheSamplesWithAWarning(int size, String warning) {
    byte[] file = Bytes.of("RIFF", 0, "WAVE", FORMAT, "data", size, PAIR, PAIR, PAIR);
    for (Read read : List.of(read(file), Read.piped(file, ReadOptions.DEFAULTS))) {
      assertThat(read.values()).containsExactly(0.5f, -0.25f, 0.5f, -0.25f, 0.5f, -0.25f);
      assertThat(read.warnings()).contains(warning);
    }
  }

  @Test
  void noTailOfSamplesAfterAZeroSizeIsTakenForAChunk() {
    for (String start : List.of("ID3x", "TAGs", "abcd", "\0\0\0\0")) {
      byte[] file = Bytes.of("RIFF", 0, "WAVE", FORMAT, "data", 0, start, "zzzz", PAIR);
      assertThat(read(file).samples()).as(start).isEqualTo(3);
    }
    assertThat(read(Bytes.of("RIFF", 0, "WAVE", FORMAT, "data", 0, 0)).samples()).isEqualTo(1);
  }

  @Test
  void aRiffSizeSixteenBytesTooLowIsHarmless() {
    Read read = read(Bytes.of("RIFF", 4 + FORMAT.length + DATA.length - 16, "WAVE", FORMAT, DATA));
    assertThat(read.samples()).isEqualTo(3);
  }

  @Test
  void rf64TakesItsSizeFromDs64() {
    byte[] ds64 = chunk("ds64", 0L, 8L, 2L, 0);
    Read read =
        read(
            Bytes.of(
                "RF64", -1, "WAVE", ds64, FORMAT, "data", -1, PAIR, PAIR, chunk("LIST", "tail")));
    assertThat(read.samples()).isEqualTo(2);
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "the file would not be sparse")
  @ValueSource(longs = {3L << 30, (1L << 32) + 400, 2L << 32})
  void sizesPastTwoAndFourGibibytesAreRight(long bytes) throws IOException {
    Path path =
        save(folder, "a.wav", "RIFF", (int) (bytes + 36), "WAVE", FORMAT, "data", (int) bytes);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(44 + bytes - 4);
      file.write(Bytes.of(PAIR, chunk("LIST", "tail")));
    }
    try (RecordingReader in = RecordingReader.open(path)) {
      assertThat(in.samples()).hasValue(bytes / 4);
      assertThat(in.warnings()).hasSize(bytes < 1L << 32 ? 0 : 1);
      IqBuffer last = new IqBuffer(2);
      in.seek(bytes / 4 - 1);
      assertThat(in.read(last, 0, 2)).isEqualTo(1);
      assertThat(last.i()[0]).isEqualTo(0.5f);
    }
  }

  @Test
  void aKilledHackrfCaptureAsksForTheRate() {
    Path path =
        save(
            folder,
            "HackRF_20240101_120000Z_433920kHz_IQ.wav",
            "RIFF",
            0,
            "WAVE",
            fmt(1, 2, 0, 8),
            "data",
            0,
            Bytes.signal("u8", 0.1, 2000));
    assertThatThrownBy(() -> Read.of(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--rate");
    Read read = Read.of(path, ReadOptions.DEFAULTS.withSampleRate(1e7));
    assertThat(read.samples()).isEqualTo(2000);
    assertThat(read.datatype()).isEqualTo(Datatype.CU8);
    assertThat(read.metadata().frequencyHz()).isEqualTo(433.92e6);
  }

  @Test
  void signedSamplesFromAnOldHackrfTransferAreNoticed() {
    byte[] file = wav(fmt(1, 2, 8000, 8), chunk("data", Bytes.signal("i8", 0.1, 2000)));
    assertThat(read(file).warnings()).contains("--format cs8");
    Read dated = Read.of(save(folder, "HackRF_20140101_120000Z_433920kHz_IQ.wav", file));
    assertThat(dated.datatype()).isEqualTo(Datatype.CS8);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 32, 128})
  void binaryAuxiOfAnyLengthGivesTheTuningBeforeTheName(int rest) {
    byte[] time =
        Bytes.of(
            (short) 2017,
            (short) 8,
            (short) 1,
            (short) 21,
            (short) 18,
            (short) 0,
            (short) 5,
            (short) 250);
    byte[] auxi = chunk("auxi", time, time, (int) 2_400_000_000L, new byte[rest]);
    Capture capture =
        Read.of(save(folder, "x_7086kHz.wav", wav(FORMAT, auxi, DATA)))
            .metadata()
            .captures()
            .get(0);
    assertThat(capture.frequencyHz()).isEqualTo(2.4e9);
    assertThat(capture.time()).isEqualTo(Instant.parse("2017-08-21T18:00:05.250Z"));
  }

  @Test
  void anAuxiTooShortForAFrequencyLeavesItToTheName() {
    Path path = save(folder, "x_7086kHz.wav", wav(FORMAT, chunk("auxi", new byte[20]), DATA));
    assertThat(Read.of(path).metadata().frequencyHz()).isEqualTo(7086e3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "x-UTF-16LE-BOM"})
  void xmlAuxiGivesTheTuning(String charset) {
    String xml =
        "<?xml version=\"1.0\"?><SDR-XML-Root><Definition RadioCenterFreq=\"10489750000\"/>";
    byte[] auxi = chunk("auxi", xml.getBytes(Charset.forName(charset)));
    assertThat(read(wav(FORMAT, auxi, DATA)).metadata().frequencyHz()).isEqualTo(10489750000.0);
  }

  @Test
  void stereoAudioIsReadByChannelWhenTheFormatIsReal() {
    ReadOptions right = ReadOptions.DEFAULTS.withDatatype(Datatype.parse("s16")).withChannel(1);
    Read read = Read.of(save(folder, "a.wav", wav(FORMAT, chunk("data", PAIR))), right);
    assertThat(read.channels()).isEqualTo(2);
    assertThat(read.values()).containsExactly(-0.25f, 0);
  }

  @Test
  void theHeaderOutweighsTheExtension() {
    Read read = Read.of(save(folder, "a.cs8", wav(FORMAT, DATA)));
    assertThat(read.samples()).isEqualTo(3);
    assertThat(read.warnings()).contains("read as WAV");
    assertThatThrownBy(() -> read(PAIR)).hasMessageContainingAll("no WAV header", "--format");
  }

  @Test
  void compressedAudioIsRefused() {
    assertThatThrownBy(() -> read(wav(fmt(7, 1, 8000, 8), DATA))).hasMessageContaining("tag 7");
  }

  private Read read(byte[] file) {
    return Read.of(save(folder, "a.wav", file));
  }
}
