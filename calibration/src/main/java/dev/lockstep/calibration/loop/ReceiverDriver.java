package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.ReceiveStream;

/** Runs the receiver alone, for transmitters that are elsewhere. */
final class ReceiverDriver implements Driver {
  private final Plan plan;
  private final Radio radio;
  private final ReceiveStream stream;
  private final ReceiverLink link;
  private final long session;

  ReceiverDriver(Plan plan, Radio radio, ReceiverLink link, long session) {
    this.plan = plan;
    this.radio = radio;
    this.link = link;
    this.session = session;
    stream = radio.receive(plan.tune(plan.experiment().receiver().settings()));
  }

  @Override
  public void run(Supervisor supervisor) {
    WarmUp.ifReal(plan);
    try (stream;
        ReceiverNode node = supervisor.receiver(stream, link, session)) {
      node.step();
      WarmUp.settle(plan);
      stream.start();
      new ReceiverPump(plan, stream, radio.name(), supervisor).run(node, () -> 0, () -> false);
      node.finish();
    }
  }

  @Override
  public void close() {
    radio.close();
  }
}
