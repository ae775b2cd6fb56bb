package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Fits some terms of a {@link ToneBasis} to tones whose noise differs, by weighted least squares.
 * So a signal that covers part of the band spoils only the tones under it.
 */
final class WeightedFit {
  private WeightedFit() {}

  /**
   * Replaces the chosen terms, and returns their mean noise across the message's band.
   *
   * @param noise the variance of each tone
   */
  static double apply(
      ToneBasis basis, int[] chosen, IqBuffer tones, double[] noise, IqBuffer terms) {
    int count = chosen.length;
    double quietest = Arrays.stream(noise).min().orElseThrow();
    double[][] normal = new double[count][count];
    double[] real = new double[count];
    double[] imaginary = new double[count];
    for (int a = 0; a < count; a++) {
      for (int tone = 0; tone < noise.length; tone++) {
        double weighted = basis.atTones[chosen[a]][tone] * quietest / noise[tone];
        real[a] += weighted * tones.i()[tone];
        imaginary[a] += weighted * tones.q()[tone];
        for (int b = 0; b <= a; b++) {
          normal[a][b] += weighted * basis.atTones[chosen[b]][tone];
          normal[b][a] = normal[a][b];
        }
      }
    }
    double[][] inverse =
        new CholeskyDecomposition(MatrixUtils.createRealMatrix(normal), 0, 0)
            .getSolver()
            .getInverse()
            .getData();
    double variance = 0;
    for (int a = 0; a < count; a++) {
      terms.clear(chosen[a], 1);
      for (int b = 0; b < count; b++) {
        terms.i()[chosen[a]] += (float) (inverse[a][b] * real[b]);
        terms.q()[chosen[a]] += (float) (inverse[a][b] * imaginary[b]);
        variance += quietest * inverse[a][b] * basis.overlap(chosen[a], chosen[b]);
      }
    }
    return variance;
  }
}
