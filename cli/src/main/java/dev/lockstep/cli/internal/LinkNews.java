package dev.lockstep.cli.internal;

import dev.lockstep.calibration.network.LinkListener;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Prints a node's news on a thread of its own, so that a stuck terminal stalls no radio or link.
 */
final class LinkNews implements LinkListener, AutoCloseable {
  private static final int QUEUED_LINES = 1024;

  private final Terminal terminal;
  private final ThreadPoolExecutor printer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(QUEUED_LINES),
          new ThreadPoolExecutor.DiscardPolicy());

  LinkNews(Terminal terminal) {
    this.terminal = terminal;
    printer.prestartCoreThread();
  }

  @Override
  public void news(boolean warning, String text) {
    printer.execute(warning ? () -> terminal.warn(text) : () -> terminal.note(text));
  }

  /** Waits a moment for the last lines. */
  @Override
  public void close() {
    printer.shutdown();
    try {
      printer.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
