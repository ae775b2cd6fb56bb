package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lockstep.calibration.experiment.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each quirk of a real driver, through the real SoapySDR, on {@code quirks_module.cpp}. */
class SoapyQuirksIT {
  @TempDir static Path folder;
  private static Cli.Result result;
  private static JsonNode seen;

  @BeforeAll
  static void exerciseEveryDriver() throws Exception {
    Path source = VirtualBench.ROOT.resolve("fixtures/soapy-module/quirks_module.cpp");
    try (VirtualBench bench = new VirtualBench(folder).brief()) {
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
              "libquirks.so")
          .finish()
          .ok();
      result = bench.java(SoapyExercise.class).finish();
      seen = result.json();
    }
  }

  private static List<String> log(String driver) throws IOException {
    return Files.readAllLines(folder.resolve(driver + ".log"));
  }

  @Test
  void aQueueThatCanBeBoundedIsAndTheEndOfASerialFindsItsRadio() throws Exception {
    assertThat(log("lime")).contains("open 0000c0ffee42", "queue 16384");
    assertThat(seen.get("lime_latency").asDouble()).isBetween(0.024, 0.06);
  }

  @Test
  void aQueueThatCannotBeBoundedIsMeasured() {
    assertThat(seen.get("deep_latency").asDouble()).isCloseTo(4_194_304 / 1e6, withinPercentage(3));
  }

  @Test
  void aRunningClockBoundsTheQueueAndALateWriterLeavesAGapButNoSlip() throws Exception {
    assertThat(seen.get("timed_latency").asDouble()).isLessThanOrEqualTo(0.1);
    assertThat(seen.get("timed_late").asInt()).isPositive();
    assertThat(log("timed")).contains("gap").doesNotContain("misplaced");
  }

  @Test
  void anOverflowThatOnlyTheStatusTellsOfIsCountedOnceAndTimestampsRepairIt() {
    assertThat(seen.get("deep_lost").asInt()).isOne();
    assertThat(seen.get("deep_last").asInt()).isEqualTo(100_777);
    assertThat(seen.get("lime_lost").asInt()).isOne();
    assertThat(seen.get("lime_last").asInt()).isEqualTo(100_000);
  }

  @Test
  void aBladeRfTakesItsClockKeepsItsSignAndIsOffUntilTheStart() throws Exception {
    assertThat(seen.get("before_start").toString())
        .contains("clock ref_in")
        .doesNotContain("transmitter on");
    assertThat(log("bladerf")).containsSubsequence("transmitter on, buffers 8", "first 2047");
  }

  @Test
  void anSdrPlayLosesItsAgcAndMoreGainIsLessReduction() throws Exception {
    assertThat(seen.get("gains").toString()).isEqualTo("[-39.0,-33.0,-20.0]");
    assertThat(log("sdrplay")).containsSubsequence("IFGR 39", "IFGR 33", "IFGR 20");
  }

  @Test
  void aPlutoIsNeverOpenedInAnothersPlace() throws Exception {
    assertThat(seen.get("serial").asText()).contains("ignores serial=", "uri=usb:1.3.5");
    assertThat(seen.get("second").asText()).contains("would open", "a process that names no other");
    assertThat(seen.get("both").asText()).contains("only one radio in a process", "lockstep tx");
    assertThat(log("plutosdr")).containsOnly("open usb:1.2.5", "PAD 30", "activate");
  }

  @Test
  void initGivesRolesThatTheRadiosCanPlayAndChatterNeedsDebug(@TempDir Path other)
      throws Exception {
    assertThat(result.err()).isEmpty();
    try (VirtualBench bench = new VirtualBench(other).brief()) {
      bench.set("SOAPY_SDR_PLUGIN_PATH", folder).set("BENCH_BOARDS", 1);
      Cli.Result init = bench.java(Main.class, "init", "--debug").finish().ok();
      assertThat(init.err()).contains("chatter", "left out soapy:driver=plutosdr,uri=usb:1.3.5");
      Experiment experiment = Experiment.parse(init.out(), List.of());
      assertThat(experiment.sampleRateHz()).isEqualTo(6e6);
      assertThat(experiment.receiver().radio().toString()).contains("sdrplay");
      assertThat(experiment.transmitters())
          .extracting(each -> each.settings().txGainDb())
          .containsExactly(10.0, 23.0, 23.0, 23.0, 23.0, 23.0);
    }
  }
}
