package dev.lockstep.cli.internal.study;

import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.internal.ScratchFolder;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.run.DataOutcome;
import dev.lockstep.cli.internal.run.RunStatus;
import dev.lockstep.cli.internal.run.RunSummary;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.sdrdriver.radio.Radios;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does a study's runs on several threads, and stores each row as soon as it is known. */
public final class StudyRunner {
  private final Study study;
  private final Radios.Permission permission;
  private final Function<Throwable, String> reasons;
  private final Set<ClosedLoop> running = ConcurrentHashMap.newKeySet();
  private volatile boolean stopping;

  /** Takes a function that says in one line why a run failed. */
  public StudyRunner(
      Study study, Radios.Permission permission, Function<Throwable, String> reasons) {
    this.study = study;
    this.permission = permission;
    this.reasons = reasons;
  }

  /** Does the runs, {@code jobs} at a time, and tells {@code progress} how many have ended. */
  public void run(List<Integer> runs, int jobs, StudyFolder folder, IntConsumer progress) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger ended = new AtomicInteger();
    Runnable work =
        () -> {
          try {
            for (int n; !stopping && (n = next.getAndIncrement()) < runs.size(); ) {
              attempt(runs.get(n)).ifPresent(folder::add);
              progress.accept(ended.incrementAndGet());
            }
          } catch (RuntimeException | Error cannotStore) {
            stop();
            throw cannotStore;
          }
        };
    // Threads made here inherit the plugins' class loader and the guard of the files.
    CompletableFuture.allOf(
            IntStream.range(0, Math.min(jobs, runs.size()))
                .mapToObj(
                    n ->
                        CompletableFuture.runAsync(
                            work, task -> new Thread(task, "lockstep-study-" + n).start()))
                .toArray(CompletableFuture<?>[]::new))
        .join();
  }

  /** Ends the runs that are under way, which leave no row, and starts no more. */
  public void stop() {
    stopping = true;
    running.forEach(ClosedLoop::stop);
  }

  private Optional<Row> attempt(int run) {
    try {
      Experiment experiment = study.experimentOf(run);
      try (Message message = open(experiment);
          ClosedLoop loop = ClosedLoop.open(Plan.of(experiment, message), permission)) {
        if (!(experiment.message() instanceof MessageSettings.Data)) {
          return conduct(run, loop, null);
        }
        try (ScratchFolder folder = ScratchFolder.create()) {
          return conduct(run, loop, loop.receiveData(folder.path().resolve("received.bin"), false));
        }
      }
    } catch (RuntimeException | Error e) {
      Row failed = Row.of(run, Map.of(), reasons.apply(e), new SteeringCurve(false));
      return stopping ? Optional.empty() : Optional.of(failed);
    }
  }

  private Optional<Row> conduct(int run, ClosedLoop loop, @Nullable DataReceiver data) {
    Plan plan = loop.plan();
    SteeringCurve curve = new SteeringCurve(plan.experiment().algorithm().isDirect());
    String error = "";
    running.add(loop);
    try {
      if (!stopping) {
        loop.run(curve);
      }
    } catch (RuntimeException e) {
      error = reasons.apply(e);
    } finally {
      running.remove(loop);
    }
    if (stopping) {
      return Optional.empty();
    }
    RunSummary summary =
        new RunSummary(
            "",
            plan,
            error.isEmpty() ? RunStatus.COMPLETE : RunStatus.FAILED,
            null,
            loop.result(),
            loop.verdict(),
            0,
            List.of(),
            data == null ? null : new DataOutcome(plan, data.progress(), Double.NaN));
    return Optional.of(Row.of(run, summary.json(), error, curve));
  }

  private Message open(Experiment experiment) {
    return Message.of(
        experiment,
        share -> {
          if (stopping) {
            throw new CancellationException();
          }
        },
        new Permissions(false, false, warning -> {}));
  }
}
