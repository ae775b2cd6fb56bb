package dev.lockstep.dsp.internal;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Chooses the form of one kernel. Vector code is a hundred times slower than plain code until it is
 * compiled, and a short job ends before that pays. So a kernel starts plain and counts its work.
 * Once that is enough, its vector form is exercised on scratch arrays until it is compiled, and
 * only then takes over. Both forms give the same bits, so the moment does not matter.
 *
 * <p>The fields are read and written without locks: a lost update only moves that moment.
 */
public final class FormSwitch {
  /** Plain work that shows a kernel to be in real use: about a fifth of the cost of compiling. */
  private static final long WORTH_NANOS = 10_000_000;

  /** The lengths of one round of exercise: no vector, one, and several with and without a tail. */
  private static final int[] LENGTHS = {3, Simd.PAD, 3 * Simd.PAD + 3, 12 * Simd.PAD};

  /** The longest length that an exercise is given. */
  public static final int LONGEST = LENGTHS[LENGTHS.length - 1];

  /** Ten times the rounds after which the JVM, at its default settings, asks for compiling. */
  private static final int MOST_ROUNDS = 20_000;

  /** A short kernel is through its rounds before a busy compiler is, so it then waits up to 2 s. */
  private static final int MOST_PAUSES = 200;

  private static final long PAUSE_NANOS = 10_000_000;

  /** Without a host, the thread that finds a kernel worth compiling waits for it. */
  private static final KernelHost NO_HOST =
      new KernelHost() {
        @Override
        public void loadVectorModule() {}

        @Override
        public void compile(Runnable task) {
          task.run();
        }
      };

  private static final List<FormSwitch> ALL = new CopyOnWriteArrayList<>();

  private static volatile KernelHost host = NO_HOST;

  private final IntConsumer exercise;
  private long allowance;
  private long itemsLeft;
  private boolean vector;

  private FormSwitch(double plainNanos, IntConsumer exercise) {
    this.exercise = exercise;
    allowance = (long) (WORTH_NANOS / plainNanos);
    itemsLeft = allowance;
  }

  /**
   * Makes a switch that is set to the plain form.
   *
   * @param plainNanos roughly what the plain form takes for an item, on a 3 GHz core
   * @param exercise runs every branch of the vector form on a given number of items. Only one
   *     exercise runs at a time, so all may share their arrays.
   */
  public static FormSwitch of(double plainNanos, IntConsumer exercise) {
    FormSwitch form = new FormSwitch(plainNanos, exercise);
    ALL.add(form);
    return form;
  }

  /** Loads what the first compilation needs, which takes longer than that compilation. */
  public static void preload() {
    if (Simd.available()) {
      Allocation.bytes();
      Simd.initialize();
    }
  }

  /** Runs every vector form so far made, once, so that all their classes are loaded. */
  public static synchronized void exerciseAll() {
    if (Simd.available()) {
      ALL.forEach(FormSwitch::allocates);
    }
  }

  /** Sets the host. Call it before any kernel runs. */
  public static void host(KernelHost value) {
    host = value;
  }

  static KernelHost host() {
    return host;
  }

  /** Returns whether a host compiles the kernels, so that no caller of a kernel waits for that. */
  public static boolean hosted() {
    return !NO_HOST.equals(host);
  }

  /** Returns whether the vector form should do the next {@code count} items. */
  public boolean takesVectors(int count) {
    if (!vector) {
      itemsLeft -= count;
      if (itemsLeft < 0) {
        request();
      }
    }
    return vector;
  }

  /** Sets the form, whether or not it is compiled. */
  public void set(boolean vectorForm) {
    vector = vectorForm && Simd.available();
    itemsLeft = allowance;
  }

  /**
   * Exercises the vector form until it is compiled, and switches to it. If the compiler is too busy
   * or cannot do it, the kernel stays plain and tries again after four times as much work.
   *
   * @return whether the kernel has its vector form now
   */
  public boolean compile() {
    if (!vector && Simd.available()) {
      synchronized (FormSwitch.class) {
        for (int round = 0; round < MOST_ROUNDS + MOST_PAUSES && !vector; round++) {
          if (round >= MOST_ROUNDS) {
            LockSupport.parkNanos(PAUSE_NANOS);
          }
          vector = !allocates();
        }
        allowance = Math.min(4 * allowance, Long.MAX_VALUE / 4);
        itemsLeft = allowance;
      }
    }
    return vector;
  }

  private void request() {
    itemsLeft = Long.MAX_VALUE;
    host.compile(this::compile);
  }

  /** Vectors are objects until their kernel is compiled, so an end to allocation shows that. */
  private boolean allocates() {
    long before = Allocation.bytes();
    for (int length : LENGTHS) {
      exercise.accept(length);
    }
    return Allocation.bytes() != before;
  }

  /** Loaded on first use, because the management classes are slow to start. */
  private static final class Allocation {
    static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    static long bytes() {
      return THREADS instanceof com.sun.management.ThreadMXBean threads
          ? threads.getCurrentThreadAllocatedBytes()
          : 0;
    }
  }
}
