package dev.lockstep.calibration.internal.doctor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The gain that a run of the same experiment should reach.
 *
 * @param gain the product of the factors, or NaN
 * @param unknown why the gain is not known, or null if it is
 * @param factors each cause of loss, with the gain that it alone would leave
 * @param remedies what would raise the gain, the best first
 */
public record Forecast(
    double gain, @Nullable String unknown, List<Factor> factors, List<Remedy> remedies) {

  /**
   * One cause of loss.
   *
   * @param key its name in a file
   * @param cause what it is, in words
   * @param gain from 0 to 1
   */
  public record Factor(String key, String cause, double gain) {}

  /**
   * One change.
   *
   * @param action what to do
   * @param gain the gain to expect after it, or NaN if that cannot be told
   */
  public record Remedy(String action, double gain) {}

  static Forecast unknown(String reason, String remedy) {
    return new Forecast(Double.NaN, reason, List.of(), List.of(new Remedy(remedy, Double.NaN)));
  }
}
