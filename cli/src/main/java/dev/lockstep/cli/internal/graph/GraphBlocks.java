package dev.lockstep.cli.internal.graph;

import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds the type of each block that runs, once composites have been replaced by their parts. */
public final class GraphBlocks {
  private GraphBlocks() {}

  /** Returns them in the files' order. A part of a Java composite has its composite's type. */
  public static Map<String, BlockType> of(GraphFile file, Flowgraph graph) {
    Map<String, BlockType> declared = file.allBlocks();
    List<String> order = List.copyOf(declared.keySet());
    Map<String, BlockType> types = new LinkedHashMap<>();
    graph.statistics().stream()
        .map(BlockStatistics::name)
        .sorted(Comparator.comparingInt(name -> order.indexOf(owner(name, declared))))
        .forEach(
            name -> types.put(name, Objects.requireNonNull(declared.get(owner(name, declared)))));
    return types;
  }

  private static String owner(String name, Map<String, BlockType> declared) {
    return declared.containsKey(name)
        ? name
        : owner(name.substring(0, name.lastIndexOf('/')), declared);
  }
}
