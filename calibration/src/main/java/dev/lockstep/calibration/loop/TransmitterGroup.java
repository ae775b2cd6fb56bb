package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterNode;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The transmitter nodes of one process. When one's radio is lost, the rest carry on. */
final class TransmitterGroup implements AutoCloseable {
  private final Plan plan;
  private final List<TransmitStream> streams;
  private final List<TransmitterNode> nodes;
  private final boolean[] lost;
  private final Queue<String> losses = new ConcurrentLinkedQueue<>();
  private int reported;

  TransmitterGroup(Plan plan, List<TransmitStream> streams, LocalLink link) {
    this.plan = plan;
    this.streams = streams;
    nodes =
        IntStream.range(0, streams.size())
            .mapToObj(i -> new TransmitterNode(plan, i, streams.get(i), link.transmitter(i)))
            .toList();
    lost = new boolean[nodes.size()];
  }

  List<TransmitterNode> nodes() {
    return nodes;
  }

  int size() {
    return nodes.size();
  }

  /** Steps every {@code stride}th node from {@code first}. Threads may share the nodes that way. */
  boolean step(int first, int stride) {
    boolean moved = false;
    for (int index = first; index < nodes.size(); index += stride) {
      try {
        moved |= !lost[index] && nodes.get(index).step();
      } catch (RadioException failure) {
        lost[index] = true;
        losses.add(plan.nameOf(index) + " is lost: " + failure.getMessage());
        streams.get(index).close();
      }
    }
    return moved;
  }

  /** Sleeps until the radio of one of those nodes has room, or the time is up. */
  void await(int first, int stride, long timeoutNanos) {
    int last = -1;
    for (int index = first; index < nodes.size(); index += stride) {
      if (!lost[index]) {
        streams.get(index).awaitLimit(nodes.get(index).samples() + 1, 0);
        last = index;
      }
    }
    if (last < 0) {
      LockSupport.parkNanos(timeoutNanos);
    } else {
      streams.get(last).awaitLimit(nodes.get(last).samples() + 1, timeoutNanos);
    }
  }

  /** Warns of radios that were lost since the last call, and fails if none is left. */
  void reportLosses(Consumer<String> warnings) {
    for (String loss = losses.poll(); loss != null; loss = losses.poll()) {
      if (++reported == nodes.size()) {
        throw new RadioException("no transmitter is left, as " + loss);
      }
      warnings.accept(loss + "; the others carry on");
    }
  }

  @Override
  public void close() {
    nodes.forEach(TransmitterNode::close);
  }
}
