package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.graphfile.Assembly.Entry;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A flowgraph written in YAML. Every error is a {@link BadInputException} that names the file, the
 * line and the block.
 *
 * <pre>{@code
 * GraphFile file = GraphFile.load(Path.of("channel.yaml"), List.of("tune.frequency=-1 MHz"));
 * try (Flowgraph graph = file.build(Permissions.NONE)) {
 *   graph.run();
 * }
 * }</pre>
 */
public final class GraphFile {
  private static final int VERSION = 1;
  private static final int MAX_LINKS = 8192;
  private static final List<String> SECTIONS =
      List.of("version", "variables", "blocks", "connections");
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");
  private static final List<Path> ITS_ALIASES = List.of(Path.of("-"), Path.of("/dev/fd/1"));

  private final Map<String, BlockType> types = new LinkedHashMap<>();
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<Path, String> writers = new HashMap<>();

  private GraphFile(Setting root, BlockCatalog catalog) {
    Variables variables = new Variables(root.get("variables"));
    Setting blocks = variables.fill(root.get("blocks"));
    if (blocks.keys().isEmpty()) {
      throw root.error("the graph has no blocks; list them under 'blocks'");
    }
    for (String name : blocks.keys()) {
      declare(name, blocks.get(name).shortFor("type"), catalog);
    }
    Setting lines = variables.fill(root.get("connections"));
    int count = 0;
    for (Setting line : lines.isList() || !lines.isPresent() ? lines.items() : List.of(lines)) {
      for (Link link : Link.parse(line, types)) {
        if (++count > MAX_LINKS) {
          throw line.error("a graph holds at most " + MAX_LINKS + " connections; split it");
        }
        Objects.requireNonNull(entries.get(link.to())).feeds().add(link);
      }
    }
  }

  /** Reads a file with the block types that {@link BlockCatalog#load} finds. */
  public static GraphFile load(Path file, List<String> overrides) {
    return load(file, overrides, BlockCatalog.load());
  }

  /**
   * Reads a file.
   *
   * @param overrides each {@code VARIABLE=VALUE} or {@code BLOCK.SETTING=VALUE}
   */
  public static GraphFile load(Path file, List<String> overrides, BlockCatalog catalog) {
    String text = TypedText.read(file);
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    Setting root = Setting.parse(text, file.toString(), folder, List.of());
    if (!overrides.isEmpty()) {
      Setting typed = checked(root);
      List<String> paths = overrides.stream().map(override -> qualify(override, typed)).toList();
      root = Setting.parse(text, file.toString(), folder, paths);
    }
    return new GraphFile(checked(root), catalog);
  }

  /** Returns each block's type by the block's name, in the file's order. */
  public Map<String, BlockType> blocks() {
    return Collections.unmodifiableMap(types);
  }

  /**
   * Returns whether a sink's {@code path} is standard output, which must then carry nothing else.
   */
  public boolean writesStandardOutput() {
    return writers.containsKey(STANDARD_OUTPUT);
  }

  /** Makes new blocks, wires them and {@linkplain Flowgraph#check checks} the graph. */
  public Flowgraph build(Permissions permissions) {
    Flowgraph graph = new Flowgraph();
    try {
      new Assembly(graph, permissions).assemble(List.copyOf(entries.values()));
      graph.check();
      return graph;
    } catch (RuntimeException | Error failure) {
      try (graph) {
        throw failure;
      }
    }
  }

  private static Setting checked(Setting root) {
    Setting version = root.get("version").or(Integer.toString(VERSION));
    if (version.whole(1, Long.MAX_VALUE) > VERSION) {
      throw version.error("this Lockstep reads graph files of version " + VERSION + "; upgrade it");
    }
    return root.allowOnly(SECTIONS);
  }

  private void declare(String name, Setting block, BlockCatalog catalog) {
    if (!name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]{0,63}")) {
      throw block.error("name a block with up to 64 letters, digits, underscores and hyphens");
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
    types.put(name, type);
    entries.put(name, new Entry(name, type, block.allowOnly(keys), new ArrayList<>()));
    if (type.outputs().isEmpty() && keys.contains("path") && block.get("path").isPresent()) {
      claim(block.get("path"), name);
    }
  }

  /** Refuses two sinks with one path, because the second would replace or garble the first. */
  private void claim(Setting setting, String sink) {
    Path path = setting.path().normalize();
    String rival = writers.put(ITS_ALIASES.contains(path) ? STANDARD_OUTPUT : path, sink);
    if (rival != null && !path.equals(Path.of("/dev/null"))) {
      throw setting.error(rival + " writes there too; give each sink its own path");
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
