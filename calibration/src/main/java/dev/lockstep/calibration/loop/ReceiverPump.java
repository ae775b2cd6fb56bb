package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.util.concurrent.TimeUnit;

/** Steps a receiver whose radio keeps its own pace, and notices when that radio fails it. */
final class ReceiverPump {
  private static final long MAX_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final ReceiveStream stream;
  private final String name;
  private final Driver.Supervisor supervisor;

  /**
   * A board may wait for its trigger, and the simulated air for a slow node, as long as they like.
   */
  private final boolean mayWait;

  ReceiverPump(Plan plan, ReceiveStream stream, String name, Driver.Supervisor supervisor) {
    this.stream = stream;
    this.name = name;
    this.supervisor = supervisor;
    mayWait = plan.experiment().isSimulated() || plan.experiment().receiver().settings().trigger();
  }

  /** Runs until the supervisor ends it, and calls {@code check} before each step. */
  void run(ReceiverNode node, Runnable check) {
    long heardNanos = System.nanoTime();
    boolean warned = false;
    while (supervisor.goesOn(node)) {
      check.run();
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
