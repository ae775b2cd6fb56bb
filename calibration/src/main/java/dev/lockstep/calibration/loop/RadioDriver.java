package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.internal.ThreadPriority;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs all nodes on radios at one computer: the receiver on the caller's thread, and the
 * transmitters on their own, so that a search for a beacon never starves them.
 */
final class RadioDriver implements Driver {
  static final String REMEDY = "close other programs, or give each board its own USB bus";

  /** A thread that no radio wakes looks up this often, to see whether it should end. */
  static final long SLEEP_NANOS = 5_000_000;

  private static final double LONG_QUEUE_SECONDS = 0.025;
  private static final int TRANSMITTERS_A_THREAD = 4;

  private final Plan plan;
  private final RealRadios radios;
  private final BitSet warnedOfShortfall = new BitSet();
  private volatile boolean running = true;
  private volatile @Nullable Throwable failure;

  RadioDriver(Plan plan, Radios.Permission permission) {
    this.plan = plan;
    radios = new RealRadios(plan, permission);
  }

  @Override
  public void run(Supervisor supervisor) {
    WarmUp.ifReal(plan);
    LocalLink link = new LocalLink(plan);
    List<Thread> feeders = new ArrayList<>();
    try (TransmitterGroup group = new TransmitterGroup(plan, radios.transmitters(), link);
        ReceiverNode node = supervisor.receiver(radios.receiver(), link, 0)) {
      try {
        group.nodes().forEach(supervisor::watch);
        group.step(0, 1);
        node.step();
        WarmUp.settle(plan);
        startFeeders(group, feeders);
        radios.start();
        new ReceiverPump(plan, radios.receiver(), radios.receiverName(), supervisor)
            .run(node, () -> check(group, supervisor), this::queuesAreLong);
      } finally {
        running = false;
        radios.transmitters().forEach(TransmitStream::close);
        feeders.forEach(RadioDriver::join);
        radios.receiver().close();
      }
      node.finish();
    }
  }

  /** Returns whether an automatic queue is still nearer its first length than its usual one. */
  private boolean queuesAreLong() {
    return plan.passingLatencySeconds() > 0
        && radios.transmitters().stream()
            .anyMatch(each -> each.latencySeconds() > LONG_QUEUE_SECONDS);
  }

  private void startFeeders(TransmitterGroup group, List<Thread> feeders) {
    int cores = Runtime.getRuntime().availableProcessors();
    int threads = Math.min(cores, (group.size() - 1) / TRANSMITTERS_A_THREAD + 1);
    for (int n = 0; n < threads; n++) {
      int first = n;
      Thread feeder = new Thread(() -> feed(group, first, threads), "lockstep-transmit-" + n);
      feeder.setDaemon(true);
      feeders.add(feeder);
      feeder.start();
    }
  }

  private void feed(TransmitterGroup group, int first, int stride) {
    try {
      ThreadPriority.raise();
      while (running) {
        if (!group.step(first, stride)) {
          group.await(first, stride, SLEEP_NANOS);
        }
      }
    } catch (RuntimeException | Error broken) {
      failure = broken;
      radios.transmitters().forEach(TransmitStream::close);
    }
  }

  /** Passes on what has befallen the transmitters, and returns the fewest shortfalls of any. */
  private long check(TransmitterGroup group, Supervisor supervisor) {
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    group.reportLosses(supervisor::warn);
    long fewest = Long.MAX_VALUE;
    for (int index = 0; index < group.size(); index++) {
      long shortfalls = radios.transmitters().get(index).shortfalls();
      fewest = Math.min(fewest, shortfalls);
      if (!warnedOfShortfall.get(index) && shortfalls > 0) {
        warnedOfShortfall.set(index);
        supervisor.warn(plan.nameOf(index) + " ran out of samples; " + REMEDY);
      }
    }
    return fewest;
  }

  private static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    radios.close();
  }
}
