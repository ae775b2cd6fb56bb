package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The SoapySDR radio, through the real library, on the driver in {@code fixtures/soapy-module}. */
class SoapyIT {
  @TempDir static Path modules;
  @TempDir Path folder;

  @BeforeAll
  static void compileTheModule() throws Exception {
    Path source = VirtualBench.ROOT.resolve("fixtures/soapy-module/test_module.cpp");
    try (VirtualBench bench = new VirtualBench(modules)) {
      bench
          .program(
              "g++",
              "-Wall",
              "-Werror",
              "-shared",
              "-fPIC",
              source,
              "-lSoapySDR",
              "-o",
              "liblockstep.so")
          .finish()
          .ok();
    }
  }

  private Cli.Result lockstep(Object... arguments) throws Exception {
    try (VirtualBench bench = new VirtualBench(folder)) {
      return bench
          .brief()
          .set("SOAPY_SDR_PLUGIN_PATH", modules)
          .java(Main.class, arguments)
          .finish();
    }
  }

  private Path receiver(String settings) throws Exception {
    return Files.writeString(
        folder.resolve("graph.yaml"),
        """
        blocks:
          rx: {type: radio_source, radio: "soapy:driver=lockstep,serial=a", frequency: 2.4 GHz, sample_rate: 2 MS/s%s}
          first: {type: head, samples: 50000}
          file: {type: file_sink, path: heard.cf32}
        connections: [rx -> first -> file]
        """
            .formatted(settings));
  }

  private FloatBuffer floats(String file) throws Exception {
    return ByteBuffer.wrap(Files.readAllBytes(folder.resolve(file)))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer();
  }

  @Test
  void devicesListsWhatTheModuleFinds() throws Exception {
    assertThat(lockstep("devices").ok().out())
        .contains("SoapySDR 0.8", "soapy:driver=lockstep,serial=b  Test radio b");
  }

  @Test
  void receivesEverySampleWithTheSettingsAskedFor() throws Exception {
    lockstep("graph", receiver(", antenna: HIGH, filter: 1.5 MHz, bias_tee: true, clock_in: true"))
        .ok();
    FloatBuffer heard = floats("heard.cf32");
    assertThat(heard.remaining()).isEqualTo(100_000);
    for (int n = 0; n < 50_000; n++) {
      assertThat(new float[] {heard.get(), -heard.get()}).containsOnly(n / 1048576f);
    }
    assertThat(Files.readAllLines(folder.resolve("a.log")))
        .containsExactly(
            "clock external",
            "antenna HIGH",
            "rate 2000000",
            "filter 1500000",
            "frequency 2400000000",
            "gain 32",
            "biastee true",
            "rx CF32",
            "activate",
            "deactivate",
            "close",
            "biastee false",
            "unmake");
  }

  @Test
  void transmitsEverySampleSaturatedAndOnlyWithPermission() throws Exception {
    Path graph =
        Files.writeString(
            folder.resolve("graph.yaml"),
            """
            blocks:
              level: {type: array_source, values: [0.25, 3, -1], imaginary: [-7, 0.5, 0.125], repeat: true, sample_rate: 1 MS/s}
              first: {type: head, samples: 90000}
              tx: {type: radio_sink, radio: "soapy:driver=lockstep,serial=b", frequency: 915 MHz, queue: 20 ms, gain_elements: {PAD: 12}}
            connections: [level -> first -> tx]
            """);
    assertThat(lockstep("graph", graph).refusal()).contains("--transmit");
    assertThat(folder.resolve("b.log")).doesNotExist();
    lockstep("graph", graph, "--transmit").ok();
    FloatBuffer sent = floats("b.cf32");
    float[] period = {0.25f, -1, 1, 0.5f, -1, 0.125f};
    for (int n = 0; n < 180_000; n++) {
      assertThat(sent.get()).isEqualTo(period[n % period.length]);
    }
    assertThat(sent.get()).isZero();
    assertThat(Files.readAllLines(folder.resolve("b.log")))
        .containsSubsequence("PAD 12", "activate", "deactivate", "unmake")
        .noneMatch(line -> line.startsWith("gain"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          radio=soapy:driver=lockstep             | 2 | fits 4 devices; add serial=
          radio=soapy:driver=absent               | 1 | installed: lockstep
          radio=soapy:driver=lockstep,serial=deaf | 2 | it cannot receive
          frequency=1.5 GHz                       | 2 | use 2000 to 3000 MHz
          sample_rate=5 MS/s                      | 2 | such as 4000000 S/s
          antenna=LNAW                            | 2 | it has LOW, HIGH
          lna_gain=50                             | 2 | use 0 to 60 dB
          filter=20 MHz                           | 1 | no such filter
          """)
  void whatTheDeviceCannotDoIsRefusedInOneLine(String setting, int status, String remedy)
      throws Exception {
    Cli.Result result = lockstep("graph", receiver(""), "--set", "blocks.rx." + setting);
    assertThat(result.err()).hasLineCount(1).contains(remedy);
    assertThat(result.status()).isEqualTo(status);
  }

  @Test
  void anOverflowIsReportedAndAFailureNamesTheRadio() throws Exception {
    Cli.Result result =
        lockstep(
            "graph",
            receiver(""),
            "--set",
            "blocks.rx.radio=soapy:driver=lockstep,serial=fragile",
            "--set",
            "blocks.first.samples=1e9");
    assertThat(result.err())
        .contains("samples were lost", "serial=fragile was unplugged or has failed (STREAM_ERROR)");
    assertThat(Files.readAllLines(folder.resolve("fragile.log")))
        .endsWith("deactivate", "close", "biastee false", "unmake");
  }
}
