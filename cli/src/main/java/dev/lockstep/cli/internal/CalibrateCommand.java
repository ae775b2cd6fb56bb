package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.cli.internal.run.Columns;
import dev.lockstep.cli.internal.run.TransmitterTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Finds and measures the transmitters, and sends no message. */
@Command(
    name = "calibrate",
    description = "Measure each transmitter's delay, offset, level and latency.")
final class CalibrateCommand extends Subcommand {
  @Mixin private LoopOptions setup = new LoopOptions();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    Experiment experiment = setup.experiment();
    try (Message message = Messages.open(experiment, terminal, false, false);
        ClosedLoop loop =
            ClosedLoop.open(Plan.forCalibration(experiment, message), setup.permission())) {
      Plan plan = loop.plan();
      plan.warnings().forEach(terminal::warn);
      LoopResult result = measure(loop, terminal);
      print(plan, result, terminal);
      List<String> unheard =
          result.transmitters().stream()
              .filter(each -> each.lock() != Lock.LOCKED)
              .map(each -> plan.nameOf(each.index()))
              .toList();
      if (result.complete() && !unheard.isEmpty()) {
        throw new IllegalStateException(
            "not in step: "
                + String.join(", ", unheard)
                + "; check cables and gains, or raise duration and calibration.timeout");
      }
    }
  }

  private static LoopResult measure(ClosedLoop loop, Terminal terminal) {
    terminal.onStop(loop::stop);
    Announcer announcer = new Announcer(terminal, true);
    try (Progress progress = terminal.progress("calibrating, slots", 0)) {
      return loop.run(
          new LoopObserver() {
            @Override
            public void slot(SlotReading reading, double trueGain) {
              progress.update(reading.slot() + 1);
            }

            @Override
            public void event(Event event) {
              announcer.accept(event);
            }
          });
    }
  }

  private void print(Plan plan, LoopResult result, Terminal terminal) {
    TransmitterTable table = new TransmitterTable(plan, result.transmitters());
    if (json.enabled()) {
      Map<String, Object> object = new LinkedHashMap<>();
      object.put("transmitters", table.json());
      object.put("seconds", result.slots() * plan.slotSeconds());
      object.put(
          "warnings", result.events().stream().filter(Event::warning).map(Event::text).toList());
      terminal.json(object);
    } else {
      Columns.lines(table.text(), 2).forEach(terminal.out()::println);
    }
  }
}
