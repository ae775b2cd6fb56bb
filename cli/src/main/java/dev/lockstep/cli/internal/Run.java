package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.cli.internal.run.DataHistory;
import dev.lockstep.cli.internal.run.DataOutcome;
import dev.lockstep.cli.internal.run.LiveServer;
import dev.lockstep.cli.internal.run.Pacer;
import dev.lockstep.cli.internal.run.RunFolder;
import dev.lockstep.cli.internal.run.RunHistory;
import dev.lockstep.cli.internal.run.RunLog;
import dev.lockstep.cli.internal.run.RunPages;
import dev.lockstep.cli.internal.run.RunStatus;
import dev.lockstep.cli.internal.run.RunSummary;
import dev.lockstep.cli.internal.run.Words;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one loop from its start to its report, and leaves a readable folder on every way out. */
final class Run {
  private static final Duration WAIT_FOR_A_VIEWER = Duration.ofSeconds(10);
  private static final Duration GLANCE = Duration.ofMillis(50);

  private final ClosedLoop loop;
  private final Plan plan;
  private final Terminal terminal;
  private final RunOptions options;
  private final Pacer pacer;
  private final boolean paced;
  private final RunHistory history;
  private final RunPages pages;
  private final Announcer announcer;
  private @Nullable DataHistory data;
  private volatile @Nullable RunSummary ending;
  private volatile boolean behind;
  private @Nullable Page drawn;

  /** Takes the simulated seconds for each real one, which is infinite for no pacing. */
  Run(ClosedLoop loop, Terminal terminal, RunOptions options, double speed) {
    this.loop = loop;
    this.terminal = terminal;
    this.options = options;
    plan = loop.plan();
    pacer = new Pacer(speed);
    paced = Double.isFinite(speed);
    history = new RunHistory(plan);
    pages = new RunPages(plan, history);
    // Someone at the radios must hear of trouble at once. A simulation's can wait for its result.
    announcer =
        new Announcer(
            terminal, paced || !plan.isSelfContained() || plan.experiment().endsWithMessage());
  }

  /**
   * Runs the loop. The user's graph may use a real radio's transmitter only if {@code transmit}.
   */
  void conduct(boolean transmit) throws InterruptedException {
    options.requiredGain().least();
    terminal.onStop(
        () -> {
          loop.stop();
          pacer.release();
        });
    OptionalInt port = options.livePort();
    try (LiveServer server =
        port.isEmpty() ? null : new LiveServer(port.getAsInt(), this::livePage)) {
      loop.startGraph(new Permissions(options.force(), transmit, terminal::warn));
      RunFolder folder = options.folder();
      RunSummary start = summary(RunStatus.RUNNING, null, loop.result(), 0, List.of());
      folder.begin(plan.experiment(), start.json(), options.force());
      if (plan.sendsMessage() && plan.experiment().message() instanceof MessageSettings.Data) {
        data = new DataHistory(plan, loop.receiveData(folder.received(), options.force()));
        pages.show(data);
      }
      plan.notes().forEach(terminal::note);
      plan.warnings().forEach(terminal::warn);
      if (server != null) {
        invite(server);
      }
      if (!plan.experiment().isSimulated()) {
        terminal.note("Compiling the signal path; the radios start in a moment.");
      }
      RunSummary summary = runInto(folder);
      print(summary, folder);
      judge(summary, folder);
    }
  }

  /** While the receiver is behind its radio, viewers keep the picture that they have. */
  private synchronized Page livePage() {
    if (drawn == null || !behind || ending != null) {
      drawn = pages.live(ending);
    }
    return drawn;
  }

  /** Fails the command if the run has not done what was asked of it. */
  private void judge(RunSummary summary, RunFolder folder) {
    if (terminal.stopRequested()) {
      return;
    }
    DataOutcome file = summary.data();
    if (file != null && !file.progress().complete()) {
      throw new IllegalStateException(file.failure(folder.received()));
    }
    LoopResult result = summary.result();
    double gain = Double.isNaN(result.gain()) ? result.estimatedGain() : result.gain();
    options.requiredGain().check(gain, loop.verdict().unknownEstimate());
  }

  private void invite(LiveServer server) throws InterruptedException {
    // The first drawing loads and compiles much code, which must not happen beside the radios.
    pages.live(null);
    terminal.note("Live page: " + server.address());
    if (paced) {
      terminal.note(
          "The run starts when you open it, or in " + WAIT_FOR_A_VIEWER.toSeconds() + " s.");
      long glances = WAIT_FOR_A_VIEWER.dividedBy(GLANCE);
      while (glances > 0 && !terminal.stopRequested() && !server.awaitViewer(GLANCE)) {
        glances--;
      }
    }
  }

  private RunSummary runInto(RunFolder folder) {
    boolean realTime = !plan.experiment().isSimulated();
    RunLog log = new RunLog(folder, plan, realTime, announcer);
    Throwable failure = null;
    try (Progress progress =
        terminal.progress("running", plan.experiment().endsWithMessage() ? 0 : plan.slots())) {
      loop.run(new Watcher(log, progress));
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    List<Event> losses = log.finish();
    failure = failure == null ? log.failure() : failure;
    LoopResult result = loop.result();
    RunStatus status = result.complete() ? RunStatus.COMPLETE : RunStatus.STOPPED;
    RunSummary summary =
        summary(
            failure == null ? status : RunStatus.FAILED,
            failure,
            result,
            log.samplesRecorded(),
            losses);
    ending = summary;
    try {
      folder.end(summary.json(), pages.report(summary, folder.files()).html());
    } catch (RuntimeException e) {
      if (failure == null) {
        throw e;
      }
      failure.addSuppressed(e);
    }
    if (failure != null) {
      announcer.conclude(null);
    }
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    return summary;
  }

  private RunSummary summary(
      RunStatus status,
      @Nullable Throwable failure,
      LoopResult result,
      long recorded,
      List<Event> losses) {
    String error = failure == null ? null : Terminal.oneLine(Failure.of(failure).message());
    return new RunSummary(
        Shell.version(),
        plan,
        status,
        error,
        result,
        loop.verdict(),
        recorded,
        losses,
        data == null ? null : data.outcome());
  }

  private void print(RunSummary summary, RunFolder folder) {
    // The user's graph may be writing samples to standard output.
    boolean taken =
        plan.experiment()
            .receiverGraph()
            .filter(graph -> GraphFile.load(graph, List.of()).writesStandardOutput())
            .isPresent();
    Consumer<String> out = taken ? terminal::note : terminal.out()::println;
    if (options.json()) {
      Map<String, @Nullable Object> json = summary.json();
      json.put("folder", folder.path());
      out.accept(Json.line(json));
    } else {
      summary.lines().forEach(line -> out.accept(line.replaceAll("\\p{Cc}", "?")));
      out.accept("");
      if (summary.data() != null && summary.data().progress().complete()) {
        out.accept("File:   " + folder.received());
      }
      out.accept("Report: " + folder.report());
    }
    terminal.out().flush();
    announcer.conclude(options.json() ? null : summary.verdict().cause());
  }

  /** Passes what the loop reports to the files, the pages and the progress bar. */
  private final class Watcher implements LoopObserver {
    private static final double PROGRESS_PERIOD_SECONDS = 0.05;

    private final RunLog log;
    private final Progress progress;
    private double nextProgressSeconds;

    Watcher(RunLog log, Progress progress) {
      this.log = log;
      this.progress = progress;
    }

    @Override
    public void samples(IqBuffer samples, int offset, int count) {
      log.samples(samples, offset, count);
      history.samples(samples, offset, count);
    }

    @Override
    public void slot(SlotReading reading, double trueGain) {
      log.slot(reading, trueGain);
      history.slot(reading, trueGain);
      if (data != null) {
        data.mark(reading.seconds());
      }
      if (log.failure() != null) {
        loop.stop();
      }
      if (reading.seconds() >= nextProgressSeconds) {
        nextProgressSeconds = reading.seconds() + PROGRESS_PERIOD_SECONDS;
        boolean steering = reading.stage() == Stage.STEERING;
        progress.update(
            reading.slot() + 1,
            steering ? "gain " + Text.fixed(history.gain(), 3) : Words.activity(reading.stage()));
      }
      pacer.await(reading.seconds());
    }

    @Override
    public void report(SlotReport report) {
      log.report(report);
      history.report(report);
    }

    @Override
    public void health(List<TransmitterHealth> transmitters) {
      history.health(transmitters);
      if (data != null) {
        data.health(transmitters);
      }
    }

    @Override
    public void symbols(Stage stage, IqBuffer points) {
      history.symbols(stage, points);
    }

    @Override
    public void behind(boolean now) {
      behind = now;
      log.behind(now);
    }

    @Override
    public void event(Event event) {
      log.event(event);
      history.event(event);
    }
  }
}
