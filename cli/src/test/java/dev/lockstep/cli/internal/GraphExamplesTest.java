package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs copies of {@code examples/graphs}, so that their output stays out of the checkout. */
class GraphExamplesTest {
  static final Path EXAMPLES = Path.of(System.getProperty("lockstep.root"), "examples", "graphs");

  @TempDir static Path folder;

  @BeforeAll
  static void makeTheBand() throws IOException {
    Cli.run("graph", copy("fm-stations.yaml")).ok();
  }

  private static Path copy(String name) throws IOException {
    return Files.write(folder.resolve(name), Files.readAllBytes(EXAMPLES.resolve(name)));
  }

  @Test
  void theLoopClimbsToTheSumOfTheChannelGains() throws IOException {
    Cli.run("graph", copy("beamforming-loop.yaml"), "--force").ok();
    FloatBuffer amplitude =
        GraphCommandTest.floats(Files.readAllBytes(folder.resolve("amplitude.f32")));
    assertThat(amplitude.limit()).isEqualTo(1000);
    assertThat(amplitude.get(0)).isCloseTo(0.21f, within(0.02f));
    for (int slot = 900; slot < 1000; slot++) {
      assertThat(amplitude.get(slot) / 3.4).isBetween(0.97, 1.01);
    }
  }

  @Test
  void theLoopRefusesSlotsOfUnequalLength() throws IOException {
    Path loop = copy("beamforming-loop.yaml");
    assertThat(Cli.run("graph", loop, "--set", "estimate.slot_samples=400", "--force").refusal())
        .contains("a slot is 500 samples here but 400 at the receiver");
  }

  @Test
  void theChannelHoldsOneOfTheTwoStations() throws IOException {
    Cli.run("graph", copy("channel.yaml")).ok();
    JsonNode info = Cli.run("info", folder.resolve("channel.sigmf-meta"), "--json").json();
    assertThat(info.get("samples").asLong()).isEqualTo(250_000);
    assertThat(info.get("center_frequency").asDouble()).isEqualTo(100.4e6);
    assertThat(info.get("mean_power_dbfs").asDouble())
        .isCloseTo(20 * Math.log10(0.4), within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"-400 kHz,1000", "300 kHz,440"})
  void theAudioIsTheStationsToneAfterDeemphasis(String shift, double toneHz) throws Exception {
    Cli.run("graph", copy("fm-to-wav.yaml"), "--set", "shift=" + shift, "--force").ok();
    try (AudioInputStream wav =
        AudioSystem.getAudioInputStream(folder.resolve("audio.wav").toFile())) {
      assertThat(wav.getFormat().getSampleRate()).isEqualTo(48_000);
      ByteBuffer audio = ByteBuffer.wrap(wav.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      double re = 0;
      double im = 0;
      for (int n = 0; n < 48_000; n++) {
        double value = audio.getShort() / 32768.0;
        re += value * Math.cos(2 * Math.PI * toneHz * n / 48_000) / 24_000;
        im += value * Math.sin(2 * Math.PI * toneHz * n / 48_000) / 24_000;
      }
      assertThat(Math.hypot(re, im))
          .isCloseTo(0.5 / Math.hypot(1, 2 * Math.PI * toneHz * 75e-6), within(0.005));
    }
  }
}
