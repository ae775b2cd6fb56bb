package dev.lockstep.flowgraph.settings;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Node.Origin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Applies {@code --set KEY=VALUE} to a tree. */
final class Overrides {
  private static final String SOURCE = "--set";

  private Overrides() {}

  /** Returns a changed copy of {@code root}. Nodes are shared by aliases, so none is altered. */
  static Node apply(Node root, String assignment) {
    int equals = assignment.indexOf('=');
    String key = equals < 0 ? "" : assignment.substring(0, equals).strip();
    List<String> steps = List.of(key.replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
    if (steps.contains("") || steps.size() > YamlReader.MAX_DEPTH) {
      throw new BadInputException(
          "--set " + quote(assignment) + " is not KEY=VALUE; write it like --set air.snr=10dB");
    }
    String text = assignment.substring(equals + 1).strip();
    Origin origin = new Origin(SOURCE, 0, Path.of(""));
    // Only brackets and quotes call for YAML: a bare value may hold '#', ': ' or '*'.
    boolean yaml = text.isEmpty() || text.equals("null") || "[{\"'".indexOf(text.charAt(0)) >= 0;
    return set(root, steps, 0, yaml ? YamlReader.read(text, origin) : Node.ofText(origin, text));
  }

  static boolean isOverride(Origin origin) {
    return origin.source().equals(SOURCE);
  }

  /** Returns the list index that {@code step} spells, or -1. */
  static int index(String step) {
    return step.matches("\\d{1,9}") ? Integer.parseInt(step) : -1;
  }

  private static Node set(Node node, List<String> steps, int depth, Node value) {
    if (depth == steps.size()) {
      return value;
    }
    String step = steps.get(depth);
    if (node.items() != null) {
      List<Node> items = new ArrayList<>(node.items());
      int index = index(step);
      if (index < 0 || index >= items.size()) {
        String list = String.join(".", steps.subList(0, depth));
        throw new BadInputException(
            TypedText.oneLine("--set: " + list + " is a list of " + items.size())
                + " and has no item "
                + quote(step)
                + "; give an index, counting from 0");
      }
      items.set(index, set(items.get(index), steps, depth + 1, value));
      return Node.ofList(node.origin(), items);
    }
    Map<String, Node> entries = new LinkedHashMap<>(node.children());
    Node old = entries.getOrDefault(step, Node.empty(value.origin()));
    if (step.equals("type") && value.text() != null && !value.text().equals(old.text())) {
      entries.replaceAll((key, other) -> isOverride(other.origin()) ? other : other.asLeftOver());
    }
    entries.put(step, set(old, steps, depth + 1, value));
    return new Node(node.origin(), node.text(), null, entries, false);
  }
}
