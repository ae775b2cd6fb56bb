package dev.lockstep.calibration.data;

import static dev.lockstep.calibration.data.Links.delayed;
import static dev.lockstep.calibration.data.Links.gated;
import static dev.lockstep.calibration.data.Links.plus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A listener that asks for nothing, behind each trouble of the air. */
class ChannelTest {
  private static final DataFormat FORMAT = DataFormat.of(8e6, 2e6, 0.35);
  private static final int PACKETS = 6;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2, 0.35, 0", "2.5, 0.1, 1", "3, 1, 777", "8, 0.35, 100003", "33.3, 0.2, 5000"})
  void packetsAreFoundAtAnyRateAndTime(double perSymbol, double rolloff, int delay)
      throws IOException {
    DataFormat format = DataFormat.of(perSymbol * 1e5, 1e5, rolloff);
    DataProgress result = send(format, PACKETS, 7, air -> delayed(air, delay));
    assertThat(result.complete()).isTrue();
    assertThat(result.packetsLost()).isZero();
    assertThat((double) result.samples())
        .isCloseTo((PACKETS * 4357 + 8) * perSymbol, within(perSymbol));
    assertThat(result.snrDb()).isCloseTo(7, within(0.8));
  }

  /** A full Viterbi decoder in NumPy, told the phase and timing, loses this share at 3 dB. */
  @Test
  void theErrorRateIsWithinHalfADecibelOfTheIdeal() throws IOException {
    double idealAt3Db = 0.23;
    DataFormat format = DataFormat.of(2, 1, 0.35);
    assertThat(send(format, 150, 3.5, air -> air).packets() / 150.0)
        .isBetween(1 - idealAt3Db, 0.99);
    assertThat(DataFormat.packetErrorRate(3)).isCloseTo(idealAt3Db, within(0.1));
  }

  @Test
  void oneWeakTransmitterDeliversNothing() throws IOException {
    assertThat(send(FORMAT, PACKETS, -3, air -> air).packets()).isZero();
    assertThat(DataFormat.packetErrorRate(-3)).isEqualTo(1);
    assertThat(DataFormat.packetErrorRate(8)).isLessThan(1e-6);
  }

  @Test
  void aCarrierOffsetAndAClockErrorAreFollowed() throws IOException {
    arrives(7, air -> Links.shifted(Waveforms.resampled(air, 1, 1 + 60e-6), 0.1 / 4));
    arrives(7, air -> Links.shifted(Waveforms.resampled(air, 1, 1 - 60e-6), -0.1 / 4));
  }

  @Test
  void aWanderingPhaseIsFollowed() throws IOException {
    double[] steps = new Random(1).doubles(1000, -0.26, 0.26).toArray();
    arrives(7, air -> Links.times(air, n -> 1, n -> steps[(int) (n / 1000)] + Math.sin(n / 9e3)));
  }

  @Test
  void echoesAreEqualised() throws IOException {
    arrives(8, air -> plus(air, delayed(air, 12), 0, 0.8));
    arrives(10, air -> plus(Waveforms.scaled(air, 0.5), delayed(air, 7), -0.6, 0.8));
    arrives(
        8,
        air ->
            plus(
                plus(plus(air, delayed(air, 4), 0, 1), delayed(air, 8), 0.6, -0.8),
                delayed(air, 12),
                1,
                0));
  }

  @Test
  void tonesBesideTheBandAndInItAreRejected() throws IOException {
    arrives(7, air -> plus(air, Waveforms.tone(0.75 / 4), 5, 0));
    arrives(10, air -> plus(air, Waveforms.tone(0.2 / 4), 0.4, 0));
  }

  @Test
  void aBurstOverASeventhOfEachPacketIsCorrected() throws IOException {
    Waveform bursts = gated(new GaussianNoise(5, 6), n -> n % 17428 / 2500 == 3 ? 1 : 0);
    arrives(12, air -> plus(air, bursts, 1, 0));
  }

  @Test
  void theSenderHasItsStatedLevel() throws IOException {
    try (DataSource source = DataSource.open(Links.randomFile(folder, 4000), FORMAT)) {
      int count = (int) source.onceSamples();
      IqBuffer samples = new IqBuffer(count + 200);
      source.once().render(-100, samples, 0, samples.length());
      assertThat(Samples.energy(samples, 0, 100) + Samples.energy(samples, count + 100, 100))
          .isZero();
      assertThat(Math.sqrt(Samples.energy(samples, 100, count) / count))
          .isCloseTo(FORMAT.rms(), within(0.005));
      float[] sizes = new float[count];
      Samples.magnitude(samples, 100, sizes, 0, count);
      double peak = 0;
      for (float size : sizes) {
        peak = Math.max(peak, size);
      }
      assertThat(peak).isBetween(0.8, 0.9);
    }
  }

  private void arrives(double esN0Db, UnaryOperator<Waveform> channel) throws IOException {
    assertThat(send(FORMAT, PACKETS, esN0Db, channel).packets()).isEqualTo(PACKETS);
  }

  private DataProgress send(
      DataFormat format, int packets, double esN0Db, UnaryOperator<Waveform> channel)
      throws IOException {
    try (DataSource source =
        DataSource.open(Links.randomFile(folder, 512 * packets - 32), format)) {
      Waveform air = Links.noisy(channel.apply(source.once()), format, esN0Db, 1);
      return Links.listen(air, source.onceSamples() + 110_000, format, folder.resolve("got"));
    }
  }
}
