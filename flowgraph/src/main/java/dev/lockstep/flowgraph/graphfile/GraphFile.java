package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Composite;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.settings.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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
  /**
   * A block at which samples begin.
   *
   * @param name its name, which is {@code outer/inner} in a nested graph
   * @param type what follows {@code type:}, such as {@code file_source}
   * @param path its {@code path} setting, if it has one: an absolute path, or {@code -}
   */
  public record SourceBlock(String name, String type, Optional<Path> path) {}

  private static final Path STANDARD_STREAM = Path.of("-");
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");
  private static final List<Path> ITS_ALIASES = List.of(STANDARD_STREAM, Path.of("/dev/fd/1"));

  private final Path file;
  private final Declarations declarations;
  private final Map<String, BlockEntry> everyBlock;
  private final Map<Path, String> writers = new HashMap<>();

  private GraphFile(Path file, Declarations declarations) {
    this.file = file;
    this.declarations = declarations;
    everyBlock = declarations.withNested();
    everyBlock.forEach(
        (name, entry) -> {
          if (entry.writesPath()) {
            claim(entry.settings().get("path"), name);
          }
        });
  }

  /** Reads a file with the block types that {@link BlockCatalog#load} finds. */
  public static GraphFile load(Path file, List<String> overrides) {
    return load(file, overrides, BlockCatalog.load());
  }

  /**
   * Reads a file, and those that it nests.
   *
   * @param overrides each {@code VARIABLE=VALUE} or {@code BLOCK.SETTING=VALUE}
   */
  public static GraphFile load(Path file, List<String> overrides, BlockCatalog catalog) {
    return new GraphFile(file, new GraphReader(catalog).read(file, overrides));
  }

  /** Returns each block's type by the block's name, in the file's order. */
  public Map<String, BlockType> blocks() {
    return types(declarations.entries());
  }

  /** Returns {@link #blocks}, each {@code graph} followed by its own as {@code outer/inner}. */
  public Map<String, BlockType> allBlocks() {
    return types(everyBlock);
  }

  private static Map<String, BlockType> types(Map<String, BlockEntry> entries) {
    Map<String, BlockType> types = new LinkedHashMap<>();
    entries.forEach((name, entry) -> types.put(name, entry.type()));
    return Collections.unmodifiableMap(types);
  }

  /** Returns the blocks that have no input, nested ones too. An {@code input} block is not one. */
  public List<SourceBlock> sources() {
    List<SourceBlock> sources = new ArrayList<>();
    everyBlock.forEach(
        (name, entry) -> {
          BlockType type = entry.type();
          if (type.inputs().isEmpty() && entry.inner() == null && !type.equals(Nesting.INPUT)) {
            Optional<Path> path = Optional.ofNullable(paths(entry).get("path"));
            sources.add(new SourceBlock(name, type.name(), path));
          }
        });
    return List.copyOf(sources);
  }

  /**
   * Returns this file, those that it nests, and every path among their settings that is not {@link
   * #filesWritten written}. They are absolute, and {@code -} is left out. A recording is listed as
   * it was named, without the other file of a SigMF pair.
   */
  public List<Path> filesRead() {
    Set<Path> files = new LinkedHashSet<>(List.of(file.toAbsolutePath()));
    for (BlockEntry entry : everyBlock.values()) {
      Map<String, Path> paths = paths(entry);
      if (entry.writesPath()) {
        paths.remove("path");
      }
      files.addAll(paths.values());
    }
    files.remove(STANDARD_STREAM);
    return List.copyOf(files);
  }

  /** Returns the {@code path} of every sink, nested ones too, in the form of {@link #filesRead}. */
  public List<Path> filesWritten() {
    return everyBlock.values().stream()
        .filter(BlockEntry::writesPath)
        .map(entry -> entry.settings().get("path").path())
        .filter(path -> !path.equals(STANDARD_STREAM))
        .toList();
  }

  private static Map<String, Path> paths(BlockEntry entry) {
    Map<String, Path> paths = new LinkedHashMap<>();
    for (Parameter<?> parameter : entry.type().parameters()) {
      if (parameter.read(entry.settings()).orElse(null) instanceof Path path) {
        paths.put(parameter.name(), path);
      }
    }
    return paths;
  }

  /**
   * Returns whether a sink's {@code path} is standard output, which must then carry nothing else.
   */
  public boolean writesStandardOutput() {
    return writers.containsKey(STANDARD_OUTPUT);
  }

  /**
   * Makes new blocks, wires them and {@linkplain Flowgraph#check checks} the graph. A file with
   * {@code input} or {@code output} blocks is refused, since it is only a {@link #block}.
   */
  public Flowgraph build(Permissions permissions) {
    for (BlockEntry entry : declarations.entries().values()) {
      if (entry.type().equals(Nesting.INPUT) || entry.type().equals(Nesting.OUTPUT)) {
        throw entry
            .settings()
            .error(
                "a graph with an %s block cannot run alone; use it in another, as {type: graph, path: %s}"
                    .formatted(entry.type().name(), file.getFileName()));
      }
    }
    Flowgraph graph = new Flowgraph();
    try {
      GraphAssembler.fill(graph, declarations, permissions);
      graph.check();
      return graph;
    } catch (RuntimeException | Error failure) {
      try (graph) {
        throw failure;
      }
    }
  }

  /**
   * Makes new blocks and wires them into one. Its ports are the file's {@code input} and {@code
   * output} blocks, by name and in order. An input is complex unless the file demands another type.
   */
  public Composite block(Permissions permissions) {
    return GraphAssembler.composite(declarations, permissions);
  }

  /** Refuses two sinks with one path, because the second would replace or garble the first. */
  private void claim(Setting setting, String sink) {
    Path path = setting.path().normalize();
    String rival = writers.put(ITS_ALIASES.contains(path) ? STANDARD_OUTPUT : path, sink);
    if (rival != null && !path.equals(Path.of("/dev/null"))) {
      throw setting.error(rival + " writes there too; give each sink its own path");
    }
  }
}
