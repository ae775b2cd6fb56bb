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
  static List<Node> prepare(List<Node> nodes) {
    nodes.forEach(Topology::checkConnected);
    List<Node> order = groupCycles(nodes);
    prepareDownstream(order);
    order.forEach(Topology::checkRates);
    checkCyclesHaveDelay(order);
    Set<Node> feedsSink = new HashSet<>();
    for (Node node : order) {
      if (node.successors().isEmpty()) {
        walk(node, Topology::predecessors, feedsSink, new ArrayList<>());
      }
    }
    for (Node node : order) {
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
  static Set<Node> needed(List<Node> nodes) {
    Set<Node> needed = new HashSet<>();
    for (Node node : nodes) {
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

  private static void checkConnected(Node node) {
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

  private static List<Node> predecessors(Node node) {
    List<Node> predecessors = new ArrayList<>();
    for (Input<?> input : node.inputs) {
      if (input.source != null) {
        predecessors.add(input.source.owner());
      }
    }
    return predecessors;
  }

  /** Walks depth first and adds each new node to {@code after} once all beyond it are there. */
  static void walk(Node from, Function<Node, List<Node>> next, Set<Node> seen, List<Node> after) {
    if (seen.add(from)) {
      next.apply(from).forEach(node -> walk(node, next, seen, after));
      after.add(from);
    }
  }

  /** Kosaraju's algorithm, walking upstream first so that a chain's blocks come out together. */
  private static List<Node> groupCycles(List<Node> nodes) {
    List<Node> upstreamFirst = new ArrayList<>();
    Set<Node> seen = new HashSet<>();
    for (Node node : nodes) {
      if (node.successors().isEmpty()) {
        walk(node, Topology::predecessors, seen, upstreamFirst);
      }
    }
    nodes.forEach(node -> walk(node, Topology::predecessors, seen, upstreamFirst));
    seen.clear();
    Deque<Node> order = new ArrayDeque<>();
    for (int index = upstreamFirst.size() - 1; index >= 0; index--) {
      List<Node> component = new ArrayList<>();
      walk(upstreamFirst.get(index), Node::successors, seen, component);
      for (Node node : component) {
        node.component = index;
        order.addFirst(node);
      }
    }
    return new ArrayList<>(order);
  }

  /** Prepares each block after those that feed it. A cycle is entered where a rate is known. */
  private static void prepareDownstream(List<Node> order) {
    Set<Node> left = new LinkedHashSet<>(order);
    while (!left.isEmpty()) {
      Node first = left.iterator().next();
      List<Node> cycle = left.stream().takeWhile(n -> n.component == first.component).toList();
      Node next = Collections.max(cycle, (a, b) -> readiness(a, left) - readiness(b, left));
      next.root =
          left.containsAll(predecessors(next))
              || Arrays.stream(next.inputs).allMatch(in -> in.optional);
      next.prepare();
      left.remove(next);
    }
  }

  private static int readiness(Node node, Set<Node> left) {
    List<Node> feeders = predecessors(node);
    if (Collections.disjoint(feeders, left)) {
      return 3;
    }
    if (Arrays.stream(node.inputs).anyMatch(input -> !input.anyRate && input.hasSampleRate())) {
      return 2;
    }
    return left.containsAll(feeders) ? 0 : 1;
  }

  private static void checkRates(Node node) {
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

  private static void checkCyclesHaveDelay(List<Node> nodes) {
    Set<Node> cleared = new HashSet<>();
    nodes.forEach(node -> followUndelayed(node, new ArrayList<>(), cleared));
  }

  private static void followUndelayed(Node node, List<Node> path, Set<Node> cleared) {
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
