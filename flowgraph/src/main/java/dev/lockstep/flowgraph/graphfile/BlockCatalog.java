package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** The block types that a graph file may use. */
public final class BlockCatalog {
  private final Map<String, List<BlockType>> byTitle = new TreeMap<>();
  private final Map<String, BlockType> byName = new TreeMap<>();

  private BlockCatalog(Iterable<BlockProvider> providers, boolean listsNesting) {
    Map<String, String> owners = new LinkedHashMap<>();
    List<BlockProvider> ordered = new ArrayList<>();
    providers.forEach(ordered::add);
    ordered.sort(Comparator.comparing(BlockProvider::givesWay));
    for (BlockProvider provider : ordered) {
      for (BlockType type : provider.blockTypes()) {
        if (provider.givesWay() && byName.containsKey(type.name())) {
          continue;
        }
        String rival = owners.put(type.name(), provider.getClass().getName());
        if (rival != null) {
          throw new BadInputException(
              "both %s and %s declare the block type %s; rename one or leave its jar out"
                  .formatted(rival, provider.getClass().getName(), type.name()));
        }
        byName.put(type.name(), type);
        byTitle.computeIfAbsent(provider.title(), title -> new ArrayList<>()).add(type);
      }
    }
    // These give way to a plugin's types of the same names.
    for (BlockType type : Nesting.TYPES) {
      if (byName.putIfAbsent(type.name(), type) == null && listsNesting) {
        byTitle.computeIfAbsent(Nesting.TITLE, title -> new ArrayList<>()).add(type);
      }
    }
    byTitle.replaceAll((title, types) -> List.copyOf(types));
  }

  /** Finds every {@link BlockProvider} through the thread's context class loader. */
  public static BlockCatalog load() {
    return new BlockCatalog(ServiceLoader.load(BlockProvider.class), true);
  }

  /** Makes a catalog of just these providers. Its graph files can still nest. */
  public static BlockCatalog of(BlockProvider... providers) {
    return new BlockCatalog(List.of(providers), false);
  }

  /** Returns the types under their providers' titles, which are in alphabetical order. */
  public Map<String, List<BlockType>> byTitle() {
    return Collections.unmodifiableMap(byTitle);
  }

  /**
   * Returns the type of that name. Letter case is free, and so is '-' for '_'.
   *
   * @throws BadInputException with the nearest name, if there is none
   */
  public BlockType type(String name) {
    BlockType type = byName.get(name.strip().toLowerCase(Locale.ROOT).replace('-', '_'));
    if (type == null) {
      String remedy =
          Spelling.nearest(name, byName.keySet())
              .map(nearest -> "did you mean '" + nearest + "'?")
              .orElse("see 'lockstep blocks', or add its jar with --plugin");
      throw new BadInputException(
          "no block type is named " + TypedText.quote(name) + "; " + remedy);
    }
    return type;
  }
}
