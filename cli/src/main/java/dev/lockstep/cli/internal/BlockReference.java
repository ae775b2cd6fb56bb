package dev.lockstep.cli.internal;

import static java.util.stream.Collectors.joining;

import dev.lockstep.flowgraph.graphfile.BlockCatalog;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.BlockType.PortDescription;
import dev.lockstep.flowgraph.graphfile.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes block declarations out for a terminal, as Markdown and as JSON. */
final class BlockReference {
  private static final String PREFACE =
      """
      # Block reference

      The block types of a [graph file](flowgraphs.md). A setting with no default is required.
      `lockstep blocks --markdown > docs/blocks.md` makes this page from the blocks' declarations.
      """;

  private BlockReference() {}

  static String list(BlockCatalog catalog) {
    int width =
        catalog.byTitle().values().stream()
            .flatMap(List::stream)
            .mapToInt(type -> type.name().length())
            .reduce(0, Math::max);
    StringBuilder text = new StringBuilder();
    catalog
        .byTitle()
        .forEach(
            (title, types) -> {
              text.append(title + "\n");
              for (BlockType type : types) {
                String firstSentence = type.summary().split("(?<=\\.) (?=\\p{Lu})", 2)[0];
                text.append("  " + padded(type.name(), width) + firstSentence + "\n");
              }
              text.append('\n');
            });
    return text + "'lockstep blocks NAME' gives a block's ports and settings.\n";
  }

  static String text(BlockType type) {
    StringBuilder text = new StringBuilder(type.name() + ": " + type.summary() + "\n\n");
    text.append("Inputs:   " + ports(type.inputs(), "") + "\n");
    text.append("Outputs:  " + ports(type.outputs(), "") + "\n");
    text.append(type.parameters().isEmpty() ? "Settings: none\n" : "Settings:\n");
    int width = type.parameters().stream().mapToInt(p -> p.name().length()).reduce(0, Math::max);
    for (Parameter<?> parameter : type.parameters()) {
      String need =
          parameter
              .defaultText()
              .map(value -> "default " + value)
              .orElse(parameter.isRequired() ? "required" : "optional");
      text.append("  " + padded(parameter.name(), width) + parameter.description() + "\n");
      text.append("  " + padded("", width) + "(" + parameter.values() + "; " + need + ")\n");
    }
    return text.toString();
  }

  static String markdown(BlockCatalog catalog) {
    StringBuilder index = new StringBuilder(PREFACE + "\n| Group | Blocks |\n|---|---|\n");
    StringBuilder body = new StringBuilder();
    catalog
        .byTitle()
        .forEach(
            (title, types) -> {
              String links =
                  types.stream()
                      .map(t -> "[" + t.name() + "](#" + t.name() + ")")
                      .collect(joining(", "));
              index.append("| " + escaped(title) + " | " + links + " |\n");
              body.append("\n## " + escaped(title) + "\n");
              types.forEach(type -> body.append("\n" + markdown(type)));
            });
    return index.append(body).toString();
  }

  static String markdown(BlockType type) {
    StringBuilder text = new StringBuilder("### " + type.name() + "\n\n");
    text.append(escaped(type.summary()) + "\n\n");
    text.append("Inputs: " + ports(type.inputs(), "`") + ". ");
    text.append("Outputs: " + ports(type.outputs(), "`") + ".\n");
    if (!type.parameters().isEmpty()) {
      text.append("\n| Setting | Values | Default | Meaning |\n|---|---|---|---|\n");
    }
    for (Parameter<?> parameter : type.parameters()) {
      String fallback =
          parameter
              .defaultText()
              .map(value -> "`" + value + "`")
              .orElse(parameter.isRequired() ? "" : "none");
      text.append("| `" + parameter.name() + "` | " + escaped(parameter.values()) + " | ");
      text.append(fallback + " | " + escaped(parameter.description()) + " |\n");
    }
    return text.toString();
  }

  static Map<String, Object> json(BlockType type) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", type.name());
    json.put("summary", type.summary());
    json.put("inputs", type.inputs().stream().map(BlockReference::json).toList());
    json.put("outputs", type.outputs().stream().map(BlockReference::json).toList());
    json.put("settings", type.parameters().stream().map(BlockReference::json).toList());
    return json;
  }

  private static Map<String, Object> json(PortDescription port) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", port.name());
    json.put("types", port.types());
    return json;
  }

  private static Map<String, Object> json(Parameter<?> parameter) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", parameter.name());
    json.put("values", parameter.values());
    json.put("required", parameter.isRequired());
    json.put("default", parameter.defaultText());
    json.put("description", parameter.description());
    return json;
  }

  private static String ports(List<PortDescription> ports, String quote) {
    return ports.isEmpty()
        ? "none"
        : ports.stream()
            .map(port -> quote + port.name() + quote + " (" + types(port) + ")")
            .collect(joining(", "));
  }

  private static String types(PortDescription port) {
    return port.types().isEmpty()
        ? "any type"
        : port.types().stream().map(Object::toString).collect(joining(" or "));
  }

  private static String padded(String word, int width) {
    return word + " ".repeat(width + 2 - word.length());
  }

  private static String escaped(String text) {
    return text.replaceAll("[|*<]", "\\\\$0");
  }
}
