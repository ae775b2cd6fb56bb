package dev.lockstep.flowgraph.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries warnings about text that is legal but probably not what its author meant. A command hears
 * each once, however often it reads the text. Outside a command they go to the system logger.
 */
public final class TypingWarnings implements AutoCloseable {
  private static final InheritableThreadLocal<@Nullable TypingWarnings> CURRENT =
      new InheritableThreadLocal<>();
  private static final int MAX_WARNINGS = 20;

  private final Consumer<String> listener;
  private final Set<String> told = ConcurrentHashMap.newKeySet();

  private TypingWarnings(Consumer<String> listener) {
    this.listener = listener;
  }

  /** Sends the warnings of this thread, and of those that it starts, to a listener. */
  public static TypingWarnings sendTo(Consumer<String> listener) {
    TypingWarnings warnings = new TypingWarnings(listener);
    CURRENT.set(warnings);
    return warnings;
  }

  /** Tells the user one line. */
  public static void warn(String line) {
    TypingWarnings warnings = CURRENT.get();
    if (warnings == null) {
      System.getLogger("dev.lockstep.flowgraph.settings").log(System.Logger.Level.WARNING, line);
    } else if (warnings.told.size() < MAX_WARNINGS && warnings.told.add(line)) {
      warnings.listener.accept(line);
    }
  }

  @Override
  public void close() {
    CURRENT.remove();
  }
}
