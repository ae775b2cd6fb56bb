package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A plan's real radios. All are opened and set up first, so any refusal comes before one starts.
 */
final class RealRadios implements RadioSet {
  private final Experiment experiment;
  private final List<Radio> radios = new ArrayList<>();
  private final List<TransmitStream> transmitters = new ArrayList<>();
  private final ReceiveStream receiver;

  RealRadios(Plan plan, Radios.Permission permission) {
    experiment = plan.experiment();
    check(plan, permission);
    try {
      radios.add(Radios.open(experiment.receiver().radio(), Radios.Permission.RECEIVE_ONLY));
      receiver = radios.get(0).receive(plan.tune(experiment.receiver().settings()));
      for (TransmitterSettings each : experiment.transmitters()) {
        Radio radio = Radios.open(each.radio(), permission);
        radios.add(radio);
        transmitters.add(radio.transmit(plan.tune(each.settings())));
      }
    } catch (RuntimeException | Error refusal) {
      radios.forEach(Radio::close);
      throw refusal;
    }
  }

  /** Refuses, without touching a radio, what is not allowed or out of range. */
  static void check(Plan plan, Radios.Permission permission) {
    Experiment experiment = plan.experiment();
    for (TransmitterSettings each : experiment.transmitters()) {
      permission.requireTransmit(each.radio());
      each.radio().check(plan.tune(each.settings()));
    }
    experiment.receiver().radio().check(plan.tune(experiment.receiver().settings()));
  }

  String receiverName() {
    return radios.get(0).name();
  }

  @Override
  public List<TransmitStream> transmitters() {
    return transmitters;
  }

  @Override
  public ReceiveStream receiver() {
    return receiver;
  }

  /** Boards that wait for a trigger must be started before the board whose start gives it. */
  @Override
  public void start() {
    for (boolean waits : new boolean[] {true, false}) {
      for (int index = 0; index < transmitters.size(); index++) {
        if (experiment.transmitters().get(index).settings().trigger() == waits) {
          transmitters.get(index).start();
        }
      }
      if (experiment.receiver().settings().trigger() == waits) {
        receiver.start();
      }
    }
  }

  @Override
  public void close() {
    transmitters.forEach(TransmitStream::close);
    radios.forEach(Radio::close);
  }
}
