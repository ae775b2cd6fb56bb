package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Steps a receiver whose radio keeps its own pace, and notices when that radio fails it. */
final class ReceiverPump {
  private static final long MAX_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final String TOO_SLOW =
      "this computer is too slow for the run, so searching, recording and drawing give way;"
          + " lower sample_rate or the number of transmitters, or close other programs";

  private final Plan plan;
  private final ReceiveStream stream;
  private final String name;
  private final Driver.Supervisor supervisor;

  /**
   * A board may wait for its trigger, and the simulated air for a slow node, as long as they like.
   */
  private final boolean mayWait;

  ReceiverPump(Plan plan, ReceiveStream stream, String name, Driver.Supervisor supervisor) {
    this.plan = plan;
    this.stream = stream;
    this.name = name;
    this.supervisor = supervisor;
    mayWait = plan.experiment().isSimulated() || plan.experiment().receiver().settings().trigger();
  }

  /**
   * Runs until the supervisor ends it.
   *
   * @param check is called before each step, and gives the fewest shortfalls of any transmitter
   * @param queuesAreLong tells whether the transmitters' queues have yet to shorten
   */
  void run(ReceiverNode node, LongSupplier check, BooleanSupplier queuesAreLong) {
    Overload overload =
        new Overload(
            plan.experiment().sampleRateHz(),
            Math.max(stream.transferSamples(), plan.layout().frameSamples())
                + plan.layout().frameSamples() / 2);
    long heardNanos = System.nanoTime();
    boolean warned = false;
    boolean warnedOfLoad = false;
    while (supervisor.goesOn(node)) {
      long shortfalls = check.getAsLong();
      // Simulated air waits for a slow node.
      if (!plan.experiment().isSimulated()) {
        boolean behind = overload.isBehind(node.samples(), stream.backlog());
        node.hurry(behind);
        // A long queue makes the phase jump with each correction, which would mar a user's message.
        boolean early = plan.holdsMessage() && !node.isCalibrated() && queuesAreLong.getAsBoolean();
        node.holdStart(early || overload.wasLatelyBehind());
        supervisor.behind(behind);
        if (!warnedOfLoad && overload.isTooSlow(shortfalls)) {
          warnedOfLoad = true;
          supervisor.warn(TOO_SLOW);
        }
      }
      if (node.step()) {
        heardNanos = System.nanoTime();
      } else if (mayWait || System.nanoTime() - heardNanos < MAX_SILENCE_NANOS) {
        stream.awaitSamples(RadioDriver.SLEEP_NANOS);
      } else {
        throw new RadioException(
            "the receiver (" + name + ") gives no samples; check its USB cable");
      }
      if (!warned && stream.shortfalls() > 0) {
        warned = true;
        supervisor.warn("the receiver (" + name + ") lost samples; " + RadioDriver.REMEDY);
      }
    }
  }
}
