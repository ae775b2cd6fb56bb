package dev.lockstep.flowgraph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Checks a graph's wiring, passes the rates down it and puts its blocks in running order. */
final class Topology {
  private static final double RATE_TOLERANCE = 1e-9;

  private Topology() {}

  /** Prepares every block and returns them upstream first, each chain and cycle in one piece. */
  static List<BlockNode> prepare(List<BlockNode> nodes) {
    nodes.forEach(Topology::checkConnected);
    List<BlockNode> order = groupCycles(nodes);
    prepareDownstream(order);
    order.forEach(Topology::checkRates);
    checkCyclesHaveDelay(order);
    Set<BlockNode> feedsSink = new HashSet<>();
    for (BlockNode node : order) {
      if (node.successors().isEmpty()) {
        walk(node, Topology::predecessors, feedsSink, new ArrayList<>());
      }
    }
    for (BlockNode node : order) {
      node.terminal = node.successors().isEmpty() || !feedsSink.contains(node);
      for (Output<?> output : node.outputs) {
        output.forwardsTags =
            output.delay == 0
                || output.readers.stream().noneMatch(in -> in.owner().component == node.component);
      }
    }
    return order;
  }

  /** Returns the blocks that feed an unfinished terminal block, or are one. */
  static Set<BlockNode> needed(List<BlockNode> nodes) {
    Set<BlockNode> needed = new HashSet<>();
    for (BlockNode node : nodes) {
      if (node.terminal) {
        walk(
            node,
            next -> next.finished ? List.of() : predecessors(next),
            needed,
            new ArrayList<>());
      }
    }
    return needed;
  }

  private static void checkConnected(BlockNode node) {
    for (Input<?> input : node.inputs) {
      if (input.settleWiring()) {
        throw node.refusal("input " + input.name() + " is not connected; connect an output to it");
      }
    }
    for (Output<?> output : node.outputs) {
      if (output.readers.isEmpty() && !output.optional) {
        throw node.refusal(
            "output "
                + output.name()
                + " is not connected; connect it, to a null sink if unwanted");
      }
    }
  }

  static List<BlockNode> predecessors(BlockNode node) {
    List<BlockNode> predecessors = new ArrayList<>();
    for (Input<?> input : node.inputs) {
      if (input.source != null) {
        predecessors.add(input.source.owner());
      }
    }
    return predecessors;
  }

  /** Walks depth first and adds each new node to {@code after} once all beyond it are there. */
  static void walk(
      BlockNode from,
      Function<BlockNode, List<BlockNode>> next,
      Set<BlockNode> seen,
      List<BlockNode> after) {
    if (seen.add(from)) {
      next.apply(from).forEach(node -> walk(node, next, seen, after));
      after.add(from);
    }
  }

  /** Kosaraju's algorithm, walking upstream first so that a chain's blocks come out together. */
  private static List<BlockNode> groupCycles(List<BlockNode> nodes) {
    List<BlockNode> upstreamFirst = new ArrayList<>();
    Set<BlockNode> seen = new HashSet<>();
    for (BlockNode node : nodes) {
      if (node.successors().isEmpty()) {
        walk(node, Topology::predecessors, seen, upstreamFirst);
      }
    }
    nodes.forEach(node -> walk(node, Topology::predecessors, seen, upstreamFirst));
    seen.clear();
    Deque<BlockNode> order = new ArrayDeque<>();
    for (int index = upstreamFirst.size() - 1; index >= 0; index--) {
      List<BlockNode> component = new ArrayList<>();
      walk(upstreamFirst.get(index), BlockNode::successors, seen, component);
      for (BlockNode node : component) {
        node.component = index;
        order.addFirst(node);
      }
    }
    return new ArrayList<>(order);
  }

  /** Prepares each block after those that feed it. A cycle is entered where a rate is known. */
  private static void prepareDownstream(List<BlockNode> order) {
    Set<BlockNode> left = new LinkedHashSet<>(order);
    while (!left.isEmpty()) {
      BlockNode first = left.iterator().next();
      List<BlockNode> cycle = left.stream().takeWhile(n -> n.component == first.component).toList();
      BlockNode next = Collections.max(cycle, (a, b) -> readiness(a, left) - readiness(b, left));
      next.root =
          left.containsAll(predecessors(next))
              || Arrays.stream(next.inputs).allMatch(in -> in.optional);
      next.prepare();
      left.remove(next);
    }
  }

  private static int readiness(BlockNode node, Set<BlockNode> left) {
    List<BlockNode> feeders = predecessors(node);
    if (Collections.disjoint(feeders, left)) {
      return 3;
    }
    if (Arrays.stream(node.inputs).anyMatch(input -> !input.anyRate && input.hasSampleRate())) {
      return 2;
    }
    return left.containsAll(feeders) ? 0 : 1;
  }

  private static void checkRates(BlockNode node) {
    List<Input<?>> rated =
        Arrays.stream(node.inputs).filter(in -> !in.anyRate && in.hasSampleRate()).toList();
    for (Input<?> input : rated) {
      Input<?> first = rated.get(0);
      if (Math.abs(input.sampleRate() / first.sampleRate() - 1) > RATE_TOLERANCE) {
        throw node.refusal(
            "the sample rates differ: %s gets %s from %s but %s gets %s from %s; resample one"
                .formatted(
                    first.name(),
                    rate(first),
                    first.source,
                    input.name(),
                    rate(input),
                    input.source));
      }
    }
  }

  private static String rate(Input<?> input) {
    BigDecimal rounded = new BigDecimal(input.sampleRate(), new MathContext(12));
    return rounded.stripTrailingZeros().toPlainString() + " S/s";
  }

  private static void checkCyclesHaveDelay(List<BlockNode> nodes) {
    Set<BlockNode> cleared = new HashSet<>();
    nodes.forEach(node -> followUndelayed(node, new ArrayList<>(), cleared));
  }

  private static void followUndelayed(
      BlockNode node, List<BlockNode> path, Set<BlockNode> cleared) {
    if (cleared.contains(node)) {
      return;
    }
    int start = path.indexOf(node);
    path.add(node);
    if (start >= 0) {
      String cycle =
          path.stream().skip(start).map(step -> step.name).collect(Collectors.joining(" -> "));
      throw node.refusal("the cycle " + cycle + " has no delay; put a delay block in it");
    }
    for (Output<?> output : node.outputs) {
      if (output.delay == 0) {
        output.readers.forEach(reader -> followUndelayed(reader.owner(), path, cleared));
      }
    }
    path.remove(path.size() - 1);
    cleared.add(node);
  }
}
