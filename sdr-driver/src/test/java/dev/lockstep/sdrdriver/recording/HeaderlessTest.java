package dev.lockstep.sdrdriver.recording;

import static dev.lockstep.sdrdriver.recording.Bytes.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.PowerMeter;
import dev.lockstep.sdrdriver.recording.internal.PowerSum;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderlessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "u8, cu8 uc8 complex16u data",
    "i8, cs8 sc8 c8 complex16s",
    "i16, cs16 sc16 c16 complex32s",
    "u16, cu16 complex32u",
    "i32, cs32 sc32 c32",
    "f32, cf32 fc32 cfile complex",
    "f64, cf64 fc64"
  })
  void everyExtensionInAnyCaseGivesItsType(String type, String extensions) {
    float[] expected =
        type.equals("u8") ? new float[] {64.5f / 127.5f, -1} : new float[] {0.5f, -1};
    for (String extension : (extensions + " " + extensions.toUpperCase(Locale.ROOT)).split(" ")) {
      Read read =
          Read.of(save(folder, "a." + extension, Bytes.value(type, 0.5), Bytes.value(type, -1)));
      assertThat(read.datatype().toString()).startsWith("c" + type);
      assertThat(read.values()).containsExactly(expected, within(1e-6f));
    }
  }

  @Test
  void floatsAreNotConfinedToFullScale() {
    assertThat(Read.of(save(folder, "a.cf32", 1e6f, -3f)).values()).containsExactly(1e6f, -3f);
  }

  @ParameterizedTest
  @CsvSource({
    "a.bin, u8, 0.05, cu8", "a.iq, i8, 0.05, cs8", "a.iq, i8, 0.7, cs8", "a.dat, u8, 0.7, cu8",
    "a.raw, i16, 0.03, cs16", "a.dat, i16, 0.7, cs16", "a, u16, 0.1, cu16", "a.x, i32, 0.003, cs32",
    "a.iq, f32, 0.001, cf32", "a.raw, f32, 3000, cf32", "a.bin, f64, 0.5, cf64"
  })
  void anAmbiguousNameAsksForTheFormatAndSuggestsTheLikeliest(
      String name, String type, double level, String format) {
    Path path = save(folder, name, Bytes.signal(type, level, 3000));
    assertThatThrownBy(() -> Read.of(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("--format " + format + ".");
    Read read = Read.of(path, ReadOptions.DEFAULTS.withDatatype(Datatype.parse(format)));
    assertThat(read.samples()).isEqualTo(3000);
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "cs8, u8, cu8",
    "cu8, i8, cs8",
    "cf32, i16, cs16",
    "cs16, f32, cf32",
    "cs8, f32, cf32"
  })
  void aMisnamedFileIsReadAsNamedWithAWarning(String extension, String type, String format) {
    Read read = Read.of(save(folder, "a." + extension, Bytes.signal(type, 0.05, 3000)));
    assertThat(read.datatype()).isEqualTo(Datatype.parse(extension));
    assertThat(read.warnings()).contains("--format " + format);
  }

  @Test
  void aFileOrPipeThatEndsInsideASampleKeepsTheWholeOnes() {
    byte[] bytes = Bytes.of((short) 16384, (short) 0, (short) 1, (byte) 1);
    ReadOptions cs16 = ReadOptions.DEFAULTS.withDatatype(Datatype.CS16);
    for (Read read : List.of(Read.of(save(folder, "a.cs16", bytes)), Read.piped(bytes, cs16))) {
      assertThat(read.values()).containsExactly(0.5f, 0);
      assertThat(read.warnings()).contains("ends inside a sample", "3 bytes");
    }
  }

  @Test
  void samplesThatAreNotFiniteAreReportedAndLeftOutOfThePower() {
    Path path = save(folder, "a.cf32", 0.6f, 0.8f, Float.NaN, 1f, 0f, Float.NEGATIVE_INFINITY);
    try (FrameReader reader = FrameReader.open(path, ReadOptions.DEFAULTS)) {
      assertThat(PowerMeter.of(reader, done -> {}).meanPower()).isCloseTo(1, within(1e-6));
      assertThat(reader.warnings()).singleElement().asString().contains("2 of 3 samples are NaN");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "g001_433.92M_250k.cu8, 433.92e6, 250e3",
    "gqrx_20220321_213549_434000000_1200000_fc.raw, 434e6, 1.2e6",
    "prbs-f1.622000e+09-s2.000000e+06-t20240524014205+0200.cfile, 1.622e9, 2e6",
    "HackRF_20240101_120000Z_433920kHz_IQ.cu8, 433.92e6,",
    "SDRSharp_20170830_073907Z_145825000Hz_IQ.cu8, 145.825e6,",
    "HDSDR_20170821_180000Z_7086kHz_RF.cu8, 7086e3,",
    "SDRuno_20200904_204456Z_516kHz.cu8, 516e3,",
    "SDRconnect_IQ_20250906_204407_300000000HZ.cu8, 300e6,",
    "baseband_100000000Hz_12-30-45_18-06-2024.cu8, 100e6,",
    "20171127T104156Z_77500_STATION_iq.cu8, 77500,",
    "x_1.2GHZ_2.5msps.cs8, 1.2e9, 2.5e6",
    "x_868mhz_1024KSPS.cs8, 868e6, 1024e3",
    "rtlsdr_868.625M_2M4_issue48.cu8, 868.625e6, 2.4e6",
    "x_433M92_250k.cu8, 433.92e6, 250e3",
    "x_915M_8M.cs8, 915e6, 8e6",
    "RTL-SDR-20240101_120000-315MHz-2_4MSps-2_4MHz.complex16s, 315e6, 2.4e6",
    "HackRF-20240101_120000-433_92MHz-2MSps.complex16s, 433.92e6, 2e6",
    "LimeSDR-20240101_120000-2_402GHz-250KSps-200KHz.complex, 2.402e9, 250e3",
    "USRP-868_35MHz-1_024MSps-1MHz.complex, 868.35e6, 1.024e6",
    "burst_20240101_120000_433_92MHz_2_4MSps.complex, 433.92e6, 2.4e6",
    "take_2_4MSps.complex, ,",
    "take_2_4Msps.complex, , 4e6",
    "x.sr400.cf32, , 400",
    "vv009-4kfft.cfile, ,",
    "beacon_2m.cu8, ,",
    "v433.92M.cu8, ,",
    "'x_433,92M.cu8', ,"
  })
  void namesGiveTheFrequencyAndRate(String name, Double frequency, Double rate) {
    Metadata metadata = Read.of(save(folder, name)).metadata();
    assertThat(metadata.frequencyHz()).isEqualTo(frequency);
    assertThat(metadata.sampleRateHz()).isEqualTo(rate);
  }

  @Test
  void aNameWithTwoFrequenciesGivesNeither() {
    Read read = Read.of(save(folder, "x_100MHz_200kHz.cs8"));
    assertThat(read.metadata().frequencyHz()).isNull();
    assertThat(read.warnings()).contains("200kHz or 100MHz", "--frequency");
  }

  @ParameterizedTest
  @CsvSource({
    "a_433920kHz_2Msps.wav, 433920400, 433920400, ''",
    "a_434MHz.wav, 433920000, 433920000, ''",
    "a_2MHz.wav, 433920000, 433920000, ''",
    "a_433000kHz.wav, 433920000, 433920000, '433000kHz, but the frequency is 433.92 MHz'",
    "a_2.048Msps.wav, 433920000, 433920000, '2.048Msps, but the rate is 2 MS/s'",
    "a_10489750kHz.wav, 1899815408, 10489750000, low 32 bits",
    "a_5.8GHz.wav, 1505132704, 5800100000, low 32 bits"
  })
  void aHeaderIsBelievedOverANameThatContradictsIt(
      String name, int stated, double frequency, String warning) {
    byte[] auxi = Bytes.chunk("auxi", new byte[32], stated);
    Read read =
        Read.of(
            save(
                folder,
                name,
                Bytes.wav(Bytes.fmt(1, 2, 2_000_000, 16), auxi, Bytes.chunk("data", 0))));
    assertThat(read.metadata().frequencyHz()).isEqualTo(frequency);
    assertThat(read.metadata().sampleRateHz()).isEqualTo(2e6);
    assertThat(read.warnings()).contains(warning).hasLineCount(warning.isEmpty() ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource({"30000, ''", "1e-8, ''", "1e12, +240 dBFS", "1e-30, -600 dBFS", "1e30, +600 dBFS"})
  void anImpossibleLevelDrawsAWarning(float value, String warning) {
    Path path = save(folder, "a.cf32", value, 0f);
    try (FrameReader reader = FrameReader.open(path, ReadOptions.DEFAULTS)) {
      PowerMeter.of(reader, done -> {});
      assertThat(String.join("\n", reader.warnings()))
          .contains(warning)
          .hasLineCount(warning.isEmpty() ? 0 : 1);
    }
  }

  @Test
  void onlyNamesThatTellTheTimeZoneGiveATime() {
    Metadata osmocom = Read.of(save(folder, "p-f1e9-s2e6-t20240524014205+0200.cfile")).metadata();
    Metadata hackrf = Read.of(save(folder, "HackRF_20240101_120000Z_433920kHz.cs8")).metadata();
    assertThat(osmocom.captures().get(0).time()).isEqualTo(Instant.parse("2024-05-23T23:42:05Z"));
    assertThat(hackrf.captures().get(0).time()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
  void aPortapackSidecarGivesRateFrequencyAndPosition(String charset) {
    String text =
        "sample_rate=500000\r\ncenter_frequency = 433.92 MHz\r\nlatitude=51.5\r\nlongitude=-0.25\r\nsatinuse=7\r\n";
    save(folder, "BBD_0001.TXT", text.getBytes(Charset.forName(charset)));
    Metadata metadata = Read.of(save(folder, "BBD_0001.C16")).metadata();
    assertThat(metadata.sampleRateHz()).isEqualTo(500e3);
    assertThat(metadata.frequencyHz()).isEqualTo(433.92e6);
    assertThat(metadata.fields().get("core:geolocation")).asString().contains("[-0.25, 51.5]");
  }

  @Test
  void aCaptureWithoutItsSidecarStillOpens() {
    assertThat(Read.of(save(folder, "BBD_0001.C8", 0)).metadata()).isEqualTo(Metadata.NONE);
  }

  @Test
  void anAmbiguousSidecarIsRefusedByLineUnlessOverridden() {
    save(folder, "a_1M_2k.txt", "sample_rate=2M\ncenter_frequency=1,250 MHz");
    Path path = save(folder, "a_1M_2k.c8");
    assertThatThrownBy(() -> Read.of(path)).hasMessageContainingAll("a_1M_2k.txt:2", "ambiguous");
    Metadata metadata = Read.of(path, ReadOptions.DEFAULTS.withFrequency(5.0)).metadata();
    assertThat(metadata.frequencyHz()).isEqualTo(5);
    assertThat(metadata.sampleRateHz()).isEqualTo(2e6);
  }

  @ParameterizedTest
  @CsvSource({"a.cs8, 40000001", "a.cu8, 40000001", "a.cs8, 524288", "a.cu8, 262146"})
  void thePowerOfALongEightBitFileIsThatOfItsDefinition(String name, int length) {
    byte[] bytes = new byte[length];
    new Random(1).nextBytes(bytes);
    Arrays.fill(bytes, 0, 200_000, (byte) (name.endsWith("cs8") ? -128 : 0));
    double energy = 0;
    for (int n = 0; n < length / 2 * 2; n++) {
      double value = name.endsWith("cs8") ? bytes[n] / 128.0 : (bytes[n] & 0xff) / 127.5 - 1;
      energy += value * value;
    }
    try (FrameReader reader = FrameReader.open(save(folder, name, bytes), ReadOptions.DEFAULTS)) {
      PowerSum powerSum = PowerMeter.of(reader, done -> {});
      assertThat(powerSum.samples()).isEqualTo(length / 2);
      assertThat(powerSum.energy() / energy).isCloseTo(1, within(1e-7));
    }
  }
}
