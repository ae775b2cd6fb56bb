package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.SimulatedAir;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Steps all nodes and the simulated air in turn on one thread, so a seed fixes every sample. */
final class AirDriver implements Driver {
  private final Plan plan;
  private final AirWitness witness;
  private final List<TransmitStream> transmitters;
  private final ReceiveStream receiver;

  AirDriver(Plan plan) {
    this.plan = plan;
    Experiment experiment = plan.experiment();
    AirSettings settings =
        experiment.air().toBuilder().transmitterRms(plan.message().rms()).build();
    RadioSettings tuning = plan.tune(experiment.receiver().settings());
    SimulatedAir air =
        new SimulatedAir(
            settings, plan.transmitters(), tuning, plan.slotSamples(), experiment.seed());
    transmitters =
        IntStream.range(0, plan.transmitters())
            .mapToObj(index -> air.transmitter(index).transmit(tuning))
            .toList();
    receiver = air.receiver().receive(tuning);
    witness = new AirWitness(plan, air);
  }

  @Override
  public Truth truth() {
    return witness;
  }

  @Override
  public void run(Scorekeeper score, Predicate<ReceiverNode> goOn) {
    LocalLink link = new LocalLink(plan);
    try (Fleet fleet = new Fleet(plan, transmitters, link);
        ReceiverNode node = new ReceiverNode(plan, 0, receiver, link, score)) {
      transmitters.forEach(TransmitStream::start);
      receiver.start();
      while (goOn.test(node)) {
        if (!node.step()) {
          fleet.step(0, 1);
          fleet.reportLosses(score);
          witness.advanceOneSlot();
        }
      }
    }
  }
}
