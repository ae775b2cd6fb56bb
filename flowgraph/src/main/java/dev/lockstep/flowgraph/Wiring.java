package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The named blocks of a graph or a composite, and the links between their ports. */
final class Wiring {
  private static final int MAX_BLOCKS = 1024;

  /** The blocks that do work. A composite has been replaced by its parts. */
  final List<BlockNode> nodes = new ArrayList<>();

  final List<Junction<?>> junctions = new ArrayList<>();
  private final Set<Block> blocks = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<String> names = new HashSet<>();
  private final List<Port<?>> connected = new ArrayList<>();

  /** Why nothing can be added any more, once that is so. */
  private @Nullable String sealed;

  <T extends Block> T add(T block) {
    if (blocks.contains(block)) {
      return block;
    }
    String kind = BlockNode.kindOf(block);
    String name = kind;
    for (int number = 2; names.contains(name); number++) {
      name = kind + "#" + number;
    }
    return add(name, block, "");
  }

  <T extends Block> T add(String name, T block, String origin) {
    requireOpen();
    int more = block instanceof Composite composite ? composite.wiring.nodes.size() : 1;
    if (nodes.size() + more > MAX_BLOCKS) {
      throw new BadInputException("a graph holds at most " + MAX_BLOCKS + " blocks; split it");
    }
    claim(name);
    if (block instanceof Composite composite) {
      adopt(name, composite.wiring, origin);
    } else {
      nodes.add(new BlockNode(name, origin, block));
    }
    blocks.add(block);
    return block;
  }

  private void claim(String name) {
    if (!names.add(name)) {
      throw new BadInputException("two blocks are named " + name + "; rename one");
    }
  }

  private void adopt(String name, Wiring inner, String origin) {
    if (inner.sealed != null || inner.equals(this)) {
      throw new BadInputException(name + ": the block is already in a graph; make a new one");
    }
    inner.names.forEach(part -> claim(name + "/" + part));
    inner.seal("a composite cannot change once it is in a graph");
    inner.nodes.forEach(node -> node.moveInto(name, origin));
    inner.junctions.forEach(junction -> junction.node.moveInto(name, origin));
    nodes.addAll(inner.nodes);
    junctions.addAll(inner.junctions);
    blocks.addAll(inner.blocks);
    connected.addAll(inner.connected);
    inner.nodes.clear();
  }

  void addJunction(Junction<?> junction) {
    requireOpen();
    junctions.add(junction);
    blocks.add(junction);
  }

  <B> void connect(Output<B> output, Input<B> input) {
    requireOpen();
    if (!output.type().equals(input.type())) {
      throw new BadInputException(
          "%s gives %s items but %s takes %s; put a converting block between them"
              .formatted(output, output.type(), input, input.type()));
    }
    if (input.source != null) {
      throw new BadInputException(
          "%s is fed by both %s and %s; an input takes one stream, so join them with an add block"
              .formatted(input, input.source, output));
    }
    input.source = output;
    output.readers.add(input);
    connected.add(output);
    connected.add(input);
  }

  /**
   * Checks that every link stays within these blocks, and joins them past the composites' ports.
   */
  void flatten() {
    for (Port<?> port : connected) {
      if (!blocks.contains(port.owner().block)) {
        throw port.owner().refusal("the block is in another graph; make a new one");
      }
    }
    Junction.bypass(junctions);
    junctions.clear();
  }

  /** Closes every block that is still open, and returns the first failure, if any. */
  @Nullable RuntimeException closeBlocks() {
    RuntimeException first = null;
    for (BlockNode node : nodes) {
      try {
        node.close();
      } catch (RuntimeException failure) {
        if (first == null) {
          first = failure;
        } else {
          first.addSuppressed(failure);
        }
      }
    }
    return first;
  }

  void seal(String reason) {
    sealed = reason;
  }

  private void requireOpen() {
    if (sealed != null) {
      throw new IllegalStateException(sealed);
    }
  }
}
