package dev.lockstep.cli.internal.graph;

import dev.lockstep.cli.internal.page.Diagram;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Connection;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.settings.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws a graph file as SVG, or as text for Graphviz or Mermaid. */
public record GraphDiagram(Map<String, BlockType> blocks, List<Connection> connections) {
  /** Returns the drawing in the language that the file's extension stands for. */
  public String textFor(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".dot") || name.endsWith(".gv")) {
      return graphviz();
    }
    if (name.endsWith(".svg")) {
      return layOut().svg();
    }
    if (name.endsWith(".mmd")) {
      return mermaid();
    }
    throw new BadInputException(
        "--diagram " + file + ": unknown format; end the name with .svg, .dot, .gv or .mmd");
  }

  /** Returns the drawing in Graphviz's language. */
  public String graphviz() {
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

  Diagram layOut() {
    List<String> names = List.copyOf(blocks.keySet());
    List<Diagram.Box> boxes = new ArrayList<>();
    blocks.forEach((name, type) -> boxes.add(new Diagram.Box(name, type.name())));
    List<Diagram.Arrow> arrows = new ArrayList<>();
    for (Connection link : connections) {
      arrows.add(
          new Diagram.Arrow(
              names.indexOf(link.fromBlock()), names.indexOf(link.toBlock()), label(link)));
    }
    return new Diagram(boxes, arrows);
  }

  /** Returns the type and the rate, such as "complex, 2 MS/s". */
  static String stream(Connection link) {
    String type = plain(link.type().toString());
    if (Double.isNaN(link.sampleRateHz())) {
      return type;
    }
    double rounded = new BigDecimal(link.sampleRateHz(), new MathContext(6)).doubleValue();
    return type + ", " + Quantity.RATE.format(rounded);
  }

  private static String label(Connection link, String lineBreak) {
    return String.join(lineBreak, label(link));
  }

  private static List<String> label(Connection link) {
    List<String> lines = new ArrayList<>(List.of(stream(link)));
    if (!link.fromPort().equals("out")) {
      lines.add("from " + plain(link.fromPort()));
    }
    if (!link.toPort().equals("in")) {
      lines.add("to " + plain(link.toPort()));
    }
    return lines;
  }

  private static String id(String name) {
    return '"' + name.replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }

  /** A plugin names its ports and parts freely. */
  private static String plain(String word) {
    return word.replaceAll("[^\\p{L}\\p{N}_ /#-]", "_");
  }
}
