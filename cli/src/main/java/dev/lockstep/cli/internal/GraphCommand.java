package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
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

  @Parameters(paramLabel = "GRAPH", description = "The graph file.")
  Path path = Path.of("");

  @Mixin SetOption set = new SetOption();

  @Option(names = "--check", description = "Check the graph and run nothing.")
  boolean check;

  @Option(
      names = "--diagram",
      paramLabel = "FILE",
      description =
          "Draw the graph and run nothing: Graphviz for .dot, .gv or - (standard output),"
              + " Mermaid for .mmd.")
  @Nullable Path diagram;

  @Option(names = "--transmit", description = "Let real radios transmit.")
  boolean transmit;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Share the blocks among N threads. By default, as many as pay.")
  @Nullable Integer threads;

  @Mixin ForceOption force = new ForceOption();
  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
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
        double seconds = runWithProgress(blocks, graph, terminal);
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
