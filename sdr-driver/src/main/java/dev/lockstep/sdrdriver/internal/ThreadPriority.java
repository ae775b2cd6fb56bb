package dev.lockstep.sdrdriver.internal;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Puts the threads that feed radios ahead of the others, which Java's own priorities do not. It
 * works on Linux only, and where it fails the run goes on with more risk of a shortfall.
 */
public final class ThreadPriority {
  private static final int PRIO_PROCESS = 0;

  /** Ten steps of niceness change a thread's share of a busy core about tenfold. */
  private static final int STEPS = 10;

  private ThreadPriority() {}

  /** Raises the calling thread, if the user is allowed to. */
  public static void raise() {
    setNiceness(0, -STEPS);
  }

  /**
   * Lowers the JVM's optimising compiler for good. It works for seconds after the radios have
   * started, and on two cores its fair share makes them run dry.
   */
  public static void lowerCompiler() {
    try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
      threads
          .filter(ThreadPriority::isCompiler)
          .forEach(thread -> setNiceness(Integer.parseInt(thread.getFileName().toString()), STEPS));
    } catch (IOException | UncheckedIOException ignored) {
      // This system does not list its threads.
    }
  }

  private static boolean isCompiler(Path thread) {
    try {
      return Files.readString(thread.resolve("comm")).startsWith("C2 Compiler");
    } catch (IOException ended) {
      return false;
    }
  }

  private static void setNiceness(int thread, int niceness) {
    if (Platform.isLinux()) {
      NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
          .getFunction("setpriority")
          .invokeInt(new Object[] {PRIO_PROCESS, thread, niceness});
    }
  }
}
