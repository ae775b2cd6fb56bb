package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;

/** Steps all nodes and the simulated air in turn on one thread, so a seed fixes every sample. */
final class AirDriver implements Driver {
  private final Plan plan;
  private final AirObserver air;

  AirDriver(Plan plan) {
    this.plan = plan;
    air = new AirObserver(plan);
  }

  @Override
  public Truth truth() {
    return air;
  }

  @Override
  public void run(Supervisor supervisor) {
    LocalLink link = new LocalLink(plan);
    try (TransmitterGroup group = new TransmitterGroup(plan, air.transmitters(), link);
        ReceiverNode node = supervisor.receiver(air.receiver(), link, 0)) {
      group.nodes().forEach(supervisor::watch);
      air.start();
      while (supervisor.goesOn(node)) {
        if (!node.step()) {
          group.step(0, 1);
          group.reportLosses(supervisor::warn);
          air.advanceOneSlot();
        }
      }
      node.finish();
    }
  }
}
