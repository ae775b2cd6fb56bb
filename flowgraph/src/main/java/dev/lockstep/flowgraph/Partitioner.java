package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts the running order into runs of about equal measured cost, one for each thread. */
final class Partitioner {
  /** A thread is worth adding only if it shortens the slowest run by this factor. */
  private static final double WORTHWHILE = 0.85;

  /** Below this share of one core the graph is paced from outside, and one thread does. */
  private static final double BUSY = 0.5;

  private final BlockNode[] nodes;
  private final long[] counted;
  private final long[] cost;
  private final long[] written;

  /** The items a second on each block's first output. */
  private final double[] rate;

  Partitioner(BlockNode[] nodes) {
    this.nodes = nodes;
    counted = new long[nodes.length];
    cost = new long[nodes.length];
    written = new long[nodes.length];
    rate = new double[nodes.length];
  }

  /**
   * Gives each node its thread, by the time that it took since the last call.
   *
   * @param useAll whether to use the threads even where fewer would be as fast
   * @return whether any node moved to another thread
   */
  boolean rebalance(int threads, boolean useAll, long elapsedNanos) {
    long total = 0;
    for (int index = 0; index < nodes.length; index++) {
      cost[index] = 1 + nodes[index].busyNanos - counted[index];
      counted[index] = nodes[index].busyNanos;
      total += cost[index];
      long position = nodes[index].outputs.length == 0 ? 0 : nodes[index].outputs[0].position;
      rate[index] = 1e9 * (double) (position - written[index]) / (double) Math.max(1, elapsedNanos);
      written[index] = position;
    }
    long limit = total;
    if (useAll) {
      limit = leastLimit(threads, total);
    } else if (total > BUSY * (double) elapsedNanos) {
      for (int count = 2; count <= Math.min(threads, nodes.length); count++) {
        long shorter = leastLimit(count, total);
        limit = shorter < WORTHWHILE * (double) limit ? shorter : limit;
      }
    }
    return cut(limit, true) < 0;
  }

  /** Returns the least cost of the slowest run when there are at most {@code threads} runs. */
  private long leastLimit(int threads, long total) {
    long low = 0;
    long high = total;
    while (low < high) {
      long middle = (low + high) / 2;
      if (cut(middle, false) <= threads) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

  /** Returns how many runs within {@code limit} it takes, negated if assigning moved a node. */
  private int cut(long limit, boolean assign) {
    int runs = 1;
    long load = 0;
    boolean moved = false;
    for (int start = 0, end = 0; start < nodes.length; start = end) {
      long cycleCost = 0;
      for (; end < nodes.length && nodes[end].component == nodes[start].component; end++) {
        cycleCost += cost[end];
      }
      if (cycleCost > limit) {
        return Integer.MAX_VALUE;
      }
      if (load + cycleCost > limit) {
        runs++;
        load = 0;
      }
      load += cycleCost;
      for (int index = start; assign && index < end; index++) {
        moved |= nodes[index].thread != runs - 1;
        nodes[index].thread = runs - 1;
      }
    }
    return moved ? -runs : runs;
  }

  /** Tells each buffer whether it crosses threads, and returns each thread's share. */
  List<BlockGroup> groups() {
    for (BlockNode node : nodes) {
      for (Output<?> output : node.outputs) {
        output.stream().share(crosses(output));
      }
    }
    List<BlockGroup> groups = new ArrayList<>();
    for (int start = 0, end = 0; start < nodes.length; start = end) {
      while (end < nodes.length && nodes[end].thread == nodes[start].thread) {
        end++;
      }
      groups.add(new BlockGroup(Arrays.copyOfRange(nodes, start, end)));
    }
    return groups;
  }

  /**
   * Returns a ping-pong schedule if there are two shares and a stream between them is that fast.
   */
  @Nullable PingPongSchedule pingPong(List<BlockGroup> groups, double fromRate) {
    List<StreamBuffer<?>> crossings = new ArrayList<>();
    boolean fast = false;
    for (int index = 0; groups.size() == 2 && index < nodes.length; index++) {
      for (Output<?> output : nodes[index].outputs) {
        if (crosses(output)) {
          crossings.add(output.stream());
          fast |= rate[index] >= fromRate;
        }
      }
    }
    return fast ? new PingPongSchedule(groups, crossings) : null;
  }

  private static boolean crosses(Output<?> output) {
    return output.readers.stream().anyMatch(in -> in.owner().thread != output.owner().thread);
  }
}
