package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One arrow of a line such as {@code a -> b.in1 -> c}. A port's name is empty where none is given.
 *
 * @param line where it was typed
 */
record Link(String from, String fromPort, String to, String toPort, Setting line) {
  private record Endpoint(String block, String port) {}

  /** Reads a line. Between two arrows a port is an input, unless the type has such an output. */
  static List<Link> parse(Setting line, Map<String, BlockType> types) {
    String[] words = line.text().split("->|→", -1);
    if (words.length < 2) {
      throw line.error(TypedText.quote(line.text()) + " has no arrow; write it like a -> b -> c");
    }
    List<Link> links = new ArrayList<>();
    Endpoint from = endpoint(words[0], line, types);
    for (int index = 1; index < words.length; index++) {
      Endpoint to = endpoint(words[index], line, types);
      BlockType type = types.get(to.block);
      boolean namesOutput =
          index < words.length - 1
              && type != null
              && type.outputs().stream().anyMatch(port -> port.name().equals(to.port));
      links.add(new Link(from.block, from.port, to.block, namesOutput ? "" : to.port, line));
      from = new Endpoint(to.block, namesOutput ? to.port : "");
    }
    return links;
  }

  private static Endpoint endpoint(String word, Setting line, Map<String, BlockType> types) {
    String[] parts = word.replaceAll("\\h", " ").split("\\.", 2);
    String block = parts[0].strip();
    if (block.isEmpty()) {
      throw line.error("an arrow has no block on one side; write it like a -> b -> c");
    }
    if (!types.containsKey(block)) {
      throw line.error(
          "no block is named "
              + TypedText.quote(block)
              + "; "
              + Spelling.remedy(block, types.keySet()));
    }
    return new Endpoint(block, parts.length == 1 ? "" : parts[1].strip());
  }
}
