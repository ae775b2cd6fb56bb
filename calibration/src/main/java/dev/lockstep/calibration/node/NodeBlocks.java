package dev.lockstep.calibration.node;

import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.receiver.Controller;
import dev.lockstep.calibration.transmitter.ClockTracker;
import dev.lockstep.calibration.transmitter.Steering;

/**
 * Makes the blocks that need more than the frame's layout, each with its few values from a plan.
 */
public final class NodeBlocks {
  private NodeBlocks() {}

  /** Makes one transmitter's clock tracker. */
  public static ClockTracker clockTracker(Plan plan, int index) {
    Experiment experiment = plan.experiment();
    return ClockTracker.builder(plan.layout(), index, experiment.frequencyHz())
        .offsetHz(plan.offsetHz())
        .delaySeconds(experiment.transmitters().get(index).delaySeconds())
        .timeoutSeconds(experiment.feedback().timeoutSeconds())
        .calibration(experiment.calibration().mode())
        .startsAtOnce(plan.isSelfContained())
        .awaitsMessageStart(plan.holdsMessage())
        .build();
  }

  /** Makes one transmitter's steering. */
  public static Steering steering(Plan plan, int index) {
    Experiment experiment = plan.experiment();
    double phaseRad = experiment.transmitters().get(index).phaseRad();
    if (experiment.algorithm().isDirect()) {
      return Steering.direct(plan.layout(), index, phaseRad);
    }
    LoopSetup setup =
        new LoopSetup(
            plan.transmitters(), experiment.seed(), plan.layout().slotsIn(plan.latencySeconds()));
    return Steering.probing(experiment.algorithm().create(), setup, index, phaseRad);
  }

  /** Makes the receiver's controller, for a start of the receiver that has that number. */
  public static Controller controller(Plan plan, long session) {
    Experiment experiment = plan.experiment();
    CalibrationSettings calibration = experiment.calibration();
    Controller.Builder controller =
        Controller.builder(plan.layout(), experiment.frequencyHz())
            .latencySeconds(plan.latencySeconds())
            .passingLatencySeconds(plan.passingLatencySeconds())
            .estimator(experiment.estimator().type())
            .calibration(
                calibration.mode(), Math.min(calibration.timeoutSeconds(), plan.maxSeconds() / 2))
            .sharedClock(experiment.clock() == Experiment.Clock.SHARED)
            .autoGain(experiment.receiver().settings().autoGain())
            .sendsMessage(plan.sendsMessage())
            .messageRms(plan.message().rms())
            .slots(plan.slots())
            .session(session)
            .names(plan::nameOf);
    if (!experiment.algorithm().isDirect()) {
      controller.algorithm(experiment.algorithm().create(), experiment.seed());
    }
    if (plan.holdsMessage()) {
      Message message = plan.message();
      controller.holdsMessage(
          message.rateChange(plan.layout()), message.play(plan.layout()).length());
    }
    return controller.build();
  }
}
