package dev.lockstep.calibration.simulation;

import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/**
 * Many trials of a scenario, in parallel. A trial's seed comes from its number, and gains are added
 * as integers, so the outcome is the same for any number of threads.
 *
 * <pre>{@code
 * new MonteCarlo(scenario, 3000, 200, 1).run().medianSlotsTo(0.9)
 * }</pre>
 *
 * @param scenario the algorithm and conditions
 * @param slots the length of a trial, 1 to 5,000,000
 * @param trials how many to run, 1 to 1,000,000
 * @param seed the source of all random draws
 */
public record MonteCarlo(Scenario scenario, int slots, int trials, long seed) {
  private static final double GAIN_STEPS = 1e9;

  /** Checks the ranges. */
  public MonteCarlo {
    if (slots < 1 || slots > 5_000_000) {
      throw new BadInputException("cannot simulate " + slots + " slots; give 1 to 5000000");
    }
    if (trials < 1 || trials > 1_000_000) {
      throw new BadInputException("cannot simulate " + trials + " trials; give 1 to 1000000");
    }
  }

  /** Runs on all cores. */
  public Outcome run() {
    return run(Runtime.getRuntime().availableProcessors(), done -> {});
  }

  /**
   * Runs on up to this many threads; fewer if the heap cannot hold as many trials.
   *
   * @param progress is told the slots done over all trials, now and then, on the calling thread. If
   *     it throws, or that thread is interrupted, the run stops.
   */
  public Outcome run(int threads, LongConsumer progress) {
    if (threads < 1) {
      throw new BadInputException("cannot run on " + threads + " threads; give 1 or more");
    }
    long fitting = Runtime.getRuntime().maxMemory() / 2 / scenario.bytesPerTrial();
    int workers = (int) Math.max(1, Math.min(fitting, Math.min(threads, trials)));
    Tally tally = new Tally(this);
    ExecutorService pool = Executors.newFixedThreadPool(workers);
    try {
      CompletionService<Boolean> finished = new ExecutorCompletionService<>(pool);
      List<Future<Boolean>> running = new ArrayList<>();
      for (int i = 0; i < workers; i++) {
        running.add(finished.submit(tally::work, true));
      }
      while (!running.isEmpty()) {
        Future<Boolean> worker = finished.poll(100, TimeUnit.MILLISECONDS);
        if (worker != null && worker.get()) {
          running.removeIf(each -> each == worker);
        }
        progress.accept(tally.done.sum());
      }
      return tally.outcome();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("stopped before the end");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** The sums over trials, to which workers add a stretch of slots at a time. */
  private static final class Tally {
    private final MonteCarlo run;
    private final AtomicInteger nextTrial = new AtomicInteger();
    private final LongAdder done = new LongAdder();
    private final long[] kept;
    private final long[] sent;
    private final int[][] slotsTo;
    private final double[] milestones;

    Tally(MonteCarlo run) {
      this.run = run;
      kept = new long[run.slots];
      sent = new long[run.slots];
      milestones = Outcome.MILESTONES.stream().mapToDouble(gain -> gain).toArray();
      slotsTo = new int[milestones.length][run.trials];
      Arrays.stream(slotsTo).forEach(row -> Arrays.fill(row, Outcome.NEVER));
    }

    void work() {
      int stretch = Math.max(16, Math.min(1024, (1 << 22) / run.scenario.transmitters));
      long[] keptHere = new long[stretch];
      long[] sentHere = new long[stretch];
      for (int number; (number = nextTrial.getAndIncrement()) < run.trials; ) {
        Trial trial = new Trial(run.scenario, Draws.key(run.seed, number));
        int reached = 0;
        for (int start = 0; start < run.slots; start += stretch) {
          if (Thread.currentThread().isInterrupted()) {
            return;
          }
          int length = Math.min(stretch, run.slots - start);
          for (int i = 0; i < length; i++) {
            trial.step();
            double gain = trial.keptGain();
            keptHere[i] = (long) (gain * GAIN_STEPS);
            sentHere[i] = (long) (trial.sentGain() * GAIN_STEPS);
            for (; reached < milestones.length && gain >= milestones[reached]; reached++) {
              slotsTo[reached][number] = start + i + 1;
            }
          }
          add(start, length, keptHere, sentHere);
        }
      }
    }

    private synchronized void add(int start, int length, long[] keptHere, long[] sentHere) {
      for (int i = 0; i < length; i++) {
        kept[start + i] += keptHere[i];
        sent[start + i] += sentHere[i];
      }
      done.add(length);
    }

    Outcome outcome() {
      return new Outcome(mean(kept), mean(sent), slotsTo);
    }

    private double[] mean(long[] sums) {
      return Arrays.stream(sums)
          .mapToDouble(sum -> Math.rint((double) sum / run.trials) / GAIN_STEPS)
          .toArray();
    }
  }
}
