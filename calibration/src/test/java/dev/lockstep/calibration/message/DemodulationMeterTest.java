package dev.lockstep.calibration.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.DemodulationMeter.Reading;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemodulationMeterTest {
  private static final int RUN = 2000;

  private static Reading measure(String type, double rateHz, double esN0, double late, int runs) {
    Experiment experiment = Experiment.of("message=" + type, "message.symbol_rate=" + rateHz);
    try (Message message = Message.of(experiment)) {
      DemodulationMeter meter = message.newMeter().orElseThrow();
      double noisePower = Math.pow(message.rms(), 2) * experiment.sampleRateHz() / rateHz / esN0;
      GaussianNoise noise = new GaussianNoise(3, noisePower);
      IqBuffer sent = new IqBuffer(RUN + FractionalDelay.TAPS);
      IqBuffer heard = new IqBuffer(RUN + 5);
      FractionalDelay delay = new FractionalDelay(late - Math.floor(late));
      Oscillator channel = new Oscillator();
      for (long start = -RUN; start < (runs - 1L) * RUN; start += RUN) {
        message.render(start - 8 - (long) Math.floor(late), sent, 0, sent.length());
        delay.apply(sent, 8, heard, 5, RUN);
        channel.setPhase(start);
        channel.rotate(heard, 5, heard, 5, RUN);
        noise.addTo(start, heard, 5, RUN);
        meter.add(start, heard, 5, RUN);
      }
      return meter.reading();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "bpsk, 250e3, 2, 0",
    "qpsk, 250e3, 4, 0.6",
    "qpsk, 1e6, 6, -0.9",
    "qpsk, 333e3, 4, 0"
  })
  void errorsInNoiseMatchTheClosedForm(String type, double rateHz, double esN0, double late) {
    Reading reading = measure(type, rateHz, esN0, late, 600);
    double ebN0 = type.equals("qpsk") ? esN0 / 2 : esN0;
    assertThat(reading.bitErrorRate())
        .isCloseTo(Erf.erfc(Math.sqrt(ebN0)) / 2, withinPercentage(5));
    assertThat(reading.evm()).isCloseTo(1 / Math.sqrt(esN0), withinPercentage(1));
    assertThat(reading.points().length()).isEqualTo(DemodulationMeter.MAX_POINTS);
  }

  @ParameterizedTest
  @CsvSource({"250e3, 0", "250e3, 1", "333e3, -0.7", "1e6, 0.5"})
  void aCleanSignalHasAlmostNoErrorWhateverItsTiming(double rateHz, double late) {
    Reading reading = measure("qpsk", rateHz, 1e12, late, 4);
    assertThat(reading.evm()).isLessThan(0.01);
    assertThat(reading.bitErrors()).isZero();
    assertThat(reading.bits())
        .isBetween(Math.round(8 * (rateHz / 1e3 - 20)), Math.round(rateHz / 125));
  }

  @Test
  void noiseAloneGetsHalfOfTheBitsWrong() {
    assertThat(measure("qpsk", 50e3, 1e-6, 0, 300).bitErrorRate())
        .isCloseTo(0.5, withinPercentage(3));
  }

  @Test
  void aRunShorterThanAPulseAddsNothing() {
    assertThat(measure("qpsk", 10e3, 10, 0, 3).bits()).isZero();
  }
}
