package dev.lockstep.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lockstep.cli.internal.graph.GraphBlocks;
import dev.lockstep.cli.internal.graph.GraphPage;
import dev.lockstep.cli.internal.run.LiveServer;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What {@code graph --ui} costs a graph that runs flat out. Browsers take turns within one run, and
 * speed is samples for each second of the graph thread's CPU time, so other programs matter little.
 * Run it with {@code benchmarks/run --main WatchingCost}.
 */
@SuppressWarnings("deprecation") // Java 17 lacks the successor of Thread.getId.
public final class WatchingCost {
  private static final String GRAPH =
      """
      blocks:
        noise: {type: noise_source, sample_rate: 8 MS/s}
        tune: {type: frequency_shift, frequency: -1 MHz}
        channel: {type: low_pass, cutoff: 400 kHz, decimation: 8}
        power: magnitude_squared
        out: null_sink
      connections: [noise -> tune -> channel -> power -> out]
      """;
  private static final int WARM_UP_ROUNDS = 8;
  private static final int ROUNDS = 31;

  /** A turn is three of the page's periods. */
  private static final int REQUESTS = 3;

  private static final int PERIOD_MILLIS = 300;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private enum Browser {
    NONE,
    WATCHING,
    STALLED
  }

  private record Turn(double samplesPerCpuSecond, double serverShare) {}

  private final Flowgraph graph;
  private final Thread runner;
  private final int port;

  private WatchingCost(Flowgraph graph, int port) {
    this.graph = graph;
    this.port = port;
    runner = new Thread(graph::run);
  }

  /** Prints the table. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path path = Files.writeString(Files.createTempFile("graph", ".yaml"), GRAPH);
    GraphFile file = GraphFile.load(path, List.of());
    Files.delete(path);
    try (Flowgraph graph = file.build(Permissions.NONE).threads(1)) {
      GraphPage page = new GraphPage("benchmark", graph, GraphBlocks.of(file, graph));
      try (LiveServer server = LiveServer.withViews(0, page::draw)) {
        WatchingCost cost = new WatchingCost(graph, server.address().getPort());
        page.begin();
        cost.runner.start();
        cost.measure();
        graph.stop();
        cost.runner.join();
      }
    }
  }

  private void measure() throws IOException, InterruptedException {
    Browser[] browsers = Browser.values();
    double[][] speeds = new double[browsers.length][ROUNDS];
    double[][] shares = new double[browsers.length][ROUNDS];
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (int index = 0; index < browsers.length; index++) {
        Turn turn = turn(browsers[index]);
        speeds[index][Math.max(0, round)] = turn.samplesPerCpuSecond();
        shares[index][Math.max(0, round)] = turn.serverShare();
      }
    }
    System.out.println(
        "browser     MS/s  speed against none (quartiles)  server's share of a core");
    for (int index = 0; index < browsers.length; index++) {
      double[] own = speeds[index];
      double[] ratios = new double[ROUNDS];
      Arrays.setAll(ratios, round -> own[round] / speeds[0][round]);
      System.out.printf(
          Locale.ROOT,
          "%-9s %6.0f  %.3f (%.3f to %.3f) %24.2f%%%n",
          browsers[index],
          quantile(own, 0.5) / 1e6,
          quantile(ratios, 0.5),
          quantile(ratios, 0.25),
          quantile(ratios, 0.75),
          100 * quantile(shares[index], 0.5));
    }
  }

  /** A stalled browser asks once, and reads nothing for the rest of its turn. */
  private Turn turn(Browser browser) throws IOException, InterruptedException {
    try (Socket stalled = new Socket()) {
      if (browser == Browser.STALLED) {
        stalled.setReceiveBufferSize(1024);
        ask(stalled);
        Thread.sleep(PERIOD_MILLIS);
      }
      Map<Long, Long> before = serverNanos();
      long began = System.nanoTime();
      long cpuNanos = THREADS.getThreadCpuTime(runner.getId());
      long samples = graph.statistics().get(0).items();
      for (int request = 0; request < REQUESTS; request++) {
        if (browser == Browser.WATCHING) {
          try (Socket socket = new Socket()) {
            ask(socket);
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
          }
        }
        Thread.sleep(PERIOD_MILLIS);
      }
      samples = graph.statistics().get(0).items() - samples;
      cpuNanos = THREADS.getThreadCpuTime(runner.getId()) - cpuNanos;
      long served =
          serverNanos().entrySet().stream()
              .mapToLong(
                  thread ->
                      Math.max(0, thread.getValue() - before.getOrDefault(thread.getKey(), 0L)))
              .sum();
      return new Turn(
          1e9 * (double) samples / (double) cpuNanos,
          (double) served / (double) (System.nanoTime() - began));
    }
  }

  private void ask(Socket socket) throws IOException {
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    String request = "GET /content?view=1 HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
    socket.getOutputStream().write(request.getBytes(US_ASCII));
  }

  /** Returns the CPU time of every thread but the graph's and this one, which is the browser. */
  private Map<Long, Long> serverNanos() {
    Map<Long, Long> nanos = new HashMap<>();
    for (long id : THREADS.getAllThreadIds()) {
      if (id != runner.getId() && id != Thread.currentThread().getId()) {
        nanos.put(id, THREADS.getThreadCpuTime(id));
      }
    }
    return nanos;
  }

  private static double quantile(double[] values, double share) {
    return Arrays.stream(values).sorted().toArray()[(int) (share * values.length)];
  }
}
