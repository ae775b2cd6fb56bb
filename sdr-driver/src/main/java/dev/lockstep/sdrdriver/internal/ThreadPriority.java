package dev.lockstep.sdrdriver.internal;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Puts the threads that serve radios ahead of the others, which Java's own priorities do not. It
 * works on Linux only, and where it fails the run goes on with more risk of a shortfall.
 *
 * <p>A thread is put ahead in two ways. It asks for short time slices, with which, from Linux 6.12
 * on, it takes a core as soon as it wakes. And if the user is allowed to, it lowers its niceness.
 */
public final class ThreadPriority {
  private static final int PRIO_PROCESS = 0;
  private static final int CALLER = 0;

  /**
   * Five steps of niceness triple a thread's share of a busy core. A driver comes first, because a
   * stream slips if it is late, where a late feeder only leaves a gap.
   */
  private static final int DRIVER = -10;

  private static final int FEEDER = -5;
  private static final int COMPILER = 5;

  /** The number of {@code sched_setattr}, which older C libraries do not wrap. */
  private static final Map<String, Long> SET_ATTRIBUTES = Map.of("x86-64", 314L, "aarch64", 274L);

  /** The size of its argument, and where the flags, the niceness and the time slice lie in that. */
  private static final int ATTRIBUTE_BYTES = 48;

  private static final int FLAGS_AT = 8;
  private static final int NICENESS_AT = 16;
  private static final int SLICE_AT = 24;
  private static final long KEEP_POLICY = 8;

  /** The shortest time slice that Linux grants. */
  private static final long SLICE_NANOS = 100_000;

  private static final long USUAL_SLICE = 0;

  private ThreadPriority() {}

  /** Puts the calling thread, which feeds radios, ahead for good. */
  public static void raise() {
    if (Platform.isLinux()) {
      set(CALLER, niceness(CALLER) + FEEDER, SLICE_NANOS);
    }
  }

  /**
   * Makes a call into a radio's driver, so that the threads which it starts are ahead of all
   * others.
   */
  public static <T> T startingDriver(Supplier<T> call) {
    if (!Platform.isLinux()) {
      return call.get();
    }
    int usual = niceness(CALLER);
    set(CALLER, usual + DRIVER, SLICE_NANOS);
    try {
      return call.get();
    } finally {
      set(CALLER, usual, USUAL_SLICE);
    }
  }

  /**
   * Lowers the JVM's optimising compiler for good: it works for seconds after the radios have
   * started, and on two cores its fair share makes them run dry. The collector, which stops them
   * all, goes ahead.
   */
  public static void orderJvmThreads() {
    String[] threads = Platform.isLinux() ? new File("/proc/self/task").list() : null;
    for (String thread : threads == null ? new String[0] : threads) {
      String name = nameOf(thread);
      if (name.startsWith("C2 Compiler")) {
        set(Integer.parseInt(thread), niceness(CALLER) + COMPILER, USUAL_SLICE);
      } else if (name.startsWith("VM Thread")) {
        set(Integer.parseInt(thread), niceness(CALLER) + DRIVER, SLICE_NANOS);
      }
    }
  }

  private static String nameOf(String thread) {
    try {
      return Files.readString(Path.of("/proc/self/task", thread, "comm"));
    } catch (IOException ended) {
      return "";
    }
  }

  private static int niceness(int thread) {
    return call("getpriority", PRIO_PROCESS, thread);
  }

  /** Sets each in a call of its own, since only the niceness may be refused. */
  private static void set(int thread, int niceness, long sliceNanos) {
    call("setpriority", PRIO_PROCESS, thread, niceness);
    Long number = SET_ATTRIBUTES.get(Platform.ARCH);
    if (number != null) {
      ByteBuffer attributes = ByteBuffer.allocate(ATTRIBUTE_BYTES).order(ByteOrder.nativeOrder());
      attributes
          .putInt(0, ATTRIBUTE_BYTES)
          .putLong(FLAGS_AT, KEEP_POLICY)
          .putLong(SLICE_AT, sliceNanos);
      attributes.putInt(NICENESS_AT, niceness(thread));
      call("syscall", number, (long) thread, attributes.array(), 0L);
    }
  }

  private static int call(String function, Object... arguments) {
    return NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
        .getFunction(function)
        .invokeInt(arguments);
  }
}
