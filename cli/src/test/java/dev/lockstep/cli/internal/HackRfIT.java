package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lockstep.calibration.experiment.Experiment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The driver, through the real libhackrf, on the virtual bench. */
class HackRfIT {
  private static final int BLOCK_AT_100_MS = 12;

  /** For tests that allow no shortfall: a board's 2 ms buffer then outlasts a 40 ms pause. */
  private static final double UNHURRIED = 0.05;

  @TempDir Path folder;
  private VirtualBench bench;

  @BeforeEach
  void plugIn() {
    bench = new VirtualBench(folder).brief();
  }

  @AfterEach
  void unplug() {
    bench.close();
  }

  private Path graph(String blocks, String chain) throws Exception {
    return Files.writeString(
        folder.resolve("graph.yaml"),
        "blocks:\n" + blocks.indent(2) + "connections: [" + chain + "]\n");
  }

  private Path sender(String settings) throws Exception {
    return graph(
        """
        zeros: {type: null_source, sample_rate: 8 MS/s}
        first: {type: head, samples: 80000}
        out: {type: radio_sink, radio: "hackrf:be0c0001", frequency: 915 MHz, queue: 50 ms, %s}
        """
            .formatted(settings),
        "zeros -> first -> out");
  }

  /** Returns how far a tone's phase has moved between two blocks, which any slip changes. */
  private static double phaseChange(JsonNode phases, int from, int to) {
    return Math.IEEEremainder(phases.get(to).asDouble() - phases.get(from).asDouble(), 2 * Math.PI);
  }

  @Test
  void fiveBoardsStreamWithNoShortfallAndAllStopAtTheEnd() throws Exception {
    bench.set("BENCH_SPEED", UNHURRIED);
    JsonNode heard = bench.java(RadioExercise.class, 4, 0.3, "end").finish().json();
    for (int k = 0; k < 4; k++) {
      int last = heard.get("levels").get(k).size() - 1;
      // The bench's path gain is 0.7 to 1 of 0.15, and the tone's level is 0.5.
      assertThat(heard.get("levels").get(k).get(last).asDouble()).isBetween(0.052, 0.076);
      assertThat(phaseChange(heard.get("phases").get(k), BLOCK_AT_100_MS, last))
          .isCloseTo(0, within(0.01));
      assertThat(heard.get("shortfalls").get(k).asInt()).isZero();
    }
    assertThat(bench.score(0.1, 0.3))
        .extracting("transmitters", "shortfalls", "leftTransmitting")
        .containsExactly(4, 0, 0);
    assertThat(bench.events())
        .noneMatch(event -> event.matches(".* (amp|bias-tee|trigger|clock-out)"));
  }

  @Test
  void aLateProducerLeavesAGapButNoSlip() throws Exception {
    bench.set("BENCH_SPEED", UNHURRIED);
    JsonNode heard = bench.java(RadioExercise.class, 1, 0.35, "late").finish().json();
    JsonNode phases = heard.get("phases").get(0);
    assertThat(heard.get("levels").get(0)).anyMatch(level -> level.asDouble() < 0.001);
    assertThat(phaseChange(phases, BLOCK_AT_100_MS, phases.size() - 1)).isCloseTo(0, within(0.01));
    assertThat(heard.get("shortfalls").get(0).asInt()).isOne();
    assertThat(bench.events()).doesNotContain("board 1 shortfall");
  }

  @Test
  void anAutomaticQueueShortensWithNoSlipAndTheGainOfARunningReceiverMoves() throws Exception {
    bench.set("BENCH_SPEED", UNHURRIED);
    JsonNode heard = bench.java(RadioExercise.class, 1, 0.4, "auto").finish().json();
    JsonNode levels = heard.get("levels").get(0);
    int last = levels.size() - 1;
    assertThat(levels.get(last).asDouble() / levels.get(BLOCK_AT_100_MS).asDouble())
        .isCloseTo(2, within(0.02));
    assertThat(phaseChange(heard.get("phases").get(0), BLOCK_AT_100_MS, last))
        .isCloseTo(0, within(0.01));
    assertThat(heard.get("latencies").get(0)).anyMatch(latency -> latency.asDouble() < 0.025);
  }

  @Test
  void soapysRealModuleStreamsBesideLibhackrfWithABoundedQueueAndNoFalseAlarm() throws Exception {
    bench.withSoapyHackRf().set("THROUGH_SOAPY", "01").set("BENCH_SPEED", UNHURRIED);
    Cli.Result result = bench.java(RadioExercise.class, 2, 0.3, "auto").finish();
    JsonNode heard = result.json();
    assertThat(result.err()).isEmpty();
    JsonNode levels = heard.get("levels").get(0);
    int last = levels.size() - 1;
    assertThat(levels.get(last).asDouble()).isBetween(2 * 0.052, 2 * 0.076);
    assertThat(phaseChange(heard.get("phases").get(0), BLOCK_AT_100_MS + 2, last))
        .isCloseTo(0, within(0.01));
    assertThat(heard.get("shortfalls").get(0).asInt()).isZero();
    // Six transfers, the board's buffer, and a third as much in the ring.
    assertThat(heard.get("latencies").get(0).get(last).asDouble()).isCloseTo(0.134, within(0.001));
    assertThat(bench.score(0.15, 0.3))
        .extracting("transmitters", "leftTransmitting")
        .containsExactly(2, 0);
  }

  @Test
  void aHackRfProIsSwitchedToItsClockPortOrGivesTheRemedy() throws Exception {
    bench.set("BENCH_PRO", 1).set("BENCH_CLKIN", 1);
    assertThat(bench.java(Main.class, "graph", sender("gain: 32"), "--transmit").finish().err())
        .contains("HackRF Pro", "0 to 31 dB");
    Path graph = sender("clock_in: true");
    assertThat(bench.java(Main.class, "graph", graph, "--transmit").finish().err())
        .contains("libhackrf 2026.01.3", "P22");
    assertThat(bench.events()).isEmpty();
    Path source = VirtualBench.FIXTURE.resolve("clock_switch.c");
    bench
        .program(
            "gcc",
            "-shared",
            "-fPIC",
            source,
            "-Wl,--no-as-needed",
            "-l:libhackrf.so.0",
            "-o",
            "libnewer.so")
        .finish()
        .ok();
    bench.set("LOCKSTEP_HACKRF_LIBRARY", folder.resolve("libnewer.so"));
    bench.java(Main.class, "graph", graph, "--transmit").finish().ok();
    assertThat(bench.events()).containsExactly("board 1 transmit", "board 1 off");
  }

  @Test
  void noBoardTransmitsBeforeEveryClockIsAccepted() throws Exception {
    for (String radio : List.of("transmitters.3", "receiver")) {
      bench.java(
          Main.class,
          "run",
          VirtualBench.FOUR_BOARDS,
          "--transmit",
          "--set",
          radio + ".clock_in=true");
      assertThat(bench.finish().err()).contains("no signal on CLKIN");
      assertThat(bench.events()).isEmpty();
    }
  }

  @Test
  void initWritesAnExperimentForTheBoardsAndStartsNone() throws Exception {
    bench.withSoapyHackRf().set("BENCH_CLKIN", "all").set("BENCH_BUSY", 2);
    Cli.Result result = bench.java(Main.class, "init", "--out", "my.yaml").finish().ok();
    assertThat(result.err()).contains("left out hackrf:be0c0002", "3 radios transmit");
    assertThat(bench.events()).isEmpty();
    assertThat(folder.resolve("my.yaml")).content().contains("algorithm: direct");
    Experiment experiment = Experiment.load(folder.resolve("my.yaml"), List.of());
    assertThat(experiment.clock()).isEqualTo(Experiment.Clock.SHARED);
    assertThat(experiment.receiver().settings().autoGain()).isTrue();
    assertThat(experiment.transmitters())
        .allMatch(each -> each.settings().clockIn() && each.settings().txGainDb() == 10)
        .extracting(each -> each.radio().toString())
        .containsExactly("hackrf:be0c0001", "hackrf:be0c0003", "hackrf:be0c0004");
    assertThat(Cli.run("init", "--out", folder.resolve("my.yaml")).refusal()).contains("--force");

    bench.set("BENCH_CLKIN", "0,1");
    assertThat(bench.java(Main.class, "init").finish().ok().out())
        .contains("clock: independent")
        .doesNotContain("clock_in");
    assertThat(bench.set("BENCH_BOARDS", 1).java(Main.class, "init").finish().err())
        .hasLineCount(1)
        .contains("plug in another");
  }

  @Test
  void aTemporaryFolderThatJnaCannotUseIsNamedInOneLine() throws Exception {
    Path file = Files.writeString(folder.resolve("file"), "");
    bench.option("-Djna.tmpdir=" + file.resolve("jna"));
    assertThat(bench.java(Main.class, "graph", sender("gain: 0"), "--transmit").finish().err())
        .containsPattern("lockstep: .*" + Pattern.quote(file.toString()) + ".*-Djna.tmpdir=FOLDER")
        .doesNotContain("install", "\tat ", "WARNING");
  }

  @Test
  void anUncaughtExceptionStopsTheBoard() throws Exception {
    assertThat(bench.java(RadioExercise.class, 1, 0.02, "throw").finish().err())
        .contains("thrown on purpose");
    assertThat(bench.events()).containsSubsequence("board 1 transmit", "board 1 off");
  }

  @Test
  void anUnpluggedBoardIsNamedAndASlipIsCounted() throws Exception {
    bench.set("BENCH_UNPLUG", "2@0.1").set("BENCH_SLIP", "0@0.1");
    JsonNode heard = bench.java(RadioExercise.class, 2, 0.3, "end").finish().json();
    assertThat(heard.get("lost")).hasSize(1);
    assertThat(heard.get("lost").get(0).asText()).contains("hackrf:be0c0002 was unplugged");
    assertThat(heard.get("receiver_shortfalls").asInt()).isOne();
    assertThat(bench.score(0.2, 0.3))
        .extracting("transmitters", "leftTransmitting")
        .containsExactly(1, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  void aSignalStopsEveryBoardWithNoHelpFromTheProgram(String signal) throws Exception {
    Cli.Result result =
        bench
            .java(RadioExercise.class, 2, 100, "end")
            .await("board 2 transmit")
            .signal(signal)
            .finish();
    assertThat(result.status()).isIn(130, 143);
    assertThat(result.err()).isEmpty();
    assertThat(bench.events()).contains("board 0 off", "board 1 off", "board 2 off");
  }

  @Test
  void nothingStartsWithoutPermissionOrWithASettingOutOfRange() throws Exception {
    assertThat(bench.java(Main.class, "graph", sender("gain: 20")).finish().refusal())
        .contains("--transmit");
    assertThat(bench.events()).isEmpty();
    assertThat(Cli.run("graph", sender("gain: 48"), "--check").refusal()).contains("0 to 47 dB");
    Cli.Result noClock =
        bench.java(Main.class, "graph", sender("clock_in: true"), "--transmit").finish();
    assertThat(noClock.err()).contains("no signal on CLKIN");
    assertThat(bench.events()).isEmpty();
  }

  @Test
  void switchesReachTheBoardWhenAskedFor() throws Exception {
    Path graph =
        sender("amp: true, bias_tee: true, clock_in: true, clock_out: true, trigger: true");
    bench.set("BENCH_CLKIN", 1).java(Main.class, "graph", graph, "--transmit").finish().ok();
    assertThat(bench.events())
        .map(event -> event.replace("board 1 ", ""))
        .containsExactly("amp", "bias-tee", "clock-out", "trigger", "transmit", "off");
  }

  @Test
  void aGraphSendsABurstToItsLastSampleAndRecordsIt() throws Exception {
    Path graph =
        graph(
            """
            level: {type: array_source, values: [0.5], imaginary: [0], repeat: true, sample_rate: 8 MS/s}
            burst: {type: head, samples: 800000}
            tx: {type: radio_sink, radio: "hackrf:1", frequency: 915 MHz, gain: 20, queue: 60 ms}
            rx: {type: radio_source, radio: "hackrf:be0c0000", frequency: 914 MHz}
            first: {type: head, samples: 1000000}
            file: {type: file_sink, path: heard.cs8}
            """,
            "level -> burst -> tx, rx -> first -> file");
    bench.java(Main.class, "graph", graph, "--transmit").finish().ok();
    assertThat(folder.resolve("heard.cs8")).hasSize(2_000_000);
    List<String> truth = Files.readAllLines(folder.resolve("truth.csv"));
    double path = Double.parseDouble(truth.get(1).replaceAll(".* ", ""));
    // A row covers 157 chunks of 512 samples.
    double energy =
        truth.stream()
            .filter(row -> !row.startsWith("#"))
            .mapToDouble(row -> 157 * 512 * Double.parseDouble(row.split("[,;]")[2]))
            .sum();
    assertThat(energy / Math.pow(0.5 * path, 2)).isCloseTo(800_000, within(1500.0));
  }

  @Test
  void devicesGivesEachBoardOrItsRemedy() throws Exception {
    bench
        .set("BENCH_BUSY", 1)
        .set("BENCH_FORBIDDEN", 2)
        .set("BENCH_OLD_FIRMWARE", 3)
        .set("BENCH_CLKIN", 4);
    JsonNode radios = bench.java(Main.class, "devices", "--json").finish().json().get("radios");
    assertThat(radios.get(0).get("address").asText()).isEqualTo("hackrf:be0c0000");
    assertThat(radios.get(0).get("description").asText())
        .isEqualTo("HackRF One, firmware 2022.09.1, no clock on CLKIN");
    assertThat(radios.get(1).get("problem").asText()).contains("in use", "close the program");
    assertThat(radios.get(2).get("problem").asText()).contains("udev");
    assertThat(radios.get(3).get("problem").asText()).contains("2021.03.1", "hackrf_spiflash");
    assertThat(radios.get(4).get("description").asText()).endsWith(", clock on CLKIN");
    assertThat(bench.events()).isEmpty();
  }

  @Test
  void devicesGivesTheRemedyForAMissingOrOldLibrary() throws Exception {
    Files.writeString(folder.resolve("old.c"), "int hackrf_init(void) { return 0; }\n");
    bench.program("gcc", "-shared", "-fPIC", "old.c", "-o", "libold.so").finish().ok();
    bench
        .set("LOCKSTEP_HACKRF_LIBRARY", folder.resolve("libold.so"))
        .set("LOCKSTEP_SOAPY_LIBRARY", folder.resolve("absent.so"));
    assertThat(bench.java(Main.class, "devices").finish().ok().out())
        .contains(
            "libhackrf is too old",
            "apt install libhackrf0",
            "absent.so could not be loaded",
            "apt install libsoapysdr0.8",
            "No radio was found");
  }
}
