package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FusedTest {
  @Test
  void aSumJustBesideATieRoundsOnce() {
    // The product is 2^-24·(1 − 2^-46), which a double sum would round to the tie itself.
    float a = 0x1.000002p-12f;
    float b = 0x1.fffffcp-13f;
    float odd = 0x1.000002p0f;
    assertThat((float) ((double) a * b + odd)).isNotEqualTo(odd);
    assertThat(Fused.emulated(a, b, odd)).isEqualTo(odd);
    assertThat(Fused.emulated(-a, b, -odd)).isEqualTo(-odd);
    assertThat(Fused.emulated(-a, b, odd)).isEqualTo(odd);
  }

  @Test
  void theEmulationAgreesWithTheLibraryOnAnyBits() {
    Random random = new Random(1);
    float[] edges = {0f, -0f, 1, Float.MIN_VALUE, Float.MAX_VALUE, Float.NEGATIVE_INFINITY};
    float[] x = new float[3];
    for (int trial = 0; trial < 30_000; trial++) {
      for (int n = 0; n < x.length; n++) {
        x[n] =
            switch (random.nextInt(4)) {
              case 0 -> edges[random.nextInt(edges.length)];
              case 1 -> Float.intBitsToFloat(random.nextInt());
              default -> (float) random.nextGaussian();
            };
      }
      assertThat(Float.floatToIntBits(Fused.emulated(x[0], x[1], x[2])))
          .isEqualTo(Float.floatToIntBits(Math.fma(x[0], x[1], x[2])));
    }
  }
}
