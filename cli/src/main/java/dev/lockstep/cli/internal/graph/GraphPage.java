package dev.lockstep.cli.internal.graph;

import dev.lockstep.cli.internal.page.Diagram;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.Connection;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.BlockType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Draws the live page of a graph: its blocks with their loads, and one stream's plots. */
public final class GraphPage {
  /** Loads are sampled, and steady only over about this long. */
  private static final double WINDOW_SECONDS = 2;

  private static final int MAX_VIEWS = 16;

  private record Sample(long nanos, Map<String, BlockStatistics> blocks) {
    BlockStatistics of(String name) {
      return Objects.requireNonNull(blocks.get(name));
    }
  }

  private final String title;
  private final Flowgraph graph;
  private final Map<String, BlockType> blocks;
  private final List<Connection> connections;
  private final Diagram diagram;

  /** The streams that were shown last, by their outputs, oldest first. */
  private final Map<List<String>, StreamView> views = new LinkedHashMap<>(MAX_VIEWS, 1, true);

  private final Deque<Sample> window = new ArrayDeque<>();
  private volatile @Nullable Sample first;
  private volatile @Nullable Sample last;
  private volatile String state = "Starting";

  /** Takes a checked graph and its {@linkplain GraphBlocks blocks}. */
  public GraphPage(String title, Flowgraph graph, Map<String, BlockType> blocks) {
    this.title = title;
    this.graph = graph;
    this.blocks = blocks;
    connections = graph.connections();
    diagram = new GraphDiagram(blocks, connections).layOut();
  }

  /** Marks the start of the run. */
  public void begin() {
    first = sample();
    state = "Running";
  }

  /** Marks the end of the run, with a word or a sentence on how it ended. */
  public void end(String how) {
    last = sample();
    state = how;
  }

  /** Draws the page with the connection of that index, or with the first if there is none. */
  public synchronized Page draw(int index) {
    Sample ended = last;
    Sample now = ended == null ? sample() : ended;
    Sample began = Objects.requireNonNullElse(first, now);
    while (!window.isEmpty()
        && seconds(window.getFirst(), now) > WINDOW_SECONDS
        && window.size() > 1) {
      window.removeFirst();
    }
    Sample since = ended != null || window.isEmpty() ? began : window.getFirst();
    if (first != null) {
      window.add(now);
    }
    double seconds = Math.max(1e-9, seconds(since, now));
    double[] loads = new double[blocks.size()];
    List<List<String>> rows = new ArrayList<>();
    blocks.forEach(
        (name, type) -> {
          double load =
              Math.min(1, (now.of(name).busySeconds() - since.of(name).busySeconds()) / seconds);
          double rate = (double) (now.of(name).items() - since.of(name).items()) / seconds;
          loads[rows.size()] = load;
          rows.add(
              List.of(
                  name,
                  type.name(),
                  Text.fixed(100 * load, 1, "%"),
                  Text.quantity(rate, 3, "S/s"),
                  Long.toString(now.of(name).items())));
        });
    Page page = new Page(title, state + " · " + Text.fixed(seconds(began, now), 1, " s"));
    int chosen = index < connections.size() ? index : 0;
    page.diagram(diagram, loads, chosen, beside -> addStream(beside, chosen));
    return page.heading("Blocks")
        .text(
            "Load is a block's share of one core, over "
                + (ended == null ? "the last 2 s" : "the whole run")
                + ". The largest is the bottleneck.")
        .table(List.of("Block", "Type", "Load", "Throughput", "Samples"), rows);
  }

  private void addStream(Page page, int index) {
    if (connections.isEmpty()) {
      page.text("This graph has no connections.");
      return;
    }
    Connection link = connections.get(index);
    page.heading(
        link.fromBlock() + "." + link.fromPort() + " → " + link.toBlock() + "." + link.toPort());
    page.text(GraphDiagram.stream(link) + ". Click an arrow to see its stream.");
    views
        .computeIfAbsent(
            List.of(link.fromBlock(), link.fromPort()), key -> new StreamView(graph, link))
        .addTo(page);
    if (views.size() > MAX_VIEWS) {
      views.remove(views.keySet().iterator().next());
    }
  }

  private Sample sample() {
    Map<String, BlockStatistics> byName = new HashMap<>();
    graph.statistics().forEach(block -> byName.put(block.name(), block));
    return new Sample(System.nanoTime(), byName);
  }

  private static double seconds(Sample from, Sample to) {
    return (double) (to.nanos() - from.nanos()) / 1e9;
  }
}
