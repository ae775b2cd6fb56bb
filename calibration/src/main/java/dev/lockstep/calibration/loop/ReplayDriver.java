package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import java.util.function.Predicate;

/** Plays a recording to a receiver whose feedback goes nowhere. */
final class ReplayDriver implements Driver {
  private final Plan plan;
  private final RecordingReader recording;

  ReplayDriver(Plan plan, RecordingReader recording) {
    this.plan = plan;
    this.recording = recording;
  }

  @Override
  public void run(Scorekeeper score, Predicate<ReceiverNode> goOn) {
    try (ReceiverNode node = new ReceiverNode(plan, 0, new Tape(), new LocalLink(plan), score)) {
      boolean more = true;
      while (more && goOn.test(node)) {
        more = node.step();
      }
    }
  }

  private final class Tape implements ReceiveStream {
    @Override
    public int read(IqBuffer samples, int offset, int count) {
      return recording.read(samples, offset, count);
    }

    @Override
    public void start() {}

    @Override
    public long shortfalls() {
      return 0;
    }

    @Override
    public void close() {}
  }
}
