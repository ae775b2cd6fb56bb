package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class OscillatorTest {
  @Property(tries = 30, seed = "1")
  void followsTheSineAndCosine(@ForAll @DoubleRange(min = -2, max = 2) double frequency) {
    IqBuffer x = Signals.render(Waveforms.tone(frequency), -1500, 3000, 3000);
    assertThat(Signals.largestError(x, Signals.tone(frequency, -1500, 3000), 0)).isLessThan(2e-6);
  }

  @Test
  void keepsItsPhaseOverABillionSamples() {
    Oscillator oscillator = new Oscillator(123_457 / 2e6);
    for (int n = 0; n < 1_000_000; n++) {
      oscillator.skip(1000);
    }
    IqBuffer x = new IqBuffer(2000);
    oscillator.generate(x, 0, 2000);
    // 123457 / 2e6 · 1e9 is a whole number of turns.
    assertThat(Signals.largestError(x, Signals.tone(123_457 / 2e6, 0, 2000), 0)).isLessThan(2e-6);
  }

  @Test
  void changesPhaseAndFrequencyAtTheNextSample() {
    Oscillator oscillator = new Oscillator(0.125);
    IqBuffer x = new IqBuffer(100);
    oscillator.generate(x, 0, 2);
    oscillator.setFrequency(-0.01);
    assertThat(oscillator.phase()).isCloseTo(Math.PI / 2, within(1e-12));
    oscillator.setPhase(2 * Math.PI * -0.01 * 7);
    oscillator.generate(x, 0, 100);
    assertThat(Signals.largestError(x, Signals.tone(-0.01, 7, 100), 0)).isLessThan(1e-6);
  }

  @Test
  void leavesSamplesAloneAtPhaseZero() {
    IqBuffer x = Signals.random(1, 50);
    new Oscillator().rotate(x, 0, x, 0, 50);
    Signals.assertSameBits(x, Signals.random(1, 50));
  }

  @Test
  void refusesAPhaseThatIsNotANumber() {
    assertThatThrownBy(() -> new Oscillator().setPhase(Double.NaN)).hasMessageContaining("phase");
  }
}
