package dev.lockstep.benchmarks;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.sdrdriver.radio.Radios;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/**
 * How the closed loop on simulated air grows: its time with the number of transmitters, and its
 * heap with the length of the run. Run it with {@code benchmarks/run --main ClosedLoopSpeed}.
 */
public final class ClosedLoopSpeed {
  private static final int REPEATS = 3;

  private ClosedLoopSpeed() {}

  /** Prints both tables. */
  public static void main(String[] arguments) {
    seconds(Experiment.of("transmitters=8", "duration=8 s"));
    System.out.println("transmitters  x real time  MS/s in all  cost of one, against 4");
    double baseline = Double.NaN;
    for (int transmitters : new int[] {4, 16, 64}) {
      Experiment experiment = Experiment.of("transmitters=" + transmitters);
      double best = Double.POSITIVE_INFINITY;
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        best = Math.min(best, seconds(experiment));
      }
      double each = best / transmitters;
      baseline = Double.isNaN(baseline) ? each : baseline;
      System.out.printf(
          Locale.ROOT,
          "%12d %12.1f %12.0f %23.2f%n",
          transmitters,
          experiment.durationSeconds() / best,
          experiment.samples() / each / 1e6,
          each / baseline);
    }
    double shortRun = liveMegabytes("duration=4 s");
    double longRun = liveMegabytes("duration=40 s");
    System.out.printf(
        Locale.ROOT,
        "live heap at the end: %.1f MB for 4 s, %.1f MB for 40 s, ratio %.2f%n",
        shortRun,
        longRun,
        longRun / shortRun);
  }

  private static double seconds(Experiment experiment) {
    long start = System.nanoTime();
    ClosedLoop.simulate(experiment);
    return (System.nanoTime() - start) / 1e9;
  }

  private static double liveMegabytes(String duration) {
    Experiment experiment = Experiment.of("clock=independent", duration);
    long[] bytes = new long[1];
    try (Message message = Message.of(experiment);
        ClosedLoop loop =
            ClosedLoop.open(Plan.of(experiment, message), Radios.Permission.RECEIVE_ONLY)) {
      loop.run(
          new LoopObserver() {
            @Override
            public void slot(SlotReading reading, double trueGain) {
              if (reading.slot() == loop.plan().slots() - 1) {
                System.gc();
                bytes[0] = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
              }
            }
          });
    }
    return bytes[0] / 1e6;
  }
}
