package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.simulation.Scenario;
import dev.lockstep.calibration.simulation.Trial;
import dev.lockstep.flowgraph.BadInputException;
import java.util.stream.LongStream;

/**
 * What an algorithm's search for the phases costs. It is played on phasors, at the measured SNR and
 * latency, for as many slots as the run would have.
 */
final class Search {
  private static final int TRIALS = 8;

  /** Slots times transmitters in one trial, which keeps all of them to about a second. */
  private static final int MAX_WORK = 500_000;

  private static final int MAX_SLOTS = 10_000;

  private Search() {}

  /** Returns the gain over a run's last tenth, probes included, or NaN if it cannot be played. */
  static double gain(Examination data, Experiment experiment, double latencySeconds) {
    Plan plan = data.plan;
    FrameLayout layout = plan.layout();
    double power = plan.message().rms() * plan.message().rms();
    double probeSamples =
        LongStream.range(0, layout.slotsPerFrame())
            .mapToInt(slot -> layout.probe(slot).count())
            .max()
            .orElse(0);
    double probeEnergy =
        probeSamples * (layout.version() == 1 ? power : Math.pow(FrameLayout.KNOWN_AMPLITUDE, 2));
    double probeShare = probeEnergy / (probeEnergy + power * (layout.slotSamples() - probeSamples));
    double snrDb = data.mean(data::snrDb) + 10 * Math.log10(probeEnergy / power);
    double runSeconds =
        experiment.endsWithMessage()
            ? Experiment.MAX_DURATION_SECONDS
            : experiment.durationSeconds();
    double runSlots = (runSeconds - data.startSeconds()) / plan.slotSeconds();
    int slots =
        (int)
            Math.max(
                1,
                Math.min(runSlots, (double) Math.min(MAX_SLOTS, MAX_WORK / plan.transmitters())));
    double sum = 0;
    int count = 0;
    try {
      Scenario scenario =
          new Scenario(experiment.algorithm().create(), plan.transmitters())
              .withSnrDb(snrDb)
              .withFeedbackDelaySlots(
                  layout.slotsIn(Math.max(plan.latencySeconds(), latencySeconds)))
              .withFeedbackLoss(experiment.feedback().loss());
      for (int seed = 0; seed < TRIALS; seed++) {
        Trial trial = new Trial(scenario, seed);
        for (int slot = 0; slot < slots; slot++) {
          trial.step();
          if (slot >= slots * 9 / 10) {
            sum += probeShare * Math.pow(trial.sentGain(), 2);
            sum += (1 - probeShare) * Math.pow(trial.keptGain(), 2);
            count++;
          }
        }
      }
    } catch (BadInputException outOfRange) {
      return Double.NaN;
    }
    return Math.sqrt(sum / count);
  }
}
