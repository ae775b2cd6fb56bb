package dev.lockstep.sdrdriver.internal;

import dev.lockstep.flowgraph.Block.Status;
import dev.lockstep.flowgraph.Input;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * A sink's wait for its last samples to leave. It happens on a thread of its own, since the graph's
 * thread may have another radio to feed, or the very stream that the peer sends back to read.
 */
public final class Delivery {
  private final Input<?> in;
  private final Runnable waiting;
  private @Nullable CompletableFuture<Void> done;

  /** Takes the sink's input, and a call that returns once the last sample has left. */
  public Delivery(Input<?> in, Runnable waiting) {
    this.in = in;
    this.waiting = waiting;
  }

  /** Returns whether the input is used up, so that the sink's work is now only {@link #poll}. */
  public boolean isDue() {
    return in.ended() && in.available() == 0;
  }

  /** Begins the wait or looks in on it, and returns what the sink's work should. */
  public Status poll() {
    in.require(0); // Otherwise the graph would end the sink for want of input.
    return begun().isDone() ? Status.DONE : Status.WAITING;
  }

  /** Waits to the end, and throws what the wait threw. */
  public void finish() {
    try {
      begun().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private CompletableFuture<Void> begun() {
    if (done == null) {
      done = CompletableFuture.runAsync(waiting, work -> Daemons.start(in + " delivery", work));
    }
    return done;
  }
}
