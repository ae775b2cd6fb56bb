package dev.lockstep.calibration.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageTest {
  @TempDir Path folder;

  private static IqBuffer render(Waveform waveform, long start, int count) {
    IqBuffer out = new IqBuffer(count);
    waveform.render(start, out, 0, count);
    return out;
  }

  private Message recorded(byte[] cs8, String rate) throws IOException {
    Path file = Files.write(folder.resolve("message.cs8"), cs8);
    return Message.of(Experiment.of("message.path=" + file, "message.rate=" + rate));
  }

  private static byte[] noise(int samples) {
    byte[] bytes = new byte[2 * samples];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  private static double peakAfterDelays(Message message) {
    IqBuffer source = render(message, -5000, 60_000);
    IqBuffer delayed = new IqBuffer(source.length() - FractionalDelay.TAPS);
    double peak = 0;
    for (double fraction : new double[] {0, 0.13, 0.37, 0.5, 0.62, 0.88}) {
      new FractionalDelay(fraction).apply(source, 8, delayed, 0, delayed.length());
      for (int n = 0; n < delayed.length(); n++) {
        peak = Math.max(peak, Math.hypot(delayed.i()[n], delayed.q()[n]));
      }
    }
    return peak;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tone", "bpsk", "qpsk", "{symbol_rate: 1M}", "{symbol_rate: 333k}"})
  void aMadeMessageHasItsStatedLevelAndCannotClip(String settings) {
    try (Message message = Message.of(Experiment.of("message=" + settings))) {
      double power = Samples.energy(render(message, -7, 50_000), 0, 50_000) / 50_000;
      assertThat(Math.sqrt(power)).isCloseTo(message.rms(), within(0.005));
      assertThat(peakAfterDelays(message)).isBetween(0.7, 0.91);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"48k", "1.5M", "2M", "2.4M", "8M"})
  void fullScaleNoiseCannotClipAtAnyRate(String rate) throws IOException {
    try (Message message = recorded(noise(1000), rate)) {
      assertThat(peakAfterDelays(message)).isBetween(0.8, 127 / 128.0);
    }
  }

  @Test
  void aHalfSilentRecordingTellsItsActiveLevelBandAndSilences() throws IOException {
    byte[] bytes = new byte[2 * 9600];
    for (int n = 0; n < 4800; n++) {
      bytes[2 * n] = (byte) Math.round(100 * Math.cos(n * Math.PI / 4));
      bytes[2 * n + 1] = (byte) Math.round(100 * Math.sin(n * Math.PI / 4));
    }
    try (Message message = recorded(bytes, "48k")) {
      IqBuffer active = render(message, 3 * 400_000 + 50_000, 2000);
      double power = Samples.energy(active, 0, 2000) / 2000;
      assertThat(message.rms()).isCloseTo(Math.sqrt(power), within(0.01));
      assertThat(message.bandwidthHz()).isCloseTo(12e3, within(1e3));
      double turn = Samples.correlate(active, 1, active, 0, 1999).getArgument();
      assertThat(turn / (2 * Math.PI) * 2e6).isCloseTo(6e3, within(5.0));
      for (long period : new long[] {-1, 0, 1_000_000}) {
        long start = period * 400_000;
        assertThat(message.meanPower(start + 50_000, 2000)).isCloseTo(power, within(0.01));
        assertThat(message.meanPower(start + 250_000, 2000)).isLessThan(1e-6);
        assertThat(message.meanPower(start + 7, 800_000)).isCloseTo(power / 2, within(0.01));
      }
    }
  }

  @Test
  void aRecordingLargerThanTheCacheIsRightAnywhereFromManyThreads() throws IOException {
    int length = 4_500_001;
    byte[] bytes = noise(length);
    try (Message message = recorded(bytes, "2M")) {
      double gain = render(message, 0, 1).i()[0] / bytes[0];
      new Random(2)
          .longs(200, -length, 3L * length)
          .parallel()
          .forEach(
              start -> {
                double expected = gain * bytes[2 * Math.floorMod(start + 4999, length) + 1];
                assertThat((double) render(message, start, 5000).q()[4999])
                    .isCloseTo(expected, within(1e-6));
              });
    }
  }

  @Test
  void theChecksumFollowsTheSamples() throws IOException {
    byte[] bytes = noise(70_000);
    long[] sums = new long[3];
    for (int n = 0; n < 3; n++) {
      bytes[99] += (byte) (n / 2);
      try (Message message = recorded(bytes, "2M")) {
        sums[n] = message.recordingChecksum();
      }
    }
    assertThat(sums[1]).isEqualTo(sums[0]).isNotEqualTo(sums[2]);
  }

  @Test
  void refusesRecordingsThatCannotBeSent() {
    assertThatThrownBy(() -> recorded(new byte[200], "2M")).hasMessageContaining("silent");
    assertThatThrownBy(() -> recorded(noise(9), "auto")).hasMessageContaining("message.rate");
  }

  @Test
  void manyReadersCostOneRendering() {
    AtomicLong rendered = new AtomicLong();
    BlockCache cache =
        new BlockCache(
            (start, out, offset, count) -> {
              rendered.addAndGet(count);
              Arrays.fill(out.i(), offset, offset + count, 1);
            });
    IntStream.range(0, 65).parallel().forEach(reader -> render(cache, reader, 100_000));
    assertThat(rendered.get()).isBetween(100_064L, 103_000L);
  }
}
