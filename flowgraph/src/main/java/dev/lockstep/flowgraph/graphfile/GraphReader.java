package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads one graph file and the files that it nests. The limits hold for all of them together. */
final class GraphReader {
  private static final int VERSION = 1;
  private static final int MAX_LINKS = 8192;
  private static final int MAX_DEPTH = 16;

  /** Four times a graph's blocks, since ports and nested graphs count here but not there. */
  private static final int MAX_ENTRIES = 4096;

  private static final List<String> SECTIONS =
      List.of("version", "variables", "blocks", "connections");

  private final BlockCatalog catalog;
  private final Map<Path, Setting> parsed = new HashMap<>();

  /** The files being read, outermost first. */
  private final List<Path> open = new ArrayList<>();

  private int entryCount;
  private int linkCount;

  GraphReader(BlockCatalog catalog) {
    this.catalog = catalog;
  }

  Declarations read(Path file, List<String> overrides) {
    String text = TypedText.read(file);
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    Setting root = Setting.parse(text, file.toString(), folder, List.of());
    if (!overrides.isEmpty()) {
      Setting typed = checked(root);
      List<String> paths = overrides.stream().map(override -> qualify(override, typed)).toList();
      root = Setting.parse(text, file.toString(), folder, paths);
    }
    open.add(identity(file));
    return declarations(checked(root), Map.of());
  }

  private Declarations declarations(Setting root, Map<String, Setting> given) {
    Variables variables = new Variables(root.get("variables"), given, open.size() > 1);
    Setting blocks = variables.fill(root.get("blocks"));
    if (blocks.keys().isEmpty()) {
      throw root.error("the graph has no blocks; list them under 'blocks'");
    }
    Map<String, BlockEntry> entries = new LinkedHashMap<>();
    Map<String, BlockType> types = new LinkedHashMap<>();
    for (String name : blocks.keys()) {
      BlockEntry entry = declare(name, blocks.get(name).shortFor("type"));
      entries.put(name, entry);
      types.put(name, entry.type());
    }
    Setting lines = variables.fill(root.get("connections"));
    List<Link> links = new ArrayList<>();
    for (Setting line : lines.isList() || !lines.isPresent() ? lines.items() : List.of(lines)) {
      for (Link link : Link.parse(line, types)) {
        if (++linkCount > MAX_LINKS) {
          throw line.error("a graph holds at most " + MAX_LINKS + " connections; split it");
        }
        Objects.requireNonNull(entries.get(link.to())).feeds().add(link);
        links.add(link);
      }
    }
    return new Declarations(entries, links);
  }

  private static Setting checked(Setting root) {
    Setting version = root.get("version").or(Integer.toString(VERSION));
    if (version.whole(1, Long.MAX_VALUE) > VERSION) {
      throw version.error("this Lockstep reads graph files of version " + VERSION + "; upgrade it");
    }
    return root.allowOnly(SECTIONS);
  }

  private BlockEntry declare(String name, Setting block) {
    if (!name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]{0,63}")) {
      throw block.error("name a block with up to 64 letters, digits, underscores and hyphens");
    }
    if (++entryCount > MAX_ENTRIES) {
      throw block.error("a graph's files declare at most " + MAX_ENTRIES + " blocks; split it");
    }
    if (!block.get("type").isPresent()) {
      String glued =
          block.keys().stream().filter(key -> key.startsWith("type:")).findAny().orElse("");
      throw block.error(
          glued.isEmpty()
              ? "'type' is missing; add it, as listed by 'lockstep blocks'"
              : "unknown key " + TypedText.quote(glued) + "; put a space after the colon");
    }
    BlockType type = block.get("type").as(catalog::type);
    List<String> keys =
        Stream.concat(type.parameters().stream().map(Parameter::name), Stream.of("type")).toList();
    return type.equals(Nesting.GRAPH)
        ? nest(name, block, keys)
        : new BlockEntry(name, type, block.allowOnly(keys), new ArrayList<>(), null);
  }

  private BlockEntry nest(String name, Setting block, List<String> ownKeys) {
    Setting path = block.get("path");
    if (!path.isPresent()) {
      throw block.error("'path' is missing; add it (the graph file)");
    }
    Path file = path.path();
    if (open.contains(identity(file))) {
      throw path.error(file.getFileName() + " would contain itself; name another file");
    }
    if (open.size() > MAX_DEPTH) {
      throw path.error("graphs nest more than " + MAX_DEPTH + " deep; merge some of the files");
    }
    Setting root = path.check(() -> checked(parsed.computeIfAbsent(file, GraphReader::parse)));
    List<String> variables = root.get("variables").keys();
    Setting settings =
        block.allowOnly(Stream.concat(ownKeys.stream(), variables.stream()).toList());
    Map<String, Setting> given = new HashMap<>();
    Setting listed = settings.get("variables").allowOnly(variables);
    listed.keys().forEach(key -> given.put(key, listed.get(key)));
    for (String key : settings.keys()) {
      if (!ownKeys.contains(key)) {
        given.put(key, settings.get(key));
      }
    }
    given.values().removeIf(value -> !value.isPresent());
    open.add(identity(file));
    Declarations inner = block.check(() -> declarations(root, given));
    open.remove(open.size() - 1);
    return new BlockEntry(name, Nesting.typeOf(inner), settings, new ArrayList<>(), inner);
  }

  private static Setting parse(Path file) {
    return Setting.load(file, List.of());
  }

  /** Returns the same path for every name of a file, links included. */
  private static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      return file; // Reading it will say what is wrong.
    }
  }

  /** Puts the section's name before a key that starts with a variable or a block. */
  private static String qualify(String override, Setting root) {
    String assignment = override.strip();
    String key = assignment.split("=", 2)[0].strip();
    String[] steps = key.split("[.\\[]", -1);
    List<String> variables = root.get("variables").keys();
    List<String> blocks = root.get("blocks").keys();
    String first = steps[0];
    if (variables.contains(first) && (steps.length == 1 || !blocks.contains(first))) {
      return "variables." + assignment;
    }
    if (blocks.contains(first)) {
      return "blocks." + assignment;
    }
    boolean newVariable =
        first.equals("variables") && steps.length > 1 && !variables.contains(steps[1]);
    if (SECTIONS.contains(first) && !newVariable) {
      return assignment;
    }
    List<String> known = Stream.concat(variables.stream(), blocks.stream()).toList();
    String unknown = newVariable ? steps[1] : first;
    throw new BadInputException(
        "--set: the graph has no variable or block %s; %s"
            .formatted(TypedText.quote(unknown), Spelling.remedy(unknown, known)));
  }
}
