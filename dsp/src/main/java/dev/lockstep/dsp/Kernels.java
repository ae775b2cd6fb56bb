package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/**
 * Which form of the inner loops runs, and their warm-up. The Vector API form runs when the JVM has
 * {@code --add-modules=jdk.incubator.vector} and the processor has AVX2 or NEON; {@code
 * -Dlockstep.vector=false} turns it off. Both forms give the same bits.
 */
public final class Kernels {
  private static final int LONGEST = 3 * Simd.PAD + 3;
  private static final int PLAIN_ROUNDS = 400;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static boolean warm;

  private Kernels() {}

  /** Returns whether the kernels use the Vector API. */
  public static boolean vectorized() {
    return Simd.ENABLED;
  }

  /**
   * Runs every kernel until it is compiled, which takes a second or two, and at most ten. Vector
   * code is a hundred times slower until then, so call this before a radio starts. A second call
   * returns at once.
   */
  public static synchronized void warmUp() {
    if (warm) {
      return;
    }
    long begin = System.nanoTime();
    List<IntConsumer> cold = exercises();
    for (int round = 0; !cold.isEmpty() && System.nanoTime() - begin < PATIENCE_NANOS; round++) {
      boolean enough = Simd.ENABLED || round >= PLAIN_ROUNDS;
      cold.removeIf(exercise -> !allocates(exercise) && enough);
    }
    warm = true;
  }

  /**
   * Runs an exercise at every short length, so that the compiler sees each branch taken. Vectors
   * are objects until their kernel is compiled, so an end to allocation shows that it is.
   */
  static boolean allocates(IntConsumer exercise) {
    long before = allocatedBytes();
    for (int count = 1; count <= LONGEST; count++) {
      exercise.accept(count);
    }
    return allocatedBytes() != before;
  }

  private static long allocatedBytes() {
    return Counter.THREADS instanceof com.sun.management.ThreadMXBean threads
        ? threads.getCurrentThreadAllocatedBytes()
        : 0;
  }

  /** Returns calls that between them reach every kernel. Each takes a number of samples. */
  static List<IntConsumer> exercises() {
    IqBuffer x = new IqBuffer(4 * LONGEST);
    IqBuffer y = new IqBuffer(4 * LONGEST);
    IqBuffer quiet = new IqBuffer(LONGEST);
    byte[] bytes = new byte[8 * LONGEST];
    float[] taps = new float[2 * Convolution.GROUP + 1];
    Decimator lanes = new LaneFilter(new float[Convolution.GROUP * Simd.PAD + 3], 2, LONGEST);
    float[] wide = new float[lanes.capacity()];
    FractionalDelay delay = new FractionalDelay(0.5);
    Oscillator oscillator = new Oscillator(0.01);
    GaussianNoise noise = new GaussianNoise(1, 1);
    noise.render(0, x, 0, x.length());
    List<IntConsumer> all = new ArrayList<>();
    all.add(count -> oscillator.rotate(x, 0, y, 0, count));
    all.add(count -> Convolution.slide(taps, x.i(), 0, y.i(), 0, count));
    all.add(count -> delay.apply(x, FractionalDelay.BEFORE, y, 0, count));
    all.add(count -> Convolution.split(x.i(), 0, y.i(), y.q(), count));
    all.add(count -> lanes.apply(wide, 0, y.i(), 0, count));
    all.add(count -> noise.render(0, y, 0, count));
    all.add(count -> Samples.energy(x, 0, 2 * count));
    all.add(count -> Samples.scale(x, 0, 0.6, 0.8, y, 0, count));
    all.add(count -> Samples.scale(x.i(), 0, 0.5, y.i(), 0, count));
    all.add(count -> Samples.addScaled(x, 0, 0.6, 0.8, y, 0, count));
    all.add(count -> Samples.add(x, 0, x, 1, y, 0, count));
    all.add(count -> Samples.multiply(x, 0, x, 1, y, 0, count));
    all.add(count -> Samples.multiply(x.i(), 0, x.q(), 1, y.i(), 0, count));
    all.add(count -> Samples.magnitude(x, 0, y.i(), 0, count));
    all.add(count -> Samples.angle(x, 0, y.i(), 0, count));
    Trellis trellis = new Trellis();
    int[] rows = new int[2 * Trellis.WIDTH];
    all.add(count -> trellis.step(rows, rows, 0));
    for (SampleFormat format : SampleFormat.values()) {
      all.add(
          count -> {
            format.encode(x, 0, bytes, 0, count);
            format.encode(quiet, 0, bytes, 0, count);
            format.decode(bytes, 0, y, 0, count);
          });
    }
    return all;
  }

  /** Loaded on first use, because the management classes are slow to start. */
  private static final class Counter {
    static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  }
}
