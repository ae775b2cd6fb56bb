package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GaussianNoiseTest {
  private static final int COUNT = 400_000;
  private static final IqBuffer NOISE = Signals.render(new GaussianNoise(1, 2), 0, COUNT, 5000);

  @Test
  void eachPartIsStandardNormal() {
    double[] levels = {-3, -2, -1, 0, 1, 2, 3};
    double[] normal = {0.00135, 0.02275, 0.15866, 0.5, 0.84134, 0.97725, 0.99865};
    for (float[] part : List.of(NOISE.i(), NOISE.q())) {
      for (int k = 0; k < levels.length; k++) {
        double level = levels[k];
        double share = IntStream.range(0, COUNT).filter(n -> part[n] < level).count() / 1.0 / COUNT;
        double sigma = Math.sqrt(normal[k] * (1 - normal[k]) / COUNT);
        assertThat(share).isCloseTo(normal[k], within(4 * sigma));
      }
    }
  }

  @Test
  void isWhiteAndIndependentOfOtherSeeds() {
    int count = COUNT - 2048;
    double limit = 2 * 4 * Math.sqrt(count);
    for (int lag : new int[] {1, 2, 16, 1024, 2048}) {
      assertThat(Samples.correlate(NOISE, 0, NOISE, lag, count).abs()).isLessThan(limit);
    }
    IqBuffer other = Signals.render(new GaussianNoise(2, 2), 0, count, count);
    assertThat(Samples.correlate(NOISE, 0, other, 0, count).abs()).isLessThan(limit);
    assertThat(Math.abs(Samples.dot(NOISE.i(), 0, NOISE.q(), 0, count))).isLessThan(limit / 2);
  }

  @Test
  void theExtremeHashesGiveFiniteRadii() {
    float[] radii = new float[2];
    GaussianNoise.radii(new int[] {0, -1}, 1, radii, 2);
    assertThat((double) radii[0]).isCloseTo(Math.sqrt(32 * Math.log(2)), within(1e-5));
    assertThat(radii[1]).isZero();
  }
}
