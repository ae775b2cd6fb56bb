package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole loop through SoapySDR's real HackRF module, judged by the virtual bench's truth. */
class SoapyBeamIT {
  private static final String SOAPY = "soapy:driver=hackrf,serial=";

  /** Takes how the receiver and the middle transmitter are reached. */
  @ParameterizedTest
  @ValueSource(strings = {SOAPY, "hackrf:"})
  void threeBoardsOnASharedClockHoldABeam(String others, @TempDir Path folder) throws Exception {
    Path experiment =
        Files.writeString(
            folder.resolve("boards.yaml"),
            """
            sample_rate: 8 MS/s
            duration: 5.6 s
            clock: shared
            message: {type: qpsk, symbol_rate: 250 kHz}
            algorithm: direct
            record: {limit: 0}
            receiver: {radio: "%2$sbe0c0000"}
            transmitters:
              - {radio: "%1$sbe0c0001", gain: 20}
              - {radio: "%2$sbe0c0002", gain: 20}
              - {radio: "%1$sbe0c0003", gain: 20}
            """
                .formatted(SOAPY, others));
    try (VirtualBench bench = new VirtualBench(folder).withSoapyHackRf()) {
      Cli.Result result = bench.java(Main.class, "run", experiment, "--transmit").finish().ok();

      VirtualBench.Score score = bench.score(5, 5.6);
      assertThat(score.gain()).as(result.err()).isGreaterThan(0.95);
      assertThat(score).extracting("transmitters", "leftTransmitting").containsExactly(3, 0);
      // A busy computer earns these warnings. HackRfIT shows on slower air that none is false.
      List<String> warnings =
          result.err().lines().filter(line -> line.startsWith("warning")).toList();
      assertThat(warnings)
          .allMatch(
              line -> line.matches(".*(ran out of samples|too slow|was lost|lost samples).*"));
    }
  }
}
