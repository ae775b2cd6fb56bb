package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** What the user is told of an exception: one line, and the exit status. */
record Failure(int status, String message) {
  static final int WHILE_RUNNING = 1;
  static final int BAD_INPUT = 2;
  private static final int MAX_CAUSES = 16;

  static Failure of(Throwable thrown) {
    List<Throwable> chain = chain(thrown);
    boolean badInput = chain.stream().anyMatch(BadInputException.class::isInstance);
    if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return new Failure(
          WHILE_RUNNING, "out of memory; ask for less, or allow more with JAVA_OPTS=-Xmx4g");
    }
    Throwable cause = chain.stream().filter(t -> !onlyWraps(t)).findFirst().orElse(thrown);
    Failure known = known(cause);
    if (known != null) {
      return known;
    }
    String message = cause.getMessage();
    if (message == null || message.isBlank() || isDefect(cause)) {
      message = "unexpected " + cause + "; run again with --debug for the trace";
    } else if (message.endsWith("No space left on device")) {
      message += "; free some space or write to another disk";
    }
    return new Failure(badInput ? BAD_INPUT : WHILE_RUNNING, message);
  }

  /** Returns whether the exception only says that the command was told to stop. */
  static boolean isInterruption(Throwable thrown) {
    return chain(thrown).stream()
        .anyMatch(
            t ->
                t instanceof InterruptedException
                    || t instanceof InterruptedIOException
                    || t instanceof ClosedByInterruptException
                    || t instanceof CancellationException);
  }

  /** Returns whether standard output's reader went away, as {@code head} does. */
  static boolean isClosedPipe(Throwable thrown) {
    return chain(thrown).stream()
        .map(t -> String.valueOf(t.getMessage()))
        .anyMatch(text -> text.contains("standard output") && text.contains("Broken pipe"));
  }

  private static @Nullable Failure known(Throwable cause) {
    String text;
    if (cause instanceof NoSuchFileException e) {
      text = e.getFile() + ": no such file or folder; check the path";
    } else if (cause instanceof AccessDeniedException e) {
      text = e.getFile() + ": permission denied; change its permissions or use another path";
    } else if (cause instanceof FileAlreadyExistsException e) {
      text = e.getFile() + " exists already; choose another name";
    } else if (cause instanceof NotDirectoryException e) {
      text = e.getFile() + " is not a folder; name a folder";
    } else if (cause instanceof InvalidPathException e) {
      text = e.getInput() + " is not a usable path: " + e.getReason();
    } else if (cause instanceof ServiceConfigurationError
        || cause instanceof UnsupportedClassVersionError) {
      text = "a plugin did not load: " + cause.getMessage() + "; rebuild it for this version";
    } else {
      return null;
    }
    return new Failure(BAD_INPUT, text);
  }

  private static boolean isDefect(Throwable cause) {
    return cause instanceof Error
        || cause instanceof NullPointerException
        || cause instanceof IndexOutOfBoundsException
        || cause instanceof ClassCastException
        || cause instanceof NegativeArraySizeException;
  }

  private static boolean onlyWraps(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause != null
        && (thrown.getMessage() == null || cause.toString().equals(thrown.getMessage()));
  }

  private static List<Throwable> chain(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable t = thrown; t != null && chain.size() < MAX_CAUSES; t = t.getCause()) {
      chain.add(t);
    }
    return chain;
  }
}
