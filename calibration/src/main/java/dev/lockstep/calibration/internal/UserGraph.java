package dev.lockstep.calibration.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Composite;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Port;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.GraphFile;
import dev.lockstep.flowgraph.graphfile.Permissions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A user's graph with one open port, joined to a block of ours and run on a thread of its own. */
public final class UserGraph implements AutoCloseable {
  private static final long CLOSING_MILLIS = 2000;

  private final Flowgraph graph = new Flowgraph().threads(1);
  private final Thread thread;
  private volatile @Nullable RuntimeException failure;

  private UserGraph(String name) {
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  /** Builds and checks a graph whose one {@code output} feeds the sink. */
  public static UserGraph feeding(
      GraphFile file, Path path, Permissions permissions, Sink<IqBuffer> sink) {
    return build(
        file,
        "lockstep-message-source",
        permissions,
        (graph, parts) -> {
          requireOnePort(path, "output", parts.outputs(), parts.inputs());
          @SuppressWarnings("unchecked") // Its type has just been checked.
          Output<IqBuffer> port = (Output<IqBuffer>) parts.outputs().get(0);
          graph.from(port).to(graph.add("beam", sink));
        });
  }

  /** Builds and checks a graph whose one {@code input} is fed by the source. */
  public static UserGraph fedBy(
      GraphFile file, Path path, Permissions permissions, Source<IqBuffer> source) {
    return build(
        file,
        "lockstep-message-sink",
        permissions,
        (graph, parts) -> {
          requireOnePort(path, "input", parts.inputs(), parts.outputs());
          @SuppressWarnings("unchecked") // Its type has just been checked.
          Input<IqBuffer> port = (Input<IqBuffer>) parts.inputs().get(0);
          graph.from(graph.add("beam", source)).to(port);
        });
  }

  private static UserGraph build(
      GraphFile file,
      String name,
      Permissions permissions,
      BiConsumer<Flowgraph, Composite> wiring) {
    UserGraph made = new UserGraph(name);
    try {
      wiring.accept(made.graph, made.graph.add("graph", file.block(permissions)));
      made.graph.check();
      return made;
    } catch (RuntimeException | Error refusal) {
      try (made) {
        throw refusal;
      }
    }
  }

  private static void requireOnePort(
      Path path, String kind, List<? extends Port<?>> ports, List<? extends Port<?>> others) {
    if (ports.size() != 1 || !others.isEmpty()) {
      throw new BadInputException(
          "%s must have one %s block and no other open port; add 'beam: %s' and connect it"
              .formatted(path, kind, kind));
    }
    if (!ports.get(0).type().equals(StreamType.COMPLEX)) {
      throw new BadInputException(
          "%s has a %s %s, but the beam is complex; put a converting block next to it"
              .formatted(path, ports.get(0).type(), kind));
    }
  }

  /** Starts the thread. */
  public void start() {
    thread.start();
  }

  private void run() {
    try {
      graph.run();
    } catch (RuntimeException broken) {
      failure = broken;
    }
  }

  /** Returns whether the graph has ended, and throws its failure if it had one. */
  public boolean hasEnded() {
    boolean ended = !thread.isAlive();
    RuntimeException broken = failure;
    if (broken != null) {
      throw broken;
    }
    return ended;
  }

  /** Ends the graph cleanly, and waits a moment for its sinks to finish their files. */
  public void stop() {
    graph.stop();
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Abandons the graph if it is still running. */
  @Override
  public void close() {
    graph.close();
  }
}
