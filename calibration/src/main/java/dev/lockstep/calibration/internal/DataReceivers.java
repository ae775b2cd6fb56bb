package dev.lockstep.calibration.internal;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.flowgraph.BadInputException;
import java.nio.file.Path;

/** Makes the receiver of a plan's data message. */
public final class DataReceivers {
  /** Packets are ordered this many frames beyond twice the latency, to be heard despite losses. */
  private static final int LEAD_FRAMES = 8;

  private DataReceivers() {}

  /** Returns the format of the plan's packets. */
  public static DataFormat format(Plan plan) {
    if (!(plan.experiment().message() instanceof MessageSettings.Data data)) {
      throw new BadInputException(
          "the message is not of type data, so there is no file to receive");
    }
    return DataFormat.of(plan.experiment().sampleRateHz(), data.symbolRateHz(), data.rolloff());
  }

  /** Returns a receiver that orders packets, and gives up after the calibration's timeout. */
  public static DataReceiver ordering(Plan plan, Path file, boolean force) {
    double rateHz = plan.experiment().sampleRateHz();
    double leadSeconds = 2 * plan.latencySeconds() + LEAD_FRAMES * plan.layout().frameSeconds();
    double patienceSeconds = leadSeconds + plan.experiment().calibration().timeoutSeconds();
    return DataReceiver.builder(format(plan), file)
        .force(force)
        .leadSamples(Math.round(leadSeconds * rateHz))
        .patienceSamples(Math.round(patienceSeconds * rateHz))
        .build();
  }

  /** Returns a receiver that only listens, as over a recording. */
  public static DataReceiver listening(Plan plan, Path file, boolean force) {
    return DataReceiver.builder(format(plan), file).force(force).build();
  }
}
