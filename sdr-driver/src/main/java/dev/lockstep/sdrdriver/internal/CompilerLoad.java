package dev.lockstep.sdrdriver.internal;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;

/**
 * Tells whether the JVM is still compiling the program. Until that is done, its threads crowd out
 * the others and the collector's pauses are several times as long, both without warning.
 */
public final class CompilerLoad {
  /** A method can take the compiler half this long, and its time shows only at its end. */
  private static final long WINDOW_MILLIS = 1000;

  /** Busy compilers take most of a core, and idle ones a hundredth. */
  private static final double BUSY_SHARE = 0.25;

  private static volatile boolean busy = true;
  private static long windowStart = -1;
  private static long compiledBefore;

  private CompilerLoad() {}

  /** Returns what the last look found, or true before there has been one. Takes no time. */
  public static boolean isBusy() {
    return busy;
  }

  /** Looks again. Call it several times a second, from any thread that can wait. */
  public static synchronized void update() {
    long now = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    if (windowStart != -1 && now - windowStart < WINDOW_MILLIS) {
      return;
    }
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long compiled =
        compiler != null && compiler.isCompilationTimeMonitoringSupported()
            ? compiler.getTotalCompilationTime()
            : 0;
    busy = windowStart == -1 || compiled - compiledBefore > BUSY_SHARE * (now - windowStart);
    windowStart = now;
    compiledBefore = compiled;
  }
}
