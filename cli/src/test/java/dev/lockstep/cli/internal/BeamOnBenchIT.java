package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.VirtualBench.FOUR_BOARDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole loop through the real libhackrf, judged by the virtual bench's own truth. */
class BeamOnBenchIT {
  private VirtualBench bench;

  @BeforeEach
  void plugIn(@TempDir Path folder) {
    bench = new VirtualBench(folder);
  }

  @AfterEach
  void unplug() {
    bench.close();
  }

  private VirtualBench run(String... settings) throws Exception {
    List<Object> words = new ArrayList<>(List.of("run", FOUR_BOARDS, "--transmit", "--json"));
    for (String setting : settings) {
      words.addAll(List.of("--set", setting));
    }
    return bench.java(Main.class, words.toArray());
  }

  @Test
  void independentClocksFormABeamThatOutlivesASlip() throws Exception {
    bench.set("BENCH_PPM", 20).set("BENCH_SLIP", "2@2");

    JsonNode result = run("clock=independent", "duration=4.5 s").finish().json();

    VirtualBench.Score score = bench.score(3.5, 4.5);
    assertThat(score.gain()).isGreaterThan(0.9);
    assertThat(score.transmitters()).isEqualTo(4);
    assertThat(score.leftTransmitting()).isZero();
    assertThat(result.get("gain").isNull()).isTrue();
    assertThat(result.get("estimated_gain").asDouble()).isCloseTo(score.gain(), within(0.05));
  }

  @Test
  void threeBoardsOnASharedClockCarryOnWithoutTheFourth() throws Exception {
    bench.set("BENCH_UNPLUG", "3@1.5");

    Cli.Result result = run("duration=3 s").finish();

    VirtualBench.Score score = bench.score(2.3, 3);
    assertThat(score.gain()).isGreaterThan(0.95);
    assertThat(score.transmitters()).isEqualTo(3);
    assertThat(result.err()).contains("tx2 (hackrf:be0c0003) is lost");
  }

  @Test
  void unlockedClocksAreNamedAndLosingTheReceiverStopsEveryTransmitter() throws Exception {
    bench.set("BENCH_PPM", 20).set("BENCH_UNPLUG", "0@1");

    Cli.Result result = run().finish();

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("the clocks are not locked", "be0c0000");
    assertThat(bench.score(0, 1).leftTransmitting()).isZero();
    assertThat(bench.score(0, 1).perSecond()).hasSizeLessThan(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  void aSignalStopsEveryTransmitter(String signal) throws Exception {
    run().await("board 0 receive").signal(signal).finish();

    assertThat(bench.events()).filteredOn(event -> event.endsWith("transmit")).hasSize(4);
    assertThat(bench.score(0, 1).leftTransmitting()).isZero();
  }

  @Test
  void noBoardStartsWithoutPermissionOrWithASettingOutOfRange() throws Exception {
    assertThat(bench.java(Main.class, "run", FOUR_BOARDS).finish().refusal())
        .contains("--transmit");
    assertThat(bench.events()).noneMatch(event -> event.endsWith("transmit"));

    assertThat(run("transmitters.3.gain=48").finish().refusal()).contains("gain");
    assertThat(bench.events()).noneMatch(event -> event.endsWith("transmit"));
  }
}
