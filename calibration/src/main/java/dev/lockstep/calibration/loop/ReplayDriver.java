package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.internal.MeasuredLatency;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.RecordingReader;

/** Plays a recording to a receiver whose feedback goes nowhere. */
final class ReplayDriver implements Driver {
  private final Plan plan;
  private final RecordingReader recording;

  ReplayDriver(Plan plan, RecordingReader recording) {
    this.plan = plan;
    this.recording = recording;
  }

  @Override
  public void run(Supervisor supervisor) {
    LocalLink link = new LocalLink(plan);
    long startSlot = 0;
    for (Annotation annotation : recording.metadata().annotations()) {
      if (annotation.fields().get(MeasuredLatency.START_FIELD) instanceof Number slot) {
        startSlot = slot.longValue();
      }
      if (annotation.fields().get(MeasuredLatency.FIELD) instanceof Number slots) {
        double seconds =
            MeasuredLatency.meanSlots(slots.intValue()) * plan.slotSeconds()
                + plan.passingLatencySeconds();
        link.transmitter(0)
            .report(
                new TransmitterStatus(
                    0, TransmitterStatus.State.IN_STEP, Double.NaN, Double.NaN, seconds, 0));
      }
    }
    try (ReceiverNode node = supervisor.receiver(new RecordedStream(), link, 0)) {
      boolean more = true;
      while (more && supervisor.goesOn(node)) {
        node.holdStart(node.samples() / plan.slotSamples() < startSlot);
        more = node.step();
      }
      node.finish();
    }
  }

  private final class RecordedStream implements ReceiveStream {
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
