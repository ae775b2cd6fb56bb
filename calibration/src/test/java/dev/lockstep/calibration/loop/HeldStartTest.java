package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import org.junit.jupiter.api.Test;

class HeldStartTest {
  @Test
  void calibrationEndsOnlyOnceItIsLetOrAfterTwoSeconds() {
    long free = calibratedSlot(0);
    assertThat(free).isLessThan(400);
    assertThat(calibratedSlot(700)).isBetween(700L, 720L);
    assertThat(calibratedSlot(Long.MAX_VALUE) - free).isBetween(2000L, 2020L);
  }

  private static long calibratedSlot(long heldUntil) {
    Plan plan = Trace.plan("clock=independent", "transmitters=2", "duration=3 s");
    LocalLink link = new LocalLink(plan);
    try (AirObserver air = new AirObserver(plan);
        TransmitterGroup group = new TransmitterGroup(plan, air.transmitters(), link);
        ReceiverNode node =
            new ReceiverNode(
                plan, 0, air.receiver(), link, new RunStatistics(plan, air, LoopObserver.NONE))) {
      air.start();
      while (!node.isCalibrated() && !node.isDone()) {
        node.holdStart(node.samples() / plan.slotSamples() < heldUntil);
        if (!node.step()) {
          group.step(0, 1);
          air.advanceOneSlot();
        }
      }
      return node.samples() / plan.slotSamples();
    }
  }
}
