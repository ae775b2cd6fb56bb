package dev.lockstep.calibration.algorithm;

/**
 * What the receiver saw in one slot, in arbitrary units. It never knows the ideal sum.
 *
 * @param real the in-phase part of the received amplitude
 * @param imaginary the quadrature part of the received amplitude
 * @param magnitude the amplitude's size with the noise power taken out, 0 or more
 * @param noiseVariance the variance of the complex amplitude, both parts together
 */
public record Measurement(double real, double imaginary, double magnitude, double noiseVariance) {
  /** Takes the magnitude as √max(0, |z|² − noise variance). */
  public static Measurement of(double real, double imaginary, double noiseVariance) {
    double power = real * real + imaginary * imaginary - noiseVariance;
    return new Measurement(real, imaginary, Math.sqrt(Math.max(0, power)), noiseVariance);
  }

  boolean isFinite() {
    return Double.isFinite(real * real + imaginary * imaginary + magnitude + noiseVariance);
  }
}
