package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Connection;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.settings.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws a graph file as text for Graphviz or Mermaid. */
record GraphDiagram(Map<String, BlockType> blocks, List<Connection> connections) {
  /** Returns the drawing in the language that the file's extension stands for. */
  String textFor(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".dot") || name.endsWith(".gv")) {
      return graphviz();
    }
    if (name.endsWith(".mmd")) {
      return mermaid();
    }
    throw new BadInputException(
        "--diagram "
            + file
            + ": unknown format; end the name with .dot, .gv or .mmd"
            + " ('dot -Tsvg' turns a .dot file into a picture)");
  }

  String graphviz() {
    StringBuilder text = new StringBuilder("digraph flowgraph {\n  rankdir=LR;\n");
    text.append("  node [shape=box, style=rounded];\n");
    blocks.forEach(
        (name, type) ->
            text.append(
                "  " + id(name) + " [label=\"" + plain(name) + "\\n" + type.name() + "\"];\n"));
    for (Connection link : connections) {
      text.append("  " + id(link.fromBlock()) + " -> " + id(link.toBlock()));
      text.append(" [label=\"" + label(link, "\\n") + "\"];\n");
    }
    return text.append("}\n").toString();
  }

  /** Blocks are numbered, because Mermaid reserves words such as {@code end}. */
  String mermaid() {
    List<String> names = List.copyOf(blocks.keySet());
    StringBuilder text = new StringBuilder("flowchart LR\n");
    blocks.forEach(
        (name, type) ->
            text.append(
                "  b"
                    + names.indexOf(name)
                    + "[\""
                    + plain(name)
                    + "<br>"
                    + type.name()
                    + "\"]\n"));
    for (Connection link : connections) {
      text.append(
          "  b" + names.indexOf(link.fromBlock()) + " -->|\"" + label(link, "<br>") + "\"|");
      text.append(" b" + names.indexOf(link.toBlock()) + "\n");
    }
    return text.toString();
  }

  private static String label(Connection link, String lineBreak) {
    String label = plain(link.type().toString());
    if (!Double.isNaN(link.sampleRateHz())) {
      double rounded = new BigDecimal(link.sampleRateHz(), new MathContext(6)).doubleValue();
      label += ", " + Quantity.RATE.format(rounded);
    }
    if (!link.fromPort().equals("out")) {
      label += lineBreak + "from " + plain(link.fromPort());
    }
    if (!link.toPort().equals("in")) {
      label += lineBreak + "to " + plain(link.toPort());
    }
    return label;
  }

  private static String id(String name) {
    return '"' + name.replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }

  /** A plugin names its ports and parts freely. */
  private static String plain(String word) {
    return word.replaceAll("[^\\p{L}\\p{N}_ /#-]", "_");
  }
}
