package dev.lockstep.flowgraph;

import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Advances a started graph. Whatever concerns the whole graph happens here, on one thread. */
final class Scheduler {
  private static final long FIRST_SPELL_NANOS = 10_000_000;
  private static final long LONGEST_SPELL_NANOS = 100_000_000;
  private static final long TRIAL_NANOS = 20_000_000;
  private static final long BACKLOG_NANOS = 500_000;
  private static final long SHORTEST_NAP_NANOS = 20_000;
  private static final long LONGEST_NAP_NANOS = 500_000;

  /** Bounds the draining after a stop, for a cycle that feeds itself. */
  private static final long DRAIN_NANOS = 2_000_000_000;

  private final List<Node> order;
  private final Node[] nodes;
  private final Sweep whole;
  private final BooleanSupplier interrupted;
  private final Spares spares = new Spares();
  private int finished;

  /** Takes the blocks in running order, and the test for whether to return early. */
  Scheduler(List<Node> order, BooleanSupplier interrupted) {
    this.order = order;
    this.nodes = order.toArray(new Node[0]);
    this.whole = new Sweep(nodes);
    this.interrupted = interrupted;
  }

  boolean done() {
    return finished == nodes.length;
  }

  /** Works on this thread until nothing can advance, and returns whether anything did. */
  boolean step() {
    boolean advanced = false;
    while (!done() && !interrupted.getAsBoolean()) {
      if (!pass() && !Stalls.resolve(nodes)) {
        break;
      }
      advanced = true;
    }
    return advanced;
  }

  /** Works until the graph ends or is interrupted, sharing it out anew after each spell. */
  void run(int threads, boolean useAll, double rotaFromRate) {
    Partition partition = new Partition(nodes);
    partition.rebalance(useAll ? threads : 1, useAll, 0);
    List<Sweep> sweeps = partition.sweeps();
    Rota rota = partition.rota(sweeps, rotaFromRate);
    Trials trials = new Trials();
    long usualSpell = FIRST_SPELL_NANOS;
    long spell = usualSpell;
    long moved = itemsMoved();
    long began = System.nanoTime();
    long nap = SHORTEST_NAP_NANOS;
    boolean settling = false;
    try (Crew crew = new Crew(spares, interrupted)) {
      while (!done() && !interrupted.getAsBoolean()) {
        if (sweeps.size() > 1) {
          crew.work(sweeps, rota, began + spell);
          whole.clearBacklog(spares, System.nanoTime() + BACKLOG_NANOS);
          retire();
        }
        int before = finished;
        boolean advanced = pass();
        long elapsed = System.nanoTime() - began;
        if (finished == before && (!advanced || elapsed > spell)) {
          advanced |= Stalls.resolve(nodes);
        }
        if (advanced) {
          nap = SHORTEST_NAP_NANOS;
        } else if (!done()) {
          LockSupport.parkNanos(nap);
          nap = Math.min(2 * nap, LONGEST_NAP_NANOS);
        }
        if (elapsed > spell) {
          if (!settling) {
            trials.record((double) (itemsMoved() - moved) / (double) elapsed);
          }
          // A first spell on several threads wakes them and finds the cut, so the second is judged.
          settling = !settling && trials.trying() && trials.spread();
          moved = itemsMoved();
          int allowed = useAll || trials.spread() ? threads : 1;
          sweeps = partition.rebalance(allowed, useAll, elapsed) ? partition.sweeps() : sweeps;
          rota = partition.rota(sweeps, rotaFromRate);
          usualSpell = Math.min(usualSpell * 3 / 2, LONGEST_SPELL_NANOS);
          spell = trials.trying() ? Math.min(usualSpell, TRIAL_NANOS) : usualSpell;
          began = System.nanoTime();
        }
      }
    }
  }

  /** Ends the sources, lets what they have produced reach the sinks, and ends the rest. */
  void drain() {
    order.stream().filter(node -> node.root).forEach(Node::finish);
    long deadline = System.nanoTime() + DRAIN_NANOS;
    boolean advancing = true;
    while (advancing && System.nanoTime() - deadline < 0) {
      advancing = whole.pass(spares);
    }
    order.forEach(Node::finish);
    finished = nodes.length;
  }

  private long itemsMoved() {
    long items = 0;
    for (Node node : nodes) {
      items += node.items();
    }
    return items;
  }

  private boolean pass() {
    boolean advanced = whole.pass(spares);
    if (whole.sawEnd) {
      whole.sawEnd = false;
      retire();
    }
    return advanced;
  }

  /** Ends the blocks whose output nothing wants any more. */
  private void retire() {
    int count = 0;
    for (Node node : nodes) {
      count += node.finished ? 1 : 0;
    }
    if (count != finished) {
      Set<Node> needed = Topology.needed(order);
      order.stream().filter(node -> !needed.contains(node)).forEach(Node::finish);
      finished = (int) order.stream().filter(node -> node.finished).count();
    }
  }
}
