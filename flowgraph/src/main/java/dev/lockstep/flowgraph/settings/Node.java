package dev.lockstep.flowgraph.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One immutable value of a YAML tree. It is text, a list, a map, or empty. Text and keys occur
 * together only where an override has set a key below a short form.
 *
 * @param leftOver whether an override has since changed the {@code type} beside this value
 */
record Node(
    Origin origin,
    @Nullable String text,
    @Nullable List<Node> items,
    @Nullable Map<String, Node> entries,
    boolean leftOver) {

  /** Where a value was typed. Line 0 stands for a source that has no lines. */
  record Origin(String source, int line, Path folder) {
    Origin atLine(int newLine) {
      return line == 0 ? this : new Origin(source, newLine, folder);
    }

    String location() {
      return line == 0 ? source : source + ":" + line;
    }
  }

  static Node empty(Origin origin) {
    return new Node(origin, null, null, null, false);
  }

  static Node ofText(Origin origin, String text) {
    return new Node(origin, text, null, null, false);
  }

  static Node ofList(Origin origin, List<Node> items) {
    return new Node(origin, null, items, null, false);
  }

  static Node ofMap(Origin origin, Map<String, Node> entries) {
    return new Node(origin, null, null, entries, false);
  }

  Map<String, Node> children() {
    return entries == null ? Map.of() : entries;
  }

  Node at(Origin newOrigin) {
    return new Node(newOrigin, text, items, entries, leftOver);
  }

  Node withContent(Node other) {
    return new Node(other.origin, other.text, other.items, other.entries, leftOver);
  }

  Node asLeftOver() {
    return new Node(origin, text, items, entries, true);
  }
}
