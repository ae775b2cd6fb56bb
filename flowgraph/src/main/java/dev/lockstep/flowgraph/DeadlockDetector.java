package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds blocks that wait only for one another. If a full buffer closes the ring, as when two
 * branches of unequal delay meet again, the smallest such buffer grows (Parks' method). Any other
 * ring is a true stall.
 */
final class DeadlockDetector {
  private static final int MAX_REPORTED = 8;

  /**
   * How often a report waits for upstream buffers to fill. Each wait is at least one pass, and a
   * stream's pages hold about eight. A slow source could otherwise put the report off for hours.
   */
  private static final int MAX_DEFERRALS = 16;

  private final BlockNode[] nodes;
  private int deferrals;

  DeadlockDetector(BlockNode[] nodes) {
    this.nodes = nodes;
  }

  /**
   * Looks at the nodes just after one thread has visited them all, and allocates nothing unless
   * some are stuck.
   *
   * @return whether the graph should go on, because a buffer grew or the stall is still spreading
   * @throws FlowgraphException if some blocks can never advance
   */
  boolean resolve() {
    if (markLive(nodes)) {
      return false;
    }
    List<BlockNode> stuck = Arrays.stream(nodes).filter(node -> !node.marked).toList();
    StreamBuffer<?> smallest = null;
    for (BlockNode node : stuck) {
      for (Input<?> input : node.inputs) {
        if (gather(input)) {
          return true;
        }
      }
      for (Output<?> output : node.outputs) {
        if (closesRing(output)
            && (smallest == null || output.stream().capacity() < smallest.capacity())) {
          smallest = output.stream();
        }
      }
    }
    if (smallest != null && smallest.capacity() < StreamBuffer.MAX_CAPACITY) {
      smallest.grow();
      return true;
    }
    // Until the stall has spread upstream, the report would depend on when it was noticed.
    if (isStillFed(stuck) && deferrals++ < MAX_DEFERRALS) {
      return true;
    }
    Set<BlockNode> causes =
        stuck.stream().filter(DeadlockDetector::waitsForItself).collect(Collectors.toSet());
    throw new FlowgraphException(
        "the graph is stuck: "
            + stuck.stream()
                .sorted(Comparator.comparing(node -> !causes.contains(node)))
                .limit(MAX_REPORTED)
                .map(DeadlockDetector::reason)
                .collect(Collectors.joining("; "))
            + (stuck.size() > MAX_REPORTED
                ? "; and " + (stuck.size() - MAX_REPORTED) + " more"
                : "")
            + (smallest == null
                ? ". Check that each cycle's delay covers what its blocks take at once"
                : ". Branches that meet again must have equal rates, and delays within "
                    + StreamBuffer.MAX_CAPACITY / 2
                    + " items"));
  }

  private static boolean isStillFed(List<BlockNode> stuck) {
    Set<BlockNode> upstream = new HashSet<>();
    stuck.forEach(node -> Topology.walk(node, Topology::predecessors, upstream, new ArrayList<>()));
    return upstream.stream().anyMatch(node -> node.moved && !node.finished);
  }

  /** Marks the nodes that may yet advance, and returns whether that is all of them. */
  private static boolean markLive(BlockNode[] nodes) {
    int left = 0;
    for (BlockNode node : nodes) {
      node.marked = node.finished || node.moved || node.waiting;
      left += node.marked ? 0 : 1;
    }
    for (int before = -1; left > 0 && left != before; ) {
      before = left;
      for (BlockNode node : nodes) {
        if (!node.marked && waitsForLive(node)) {
          node.marked = true;
          left--;
        }
      }
    }
    return left == 0;
  }

  private static boolean waitsForLive(BlockNode node) {
    boolean unexplained = unexplained(node);
    for (Input<?> input : node.inputs) {
      if ((input.blocked || unexplained) && input.source != null && live(input.source.owner())) {
        return true;
      }
    }
    for (Output<?> output : node.outputs) {
      for (int index = 0; index < output.readers.size(); index++) {
        if (holdsUp(output, unexplained) && live(output.readers.get(index).owner())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean live(BlockNode node) {
    return node.marked && !node.finished;
  }

  private static boolean holdsUp(Output<?> output, boolean unexplained) {
    return output.blocked || (unexplained && output.window < output.stream().fullWindow());
  }

  /** A block that needs more than it has declared may be waiting for any of its ports. */
  private static boolean unexplained(BlockNode node) {
    boolean blocked = false;
    for (Input<?> input : node.inputs) {
      blocked |= input.blocked;
    }
    for (Output<?> output : node.outputs) {
      blocked |= output.blocked;
    }
    return !blocked;
  }

  private static <B> boolean gather(Input<B> input) {
    if (input.source == null
        || !(input.blocked || unexplained(input.owner()))
        || !input.source.stream().hidesItemsFrom(input)) {
      return false;
    }
    input.source.stream().grow();
    return true;
  }

  /** Such blocks are the cause of a stall. The others only suffer from it, and are listed after. */
  private static boolean waitsForItself(BlockNode node) {
    Set<BlockNode> reached = new HashSet<>();
    awaited(node)
        .forEach(
            next -> Topology.walk(next, DeadlockDetector::awaited, reached, new ArrayList<>()));
    return reached.contains(node);
  }

  private static boolean closesRing(Output<?> output) {
    Set<BlockNode> awaited = new HashSet<>();
    if (holdsUp(output, unexplained(output.owner()))) {
      slowestReaders(output)
          .forEach(
              node -> Topology.walk(node, DeadlockDetector::awaited, awaited, new ArrayList<>()));
    }
    return awaited.contains(output.owner());
  }

  private static List<BlockNode> slowestReaders(Output<?> output) {
    long slowest = output.stream().slowestPosition();
    return output.readers.stream()
        .filter(reader -> reader.position == slowest && !reader.owner().finished)
        .map(Port::owner)
        .toList();
  }

  private static List<BlockNode> awaited(BlockNode node) {
    List<BlockNode> awaited = new ArrayList<>();
    boolean unexplained = unexplained(node);
    for (Input<?> input : node.inputs) {
      if ((input.blocked || unexplained) && input.source != null && !input.ended) {
        awaited.add(input.source.owner());
      }
    }
    for (Output<?> output : node.outputs) {
      if (holdsUp(output, unexplained)) {
        awaited.addAll(slowestReaders(output));
      }
    }
    return awaited;
  }

  private static String reason(BlockNode node) {
    for (Input<?> input : node.inputs) {
      if (input.blocked && !input.ended) {
        return "%s waits for %s item%s from %s and has %s"
            .formatted(
                input, input.required, input.required == 1 ? "" : "s", input.source, input.window);
      }
    }
    for (Output<?> output : node.outputs) {
      if (output.blocked) {
        return output
            + " waits for "
            + slowestReaders(output).stream().map(n -> n.name).collect(Collectors.joining(" and "))
            + " to read";
      }
    }
    return node.name + " moves nothing although its ports are ready";
  }
}
