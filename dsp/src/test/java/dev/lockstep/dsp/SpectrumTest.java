package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 60, 64, 211, 16_384, 20_011})
  void aToneFillsOneBinAndComesBack(int length) {
    int bin = length / 3;
    IqBuffer tone = Signals.tone((double) bin / length, 0, length);
    IqBuffer x = new IqBuffer(length);
    IqBuffer expected = new IqBuffer(length);
    expected.i()[bin] = length;
    Fft fft = new Fft(length);
    fft.forward(tone, 0, x, 0);
    assertThat(Signals.largestError(x, expected, 0)).isLessThan(1e-5 * length);
    fft.inverse(x, 0, x, 0);
    assertThat(Signals.largestError(x, tone, 0)).isLessThan(1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1024, 2048, 4096, 8192, 32_768, 65_536})
  void noiseTransformsAsInDoublePrecision(int length) {
    IqBuffer x = Signals.random(length, length + 3);
    double[][] exact = new double[2][length];
    for (int n = 0; n < length; n++) {
      exact[0][n] = x.i()[3 + n];
      exact[1][n] = x.q()[3 + n];
    }
    FastFourierTransformer.transformInPlace(
        exact, DftNormalization.STANDARD, TransformType.FORWARD);
    IqBuffer expected = new IqBuffer(length + 3);
    for (int k = 0; k < length; k++) {
      expected.i()[3 + k] = (float) exact[0][k];
      expected.q()[3 + k] = (float) exact[1][k];
    }
    IqBuffer y = new IqBuffer(length + 3);
    Fft fft = new Fft(length);
    fft.forward(x, 3, y, 3);
    assertThat(Signals.largestError(y, expected, 0)).isLessThan(2e-6 * Math.sqrt(length));
    fft.inverse(y, 3, y, 3);
    assertThat(Signals.largestError(y, x, 3)).isLessThan(3e-6);
  }

  @Test
  void longTransformsStartNoThread() {
    int before = Thread.activeCount();
    IqBuffer x = new IqBuffer(1 << 17);
    new Fft(1 << 17).forward(x, 0, x, 0);
    new Fft(70_001).forward(x, 0, x, 0);
    assertThat(Thread.activeCount()).isLessThanOrEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 45})
  void welchSpreadsAToneAsTheHannWindowDoes(int size) {
    WelchSpectrum spectrum = new WelchSpectrum(size);
    IqBuffer tone = Signals.tone(-5.0 / size, 0, 1000);
    spectrum.add(tone, 0, 333);
    spectrum.add(tone, 333, 667);
    int bin = size / 2 - 5;
    assertThat(spectrum.frequency(bin)).isEqualTo(-5.0 / size);
    assertThat(Arrays.copyOfRange(spectrum.power(), bin - 2, bin + 3))
        .containsExactly(new double[] {0, 1 / 6.0, 2 / 3.0, 1 / 6.0, 0}, within(1e-6));
    assertThat(spectrum.segments()).isEqualTo((1000 - size) / (size - size / 2) + 1);
  }
}
