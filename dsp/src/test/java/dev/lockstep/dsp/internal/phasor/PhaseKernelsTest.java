package dev.lockstep.dsp.internal.phasor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;

class PhaseKernelsTest {
  private final PhaseKernels plain = new PlainPhaseKernels();
  private final PhaseKernels vector = new VectorPhaseKernels();

  @Property(seed = "1", tries = 40)
  void bothFormsTakeTheSameSteps(
      @ForAll long key,
      @ForAll @IntRange(max = 1_000_000) int first,
      @ForAll @IntRange(max = 100) int count) {
    float[] expected = uniform(new Random(key), count, -4, 4);
    float[] actual = expected.clone();
    plain.addUniform(key, first, 0.3f, expected, expected);
    vector.addUniform(key, first, 0.3f, actual, actual);
    plain.addSigns(key + 1, first, 0.2f, 0.6f, expected, expected);
    vector.addSigns(key + 1, first, 0.2f, 0.6f, actual, actual);
    assertThat(actual).isEqualTo(expected);
  }

  @Property(seed = "1", tries = 30)
  void bothFormsGiveTheExactSumOfPhasors(
      @ForAll long seed, @ForAll @IntRange(max = 2500) int count) {
    Random random = new Random(seed);
    float[] sizes = uniform(random, count, 0, 1);
    float[] channels = uniform(random, count, -4, 4);
    float[] phases = uniform(random, count, -8, 8);
    double[] exact = new double[2];
    for (int i = 0; i < count; i++) {
      exact[0] += sizes[i] * Math.cos((double) channels[i] + phases[i]);
      exact[1] += sizes[i] * Math.sin((double) channels[i] + phases[i]);
    }
    double[] expected = {7, 7};
    double[] actual = {9, 9};
    plain.sumPhasors(sizes, channels, phases, expected);
    vector.sumPhasors(sizes, channels, phases, actual);
    assertThat(actual).isEqualTo(expected).containsExactly(exact, within(3e-6 * Math.sqrt(count)));
  }

  @Test
  void aLargeCoherentSumDoesNotOverflow() {
    float[] zeros = new float[5000];
    double[] sum = new double[2];
    vector.sumPhasors(uniform(new Random(1), zeros.length, 1, 1), zeros, zeros, sum);
    assertThat(sum).containsExactly(5000, 0);
  }

  @Test
  void drawsAreUniformAndUnrelatedAcrossIndexSlotAndSeed() {
    double[] base = draws(0, 0, 0);
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new UniformRealDistribution(-1, 1), base))
        .isLessThan(1.63 / Math.sqrt(base.length));
    for (double[] other : new double[][] {draws(1, 0, 0), draws(0, 1, 0), draws(0, 0, 1)}) {
      assertThat(new PearsonsCorrelation().correlation(base, other))
          .isCloseTo(0, within(4 / Math.sqrt(base.length)));
    }
  }

  private static double[] draws(int seed, int slot, int index) {
    return IntStream.range(0, 40_000)
        .mapToDouble(i -> Draws.uniform(Draws.key(seed, slot + i / 200), index + i % 200))
        .toArray();
  }

  private static float[] uniform(Random random, int count, float low, float high) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = low + (high - low) * random.nextFloat();
    }
    return values;
  }
}
