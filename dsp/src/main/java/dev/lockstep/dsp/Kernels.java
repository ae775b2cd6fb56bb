package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.FormSwitch;
import dev.lockstep.dsp.internal.Simd;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Which form of the inner loops runs, and their warm-up. Each starts in plain Java, and changes to
 * the Vector API once it has had enough work to be worth compiling. That needs a JVM with {@code
 * --add-modules=jdk.incubator.vector} and a processor with AVX2 or NEON; {@code
 * -Dlockstep.vector=false} turns it off. Both forms give the same bits.
 */
public final class Kernels {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int FUSED_CALLS = 20;
  private static final long FUSED_NANOS = 400;

  private static boolean warm;

  private Kernels() {}

  /** Returns whether the kernels can use the Vector API. */
  public static boolean vectorized() {
    return Simd.available();
  }

  /**
   * Compiles the vector forms now, which takes some seconds and is given up after ten. Otherwise
   * each is compiled in the middle of a stream, which pauses it, so call this before a radio
   * starts. A second call returns at once.
   */
  public static synchronized void warmUp() {
    if (warm || !Simd.available()) {
      return;
    }
    long begin = System.nanoTime();
    List<Kernel> cold =
        new ArrayList<>(FormSwitch.hosted() ? streaming() : List.of(Kernel.values()));
    while (!cold.isEmpty() && System.nanoTime() - begin < PATIENCE_NANOS) {
      cold.removeIf(
          kernel -> System.nanoTime() - begin < PATIENCE_NANOS && kernel.form().compile());
    }
    warm = true;
  }

  /**
   * Returns whether {@link Math#fma} is an instruction here, which no API tells. It takes some
   * nanoseconds if so, even uncompiled, and microseconds if not. A wrong answer changes no result.
   */
  static boolean fusesQuickly() {
    float x = 0.1f;
    for (int trial = 0; trial < 5; trial++) {
      long begin = System.nanoTime();
      for (int n = 0; n < FUSED_CALLS; n++) {
        x = Math.fma(x, 0.7f, 0.1f);
      }
      if (x > 0 && System.nanoTime() - begin < FUSED_CALLS * FUSED_NANOS) {
        return true;
      }
    }
    return false;
  }

  /**
   * The kernels that every sample of a radio meets, after those of the pilots, which are needed
   * first. A host compiles the rest with no pause.
   */
  private static List<Kernel> streaming() {
    return List.of(
        Kernel.RADIX_4,
        Kernel.MULTIPLY,
        Kernel.ENCODE_8,
        Kernel.ROTATE,
        Kernel.DECODE_8,
        Kernel.GROUP,
        Kernel.SCALE,
        Kernel.INTERPOLATE_CUBIC,
        Kernel.PHASES);
  }
}
