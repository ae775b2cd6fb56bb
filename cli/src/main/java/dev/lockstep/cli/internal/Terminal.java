package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A command's link to its user: results on standard output, warnings and progress on standard
 * error, and the request to stop. Text is UTF-8 whatever the locale. Any thread may call it.
 */
final class Terminal {
  private final InputStream in;
  private final OutputStream bytes;
  private final PrintWriter out;
  private final PrintWriter err;
  private final int columns;
  private final List<Runnable> stopActions = new ArrayList<>();
  private volatile boolean stopRequested;
  private int statusWidth;

  /** Takes the three streams, and standard error's width, which is 0 if it is no terminal. */
  Terminal(InputStream in, OutputStream out, OutputStream err, int columns) {
    this.in = in;
    this.bytes = new StandardOutput(out);
    this.out = new PrintWriter(new OutputStreamWriter(bytes, UTF_8));
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8));
    this.columns = columns;
  }

  /** Returns standard output, buffered; the shell flushes it. A failed write throws. */
  PrintWriter out() {
    return out;
  }

  /** Prints one formatted line of the result. */
  @SuppressWarnings("AnnotateFormatMethod")
  void line(String format, @Nullable Object... arguments) {
    out.println(String.format(Locale.ROOT, format, arguments));
  }

  /** Prints the result as one object; see {@link Json} for what the values may be. */
  void json(Map<String, ? extends @Nullable Object> result) {
    out.println(Json.line(result));
  }

  /** Returns standard input. */
  InputStream in() {
    return in;
  }

  /** Returns standard output for samples, unbuffered. */
  OutputStream binaryOut() {
    out.flush();
    return bytes;
  }

  /** Prints one line on standard error, marked as a warning. */
  void warn(String message) {
    note("warning: " + message);
  }

  /** Prints one line on standard error. */
  synchronized void note(String message) {
    status("");
    err.println(oneLine(message));
    err.flush();
  }

  /** Starts showing progress towards {@code total}, which is 0 or less if unknown. Close it. */
  Progress progress(String task, long total) {
    return new Progress(this, task, total, columns, Progress.BETWEEN_LINES);
  }

  /**
   * Runs the action, on another thread, when the user asks to stop; at once if they have already.
   * The command then has 30 s to finish its files and return. A command that gives no action is
   * interrupted instead, and its next progress update throws, so that it unwinds.
   */
  void onStop(Runnable action) {
    synchronized (stopActions) {
      stopActions.add(action);
      if (!stopRequested) {
        return;
      }
    }
    action.run();
  }

  /** Returns whether the user has asked to stop. */
  boolean stopRequested() {
    return stopRequested;
  }

  /** Does what Ctrl-C does. */
  void requestStop() {
    List<Runnable> actions;
    synchronized (stopActions) {
      actions = stopRequested ? List.of() : List.copyOf(stopActions);
      stopRequested = true;
    }
    actions.forEach(Runnable::run);
  }

  /** Returns whether the command has its own way to stop. */
  boolean stopsItself() {
    synchronized (stopActions) {
      return !stopActions.isEmpty();
    }
  }

  /** Throws if the user has asked to stop and the command has no way of its own to do so. */
  void unwindIfStopped() {
    if (stopRequested && !stopsItself()) {
      throw new CancellationException("stopped before the end");
    }
  }

  /** Redraws the terminal's last line; the empty text erases it. */
  synchronized void status(String text) {
    if (statusWidth > 0 || !text.isEmpty()) {
      String padding = " ".repeat(Math.max(0, statusWidth - text.length()));
      err.print("\r" + text + padding + (text.isEmpty() ? "\r" : ""));
      err.flush();
      statusWidth = text.length();
    }
  }

  synchronized void trace(Throwable failure) {
    failure.printStackTrace(err);
    err.flush();
  }

  /** Joins lines, and disarms control characters that a file could use to drive the terminal. */
  static String oneLine(String text) {
    return String.join(" ", text.lines().map(String::strip).toList())
        .strip()
        .replace('\t', ' ')
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
