package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.internal.doctor.Checkup;
import dev.lockstep.calibration.internal.doctor.Examination;
import dev.lockstep.calibration.internal.doctor.Forecast;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.cli.internal.doctor.Report;
import dev.lockstep.cli.internal.doctor.ReportFolder;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import dev.lockstep.sdrdriver.radio.RadioException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures every radio, sends no message, and tells what gain a run would reach. */
@Command(
    name = "calibrate",
    description = "Measure each radio, and tell what gain to expect and what would raise it.")
final class CalibrateCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder for report.html and its data. By default nothing is written.")
  private @Nullable Path out;

  @Mixin private LoopOptions setup = new LoopOptions();
  @Mixin private RequireGainOption required = new RequireGainOption();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    required.least();
    Experiment experiment = setup.experiment();
    try (OutputFolder folder = out == null ? null : OutputFolder.create(out, force.enabled())) {
      if (folder != null) {
        ReportFolder.claim(folder);
      }
      try (Message message = Messages.open(experiment, terminal, false, false)) {
        Report report = examine(experiment, message, folder, terminal);
        print(report, terminal);
        judge(report);
      }
    }
  }

  /**
   * Measures, and writes the folder even if a radio fails: that is when a report is most wanted.
   */
  private Report examine(
      Experiment experiment, Message message, @Nullable OutputFolder folder, Terminal terminal) {
    boolean open = setup.leavesDurationOpen();
    double seconds = open ? usualSeconds(experiment) : Examination.MAX_SECONDS;
    double duration = seconds + experiment.durationSeconds();
    Plan plan =
        Plan.forCalibration(open ? setup.experiment("duration=" + duration) : experiment, message);
    Announcer announcer = new Announcer(terminal, true);
    RadioException failure = null;
    Examination data;
    LoopResult result;
    try (ClosedLoop loop = ClosedLoop.open(plan, setup.permission())) {
      plan.warnings().forEach(terminal::warn);
      terminal.onStop(loop::stop);
      try (Progress progress = terminal.progress("calibrating, slots", 0)) {
        data = new Examination(plan, observer(progress, announcer));
        try {
          loop.measureFor(seconds).run(data);
        } catch (RadioException e) {
          failure = e;
        }
      }
      result = loop.result();
    }
    Report report =
        new Report(
            Shell.version(),
            plan,
            result,
            Checkup.of(data, experiment),
            failure == null ? null : failure.getMessage());
    if (folder != null) {
      ReportFolder.write(report, folder);
    }
    if (failure != null) {
      if (out != null) {
        terminal.note("Report: " + out.resolve(ReportFolder.PAGE));
      }
      throw failure;
    }
    return report;
  }

  /**
   * Returns for how long to measure if no duration is stated. On radios an automatic queue alone
   * takes 3 s to settle; simulated ones on a shared clock have little to show.
   */
  private static double usualSeconds(Experiment experiment) {
    if (!experiment.isSimulated()) {
      return 10;
    }
    return experiment.clock() == Experiment.Clock.SHARED ? 0.5 : 2;
  }

  private static LoopObserver observer(Progress progress, Announcer announcer) {
    return new LoopObserver() {
      @Override
      public void slot(SlotReading reading, double trueGain) {
        progress.update(reading.slot() + 1);
      }

      @Override
      public void event(Event event) {
        announcer.accept(event);
      }
    };
  }

  private void print(Report report, Terminal terminal) {
    if (json.enabled()) {
      terminal.json(report.json());
      return;
    }
    report.lines().forEach(terminal.out()::println);
    if (out != null) {
      terminal.line("%nReport: %s", Terminal.oneLine(out.resolve(ReportFolder.PAGE).toString()));
    }
  }

  private void judge(Report report) {
    List<String> unheard =
        report.result().transmitters().stream()
            .filter(each -> each.lock() != Lock.LOCKED)
            .map(each -> report.plan().nameOf(each.index()))
            .toList();
    if (report.result().complete() && !unheard.isEmpty()) {
      throw new IllegalStateException(
          "not in step: "
              + String.join(", ", unheard)
              + "; check cables and gains, or raise duration and calibration.timeout");
    }
    Forecast forecast = report.checkup().forecast();
    required.check(forecast.gain(), forecast.unknown());
  }
}
