package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;

class RootNyquistTest {
  @Property(tries = 12, seed = "1")
  void whiteNoiseComesBackSampleForSample(@ForAll @DoubleRange(min = 1.5, max = 60) double factor) {
    int count = 600;
    Waveform noise = new GaussianNoise(3, 1)::render;
    IqBuffer raised = new IqBuffer((int) (count * factor));
    RootNyquist.raised(noise, factor).render(0, raised, 0, raised.length());
    Resampler lowering = RootNyquist.lowering(factor);
    IqBuffer back = new IqBuffer(count);
    int read = 0;
    for (int written = 0; written < raised.length(); ) {
      written += lowering.write(raised, written, raised.length() - written);
      read += lowering.read(back, read, count - read);
    }
    IqBuffer sent = new IqBuffer(count);
    noise.render(0, sent, 0, count);
    Samples.addScaled(sent, 0, -1, 0, back, 0, count);
    int from = 2 * RootNyquist.REACH;
    assertThat(read).isGreaterThan(count / 2);
    assertThat(Samples.energy(back, from, read - from) / (read - from)).isLessThan(1e-5);
  }

  @Property(tries = 20, seed = "2")
  void complexTapsGiveTheSumThatDefinesThem(
      @ForAll @IntRange(min = 1, max = 70) int length,
      @ForAll @IntRange(min = 1, max = 200) int count) {
    IqBuffer taps = new IqBuffer(length);
    IqBuffer x = new IqBuffer(length + count);
    IqBuffer y = new IqBuffer(count);
    new GaussianNoise(1, 1).render(0, taps, 0, length);
    new GaussianNoise(2, 1).render(0, x, 0, x.length());
    new ComplexTaps(taps).apply(x, length, y, 0, count);
    for (int n = 0; n < count; n++) {
      Complex sum = Complex.ZERO;
      for (int k = 0; k < length; k++) {
        sum =
            sum.add(
                new Complex(taps.i()[k], taps.q()[k])
                    .multiply(new Complex(x.i()[length + n - k], x.q()[length + n - k])));
      }
      assertThat(sum.subtract(new Complex(y.i()[n], y.q()[n])).abs()).isLessThan(1e-4);
    }
  }
}
