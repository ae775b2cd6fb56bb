package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.BlockType.PortDescription;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The blocks and links of one graph file, with its variables filled in.
 *
 * @param entries the blocks by name, in the file's order
 * @param links every arrow, in the file's order
 */
record Declarations(Map<String, BlockEntry> entries, List<Link> links) {
  List<BlockEntry> ofType(BlockType type) {
    return entries.values().stream().filter(entry -> entry.type().equals(type)).toList();
  }

  /** Returns these blocks and those of nested files, which are named {@code outer/inner}. */
  Map<String, BlockEntry> withNested() {
    Map<String, BlockEntry> all = new LinkedHashMap<>();
    for (BlockEntry entry : entries.values()) {
      all.put(entry.name(), entry);
      if (entry.inner() != null) {
        entry
            .inner()
            .withNested()
            .forEach((name, part) -> all.put(entry.name() + "/" + name, part));
      }
    }
    return all;
  }

  /**
   * Returns the type that an {@code input} block must have: the one that it states, or the only one
   * that a block downstream takes, looking past those that pass several types on.
   */
  Optional<StreamType<?>> demandedType(BlockEntry input) {
    Optional<StreamType<?>> stated = Nesting.STREAM.read(input.settings());
    if (stated.isPresent()) {
      return stated;
    }
    Deque<String> left = new ArrayDeque<>(List.of(input.name()));
    Set<String> seen = new HashSet<>(left);
    while (!left.isEmpty()) {
      String writer = left.remove();
      for (Link link : links.stream().filter(each -> each.from().equals(writer)).toList()) {
        BlockEntry reader = Objects.requireNonNull(entries.get(link.to()));
        List<StreamType<?>> taken = typesTaken(reader, link);
        if (taken.size() == 1) {
          return Optional.of(taken.get(0));
        }
        List<PortDescription> outputs = reader.type().outputs();
        boolean passesOn = outputs.size() == 1 && outputs.get(0).types().equals(taken);
        if (passesOn && reader.inner() == null && seen.add(link.to())) {
          left.add(link.to());
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A bare arrow may reach any input that no other arrow names, but a lone one reaches the first.
   */
  private static List<StreamType<?>> typesTaken(BlockEntry reader, Link link) {
    List<String> named = reader.feeds().stream().map(Link::toPort).toList();
    List<PortDescription> ports =
        reader.type().inputs().stream()
            .filter(
                port ->
                    link.toPort().isEmpty()
                        ? !named.contains(port.name())
                        : port.name().equals(link.toPort()))
            .limit(named.stream().filter(link.toPort()::equals).count())
            .toList();
    return ports.stream().anyMatch(port -> port.types().isEmpty())
        ? List.of()
        : ports.stream().flatMap(port -> port.types().stream()).distinct().toList();
  }
}
