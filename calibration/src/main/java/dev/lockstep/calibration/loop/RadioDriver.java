package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs all nodes on radios at one computer: the receiver on the caller's thread, and the
 * transmitters on their own, so that a search for a beacon never starves them.
 */
final class RadioDriver implements Driver {
  static final String REMEDY = "close other programs, or give each board its own USB bus";

  private static final int TRANSMITTERS_A_THREAD = 4;

  private final Plan plan;
  private final List<Radio> radios = new ArrayList<>();
  private final List<TransmitStream> streams = new ArrayList<>();
  private final LocalLink link;
  private final ReceiverDriver receiver;
  private final BitSet warnedOfShortfall = new BitSet();
  private volatile boolean running = true;
  private volatile @Nullable Throwable failure;

  /** Opens and sets up every radio, so that any refusal comes before one starts. */
  RadioDriver(Plan plan, Radios.Permission permission) {
    check(plan, permission);
    this.plan = plan;
    link = new LocalLink(plan);
    try {
      radios.add(Radios.open(plan.experiment().receiver().radio(), Radios.Permission.RECEIVE_ONLY));
      receiver = new ReceiverDriver(plan, radios.get(0), link, 0);
      for (TransmitterSettings each : plan.experiment().transmitters()) {
        Radio radio = Radios.open(each.radio(), permission);
        radios.add(radio);
        streams.add(radio.transmit(plan.tune(each.settings())));
      }
    } catch (RuntimeException | Error refusal) {
      radios.forEach(Radio::close);
      throw refusal;
    }
  }

  /** Refuses, without touching a radio, what is not allowed or out of range. */
  private static void check(Plan plan, Radios.Permission permission) {
    Experiment experiment = plan.experiment();
    for (TransmitterSettings each : experiment.transmitters()) {
      permission.requireTransmit(each.radio());
      each.radio().check(plan.tune(each.settings()));
    }
    experiment.receiver().radio().check(plan.tune(experiment.receiver().settings()));
  }

  @Override
  public void run(Scorekeeper score, Predicate<ReceiverNode> goOn) {
    Rehearsal.warmUpIfReal(plan);
    List<Thread> feeders = new ArrayList<>();
    try (Fleet fleet = new Fleet(plan, streams, link)) {
      try {
        receiver.run(
            score,
            node -> isWell(fleet, score) && goOn.test(node),
            startReceiver -> start(fleet, feeders, startReceiver));
      } finally {
        running = false;
        streams.forEach(TransmitStream::close);
        feeders.forEach(RadioDriver::join);
      }
    }
  }

  private void start(Fleet fleet, List<Thread> feeders, Runnable startReceiver) {
    fleet.step(0, 1);
    int spareCores = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
    int threads = Math.min(spareCores, (fleet.size() - 1) / TRANSMITTERS_A_THREAD + 1);
    for (int n = 0; n < threads; n++) {
      int first = n;
      Thread feeder = new Thread(() -> feed(fleet, first, threads), "lockstep-transmit-" + n);
      feeder.setDaemon(true);
      feeders.add(feeder);
      feeder.start();
    }
    // Boards that wait for a trigger must be started before the board whose start gives it.
    for (boolean waits : new boolean[] {true, false}) {
      for (int index = 0; index < streams.size(); index++) {
        if (plan.experiment().transmitters().get(index).settings().trigger() == waits) {
          streams.get(index).start();
        }
      }
      if (plan.experiment().receiver().settings().trigger() == waits) {
        startReceiver.run();
      }
    }
  }

  private void feed(Fleet fleet, int first, int stride) {
    try {
      while (running) {
        if (!fleet.step(first, stride)) {
          Nap.take();
        }
      }
    } catch (RuntimeException | Error broken) {
      failure = broken;
      streams.forEach(TransmitStream::close);
    }
  }

  /** Passes on, from the receiver's thread, what has befallen the transmitters. */
  private boolean isWell(Fleet fleet, Scorekeeper score) {
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    fleet.reportLosses(score);
    for (int index = 0; index < streams.size(); index++) {
      if (!warnedOfShortfall.get(index) && streams.get(index).shortfalls() > 0) {
        warnedOfShortfall.set(index);
        score.warn(plan.nameOf(index) + " ran out of samples; " + REMEDY);
      }
    }
    return true;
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
    streams.forEach(TransmitStream::close);
    radios.forEach(Radio::close);
  }
}
