package dev.lockstep.cli.internal.study;

import dev.lockstep.cli.internal.page.Text;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/**
 * A mean over seeds.
 *
 * @param margin half the width of its 95% confidence interval, by Student's t; NaN below two values
 * @param count how many values were known
 */
record Mean(double value, double margin, int count) {
  private static final Map<Integer, Double> QUANTILES = new ConcurrentHashMap<>();

  /** Leaves out the values that are NaN. */
  static Mean of(DoubleStream values) {
    double[] known = values.filter(Double::isFinite).toArray();
    int count = known.length;
    double margin =
        count < 2
            ? Double.NaN
            : QUANTILES.computeIfAbsent(count - 1, Mean::quantile)
                * Math.sqrt(new Variance().evaluate(known) / count);
    return new Mean(DoubleStream.of(known).sum() / count, margin, count);
  }

  String text(int decimals) {
    return Text.fixed(value, decimals) + (count < 2 ? "" : " ±" + Text.fixed(margin, decimals));
  }

  private static double quantile(int degreesOfFreedom) {
    return new TDistribution(degreesOfFreedom).inverseCumulativeProbability(0.975);
  }
}
