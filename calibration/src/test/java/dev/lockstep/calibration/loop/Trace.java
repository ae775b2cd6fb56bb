package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.sdrdriver.radio.Radios;
import java.util.ArrayList;
import java.util.List;

/** Keeps what a simulated run reports. */
class Trace implements LoopObserver {
  final List<SlotReading> readings = new ArrayList<>();
  final List<Double> gains = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  Verdict verdict;

  static Plan plan(String... settings) {
    Experiment experiment = Experiment.of(settings);
    return Plan.of(experiment, Message.of(experiment));
  }

  LoopResult run(String... settings) {
    return run(plan(settings));
  }

  LoopResult run(Plan plan) {
    try (ClosedLoop loop = ClosedLoop.open(plan, Radios.Permission.RECEIVE_ONLY)) {
      LoopResult result = loop.run(this);
      verdict = loop.verdict();
      return result;
    }
  }

  @Override
  public void slot(SlotReading reading, double trueGain) {
    readings.add(reading);
    gains.add(trueGain);
  }

  @Override
  public void event(Event event) {
    if (event.warning()) {
      warnings.add(event.text());
    }
  }
}
