package dev.lockstep.benchmarks;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.LinkKeys;
import dev.lockstep.calibration.network.NetworkReceiverLink;
import dev.lockstep.calibration.network.NetworkTransmitterLink;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverNode;
import dev.lockstep.calibration.node.ReceiverObserver;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Measures the feedback link on loopback for 4, 16 and 64 nodes, without and with keys.
 *
 * <p>The round trip is from a broadcast until every transmitter's reply is back. The load is CPU
 * time over air time, while a real receiver node hears a simulated run at its true pace and sends
 * its feedback to every transmitter. The first half of each measurement is warm-up.
 */
public final class FeedbackLinkBenchmark implements AutoCloseable {
  private static final int[] NODES = {4, 16, 64};
  private static final long ROUND_TRIPS_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Plan plan;
  private final NetworkReceiverLink receiver;
  private final long[] receiverThreads;
  private final List<NetworkTransmitterLink> transmitters = new ArrayList<>();

  private FeedbackLinkBenchmark(Plan plan) throws InterruptedException {
    this.plan = plan;
    long[] earlier = THREADS.getAllThreadIds();
    receiver =
        NetworkReceiverLink.listen(
            plan, plan.experiment().feedback().address(), (warning, text) -> {});
    receiverThreads =
        Arrays.stream(THREADS.getAllThreadIds())
            .filter(id -> Arrays.stream(earlier).noneMatch(old -> old == id))
            .toArray();
    CountDownLatch joined = new CountDownLatch(plan.transmitters());
    for (int index = 0; index < plan.transmitters(); index++) {
      transmitters.add(
          NetworkTransmitterLink.connect(
              plan,
              index,
              (warning, text) -> {
                if (!warning) {
                  joined.countDown();
                }
              }));
    }
    if (!joined.await(PATIENCE_NANOS, TimeUnit.NANOSECONDS)) {
      throw new IllegalStateException("not every transmitter joined");
    }
  }

  /** Prints one Markdown table. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path keys = Files.createTempDirectory("lockstep-keys");
    try {
      LinkKeys.generate(keys, NODES[NODES.length - 1], false);
      System.out.println("| Nodes | Keys | Round trip, median | 99% | Link load | Signal load |");
      System.out.println("|---|---|---|---|---|---|");
      for (int nodes : NODES) {
        IqBuffer air = record(plan(nodes, "none"));
        for (String folder : List.of("none", keys.toString())) {
          try (FeedbackLinkBenchmark benchmark = new FeedbackLinkBenchmark(plan(nodes, folder))) {
            String load = benchmark.load(air);
            String keyed = folder.equals("none") ? "no" : "yes";
            System.out.println("| " + nodes + " | " + keyed + benchmark.roundTrip() + load + " |");
          }
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(keys)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static Plan plan(int nodes, String keys) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Experiment experiment =
          Experiment.of(
              "transmitters=" + nodes,
              "duration=4 s",
              "slot=4 ms",
              "feedback.keys=" + keys,
              "feedback.address=127.0.0.1:" + free.getLocalPort());
      return Plan.acrossHosts(experiment, Message.of(experiment));
    }
  }

  private static IqBuffer record(Plan plan) {
    IqBuffer air = new IqBuffer((int) plan.experiment().samples());
    try (ClosedLoop loop = ClosedLoop.open(plan, Radios.Permission.RECEIVE_ONLY)) {
      loop.run(
          new LoopObserver() {
            private int length;

            @Override
            public void samples(IqBuffer samples, int offset, int count) {
              samples.copyTo(offset, air, length, count);
              length += count;
            }
          });
    }
    return air;
  }

  private String load(IqBuffer air) {
    PacedStream stream = new PacedStream(air, plan.experiment().sampleRateHz());
    long signalNanos = 0;
    long linkNanosAtHalf = 0;
    try (ReceiverNode node =
        new ReceiverNode(plan, 1, stream, receiver, new ReceiverObserver() {})) {
      while (!node.isDone()) {
        long before = THREADS.getCurrentThreadCpuTime();
        boolean busy = node.step();
        if (stream.position > air.length() / 2) {
          signalNanos += THREADS.getCurrentThreadCpuTime() - before;
        } else {
          linkNanosAtHalf = linkNanos();
        }
        if (!busy) {
          transmitters.forEach(FeedbackLinkBenchmark::drain);
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
      }
    }
    double percent = 100 / (plan.experiment().durationSeconds() / 2 * 1e9);
    return String.format(
        Locale.ROOT,
        " | %.1f%% | %.1f%%",
        percent * (double) (linkNanos() - linkNanosAtHalf),
        percent * (double) signalNanos);
  }

  private String roundTrip() {
    List<Double> times = new ArrayList<>();
    long end = System.nanoTime() + ROUND_TRIPS_NANOS;
    for (int slot = 0; System.nanoTime() < end; slot++) {
      long start = System.nanoTime();
      receiver.broadcast(
          new Feedback(2, slot, true, null, new Feedback.Answer(slot, 1), List.of()));
      for (int replies = 0; replies < transmitters.size(); ) {
        replies += exchange();
        if (System.nanoTime() - start > PATIENCE_NANOS) {
          throw new IllegalStateException("a reply was lost");
        }
        LockSupport.parkNanos(1);
      }
      times.add((double) (System.nanoTime() - start) / 1e6);
    }
    List<Double> millis = times.stream().skip(times.size() / 2).sorted().toList();
    return String.format(
        Locale.ROOT,
        " | %.2f ms | %.2f ms",
        millis.get(millis.size() / 2),
        millis.get(millis.size() * 99 / 100));
  }

  /** Lets each transmitter reply to new feedback, and returns how many replies have come back. */
  private int exchange() {
    for (int index = 0; index < transmitters.size(); index++) {
      Feedback feedback = transmitters.get(index).poll();
      if (feedback != null && feedback.session() == 2) {
        transmitters
            .get(index)
            .report(new TransmitterStatus(index, TransmitterStatus.State.IN_STEP, 0, 0, 0, 0));
      }
    }
    int replies = 0;
    while (receiver.poll() != null) {
      replies++;
    }
    return replies;
  }

  private static void drain(NetworkTransmitterLink link) {
    Feedback feedback = link.poll();
    while (feedback != null) {
      feedback = link.poll();
    }
  }

  private long linkNanos() {
    return Arrays.stream(receiverThreads).map(THREADS::getThreadCpuTime).sum();
  }

  @Override
  public void close() {
    transmitters.forEach(NetworkTransmitterLink::close);
    receiver.close();
  }

  /** Gives recorded samples no sooner than a radio would. */
  private static final class PacedStream implements ReceiveStream {
    private final IqBuffer air;
    private final double samplesPerNano;
    private final long startNanos = System.nanoTime();
    private int position;

    PacedStream(IqBuffer air, double rateHz) {
      this.air = air;
      samplesPerNano = rateHz / 1e9;
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      double arrived =
          Math.min(air.length(), (double) (System.nanoTime() - startNanos) * samplesPerNano);
      int given =
          arrived - position >= count || arrived == air.length()
              ? Math.min(count, air.length() - position)
              : 0;
      air.copyTo(position, samples, offset, given);
      position += given;
      return given;
    }

    @Override
    public void start() {}

    @Override
    public long shortfalls() {
      return 0;
    }

    @Override
    public void close() {}
  }
}
