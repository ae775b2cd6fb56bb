package dev.lockstep.cli.internal;

import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Progress on standard error. A terminal gets a bar, erased at the end. A log gets a plain line
 * every 10 s in which the task has advanced, so most commands leave none. Updates are cheap and
 * never wait for the output, which a thread of its own writes.
 */
final class Progress implements AutoCloseable {
  private static final Duration REDRAW = Duration.ofMillis(150);
  static final Duration BETWEEN_LINES = Duration.ofSeconds(10);
  private static final int STEPS = 100;

  private final Terminal terminal;
  private final String task;
  private final long total;
  private final int columns;
  private final Duration betweenLines;
  private final Thread painter = new Thread(this::paint, "lockstep-progress");
  private volatile long done;
  private volatile String detail = "";
  private long logged;
  private boolean closed;

  Progress(Terminal terminal, String task, long total, int columns, Duration betweenLines) {
    this.betweenLines = betweenLines;
    this.terminal = terminal;
    this.task = Terminal.oneLine(task);
    this.total = total;
    this.columns = columns;
    painter.setDaemon(true);
    painter.start();
  }

  /** Sets how much is done. */
  void update(long done) {
    this.done = done;
    terminal.unwindIfStopped();
  }

  /** Sets how much is done, and a few words to show beside it. */
  void update(long done, String detail) {
    this.detail = detail;
    update(done);
  }

  @Override
  public void close() {
    synchronized (terminal) {
      closed = true;
      terminal.status("");
    }
    painter.interrupt();
  }

  private void paint() {
    try {
      Thread.sleep((columns > 0 ? REDRAW : betweenLines).toMillis());
      try (ProgressBar bar = columns > 0 && total > 0 ? bar() : null) {
        while (true) {
          show(bar);
          Thread.sleep((columns > 0 ? REDRAW : betweenLines).toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private ProgressBar bar() {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(STEPS)
        // The bar draws itself at once on another thread, and would mix 0% with the first step.
        .startsFrom(percent(), Duration.ZERO)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis((int) REDRAW.toMillis())
        .continuousUpdate()
        .setConsumer(new DelegatingProgressBarConsumer(this::draw, Math.min(columns - 1, 100)))
        .build();
  }

  private long percent() {
    return total > 0 ? Math.min(STEPS, (long) ((double) STEPS * done / total)) : 0;
  }

  private void show(@Nullable ProgressBar bar) {
    String words = Terminal.oneLine(detail);
    long percent = percent();
    if (bar != null) {
      bar.stepTo(percent).setExtraMessage(words);
    } else if (columns > 0 || (total > 0 ? percent : done) > logged) {
      logged = total > 0 ? percent : done;
      String amount = total > 0 ? percent + "%" : String.valueOf(done);
      draw(task + ": " + amount + (words.isEmpty() ? "" : ", " + words));
    }
  }

  private void draw(String text) {
    synchronized (terminal) {
      if (closed) {
        return;
      }
      if (columns > 0) {
        terminal.status(text.substring(0, Math.min(text.length(), columns - 1)));
      } else {
        terminal.note(text);
      }
    }
  }
}
