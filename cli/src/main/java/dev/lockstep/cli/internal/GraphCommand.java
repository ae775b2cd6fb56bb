package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.graph.GraphBlocks;
import dev.lockstep.cli.internal.graph.GraphDiagram;
import dev.lockstep.cli.internal.graph.GraphPage;
import dev.lockstep.cli.internal.run.LiveServer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs, checks or draws a graph file. */
@Command(
    name = "graph",
    description = "Run a flowgraph written in YAML.",
    footer = {
      "",
      "--set takes VARIABLE=VALUE or BLOCK.SETTING=VALUE. Ctrl-C ends the run and keeps its files.",
      "'lockstep blocks' lists the block types."
    })
final class GraphCommand extends Subcommand {
  private static final long PROGRESS_MILLIS = 200;
  private static final Duration WAIT_FOR_A_VIEWER = Duration.ofSeconds(10);
  private static final Duration GLANCE = Duration.ofMillis(100);

  @Parameters(paramLabel = "GRAPH", description = "The graph file.")
  Path path = Path.of("");

  @Mixin SetOption set = new SetOption();

  @Option(names = "--check", description = "Check the graph and run nothing.")
  boolean check;

  @Option(
      names = "--diagram",
      paramLabel = "FILE",
      description =
          "Draw the graph and run nothing: a picture for .svg, Graphviz for .dot, .gv or - (standard output),"
              + " Mermaid for .mmd.")
  @Nullable Path diagram;

  @Option(names = "--transmit", description = "Let real radios transmit.")
  boolean transmit;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Share the blocks among N threads. By default, as many as pay.")
  @Nullable Integer threads;

  @Mixin LivePageOptions live = new LivePageOptions();
  @Mixin ForceOption force = new ForceOption();
  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) throws InterruptedException {
    OptionalInt port = live.port();
    if (port.isPresent() && (check || diagram != null)) {
      throw new BadInputException(
          "--ui shows a running graph; leave out " + (check ? "--check" : "--diagram"));
    }
    GraphFile file = GraphFile.load(path, set.assignments());
    try (Flowgraph graph = file.build(new Permissions(force.enabled(), transmit, terminal::warn))) {
      if (threads != null) {
        graph.threads(threads);
      }
      Map<String, BlockType> blocks = GraphBlocks.of(file, graph);
      if (diagram != null) {
        draw(new GraphDiagram(blocks, graph.connections()), diagram, terminal);
      } else if (check) {
        describe(graph, terminal);
      } else {
        double seconds =
            port.isPresent()
                ? runWithPage(port.getAsInt(), blocks, graph, terminal)
                : runWithProgress(blocks, graph, terminal);
        Throughput report = new Throughput(blocks, graph.statistics(), seconds);
        Consumer<String> print =
            file.writesStandardOutput() ? terminal::note : terminal.out()::println;
        if (json.enabled()) {
          print.accept(Json.line(report.json()));
        } else {
          report.lines().forEach(print);
        }
      }
    }
  }

  private void draw(GraphDiagram drawing, Path target, Terminal terminal) {
    if (OutputFile.isStandardOutput(target)) {
      terminal.out().print(drawing.graphviz());
      return;
    }
    OutputFile.writeString(target, drawing.textFor(target), force.enabled());
  }

  private void describe(Flowgraph graph, Terminal terminal) {
    int blocks = graph.statistics().size();
    int connections = graph.connections().size();
    if (json.enabled()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("blocks", blocks);
      result.put("connections", connections);
      terminal.json(result);
    } else {
      terminal.line(
          "%s is sound: %d blocks, %d connection%s",
          Terminal.oneLine(path.toString()), blocks, connections, connections == 1 ? "" : "s");
    }
  }

  private double runWithPage(
      int port, Map<String, BlockType> blocks, Flowgraph graph, Terminal terminal)
      throws InterruptedException {
    GraphPage page = new GraphPage(String.valueOf(path.getFileName()), graph, blocks);
    // This probes the first stream, so that even a short run leaves a picture.
    page.draw(0);
    try (LiveServer server = LiveServer.withViews(port, page::draw)) {
      terminal.note("Live page: " + server.address());
      terminal.note(
          "The graph starts when you open it, or in " + WAIT_FOR_A_VIEWER.toSeconds() + " s.");
      long glances = WAIT_FOR_A_VIEWER.dividedBy(GLANCE);
      while (glances > 0 && !terminal.stopRequested() && !server.awaitViewer(GLANCE)) {
        glances--;
      }
      if (terminal.stopRequested()) {
        throw new InterruptedException(); // Starting now would only leave empty files.
      }
      page.begin();
      try {
        double seconds = runWithProgress(blocks, graph, terminal);
        page.end(terminal.stopRequested() ? "Stopped" : "Finished");
        return seconds;
      } catch (RuntimeException e) {
        page.end("Failed: " + Failure.of(e).message());
        throw e;
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The updates stop with their executor.
  private static double runWithProgress(
      Map<String, BlockType> blocks, Flowgraph graph, Terminal terminal) {
    terminal.onStop(graph::stop);
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try (Progress progress = terminal.progress("Samples", 0)) {
      timer.scheduleWithFixedDelay(
          () -> progress.update(samplesFromSources(blocks, graph)),
          PROGRESS_MILLIS,
          PROGRESS_MILLIS,
          TimeUnit.MILLISECONDS);
      long began = System.nanoTime();
      graph.run();
      return (double) (System.nanoTime() - began) / 1e9;
    } finally {
      timer.shutdownNow();
    }
  }

  private static long samplesFromSources(Map<String, BlockType> blocks, Flowgraph graph) {
    return graph.statistics().stream()
        .filter(block -> Objects.requireNonNull(blocks.get(block.name())).inputs().isEmpty())
        .mapToLong(BlockStatistics::items)
        .max()
        .orElse(0);
  }
}
