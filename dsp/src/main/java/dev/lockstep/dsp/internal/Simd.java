package dev.lockstep.dsp.internal;

import java.nio.ByteOrder;
import java.util.List;
import jdk.incubator.vector.VectorShape;

/**
 * Whether the Vector API can be used. {@link FormSwitch} decides when it is.
 *
 * <p>A kernel hands its whole vectors to a {@code Vector…} class, which returns how many samples it
 * did, and finishes in its plain loop. Both forms do the same operations in the same order, with no
 * lane reduction of floats, so they agree to the bit on every processor, compiled or not. A vector
 * never crosses a method boundary: it would be boxed unless the call is inlined.
 */
public final class Simd {
  /** A multiple of every vector width, in floats. Scratch arrays padded to it need no tail loop. */
  public static final int PAD = 16;

  /**
   * The first index of a float array that starts a cache line, if the array's header does, as under
   * {@code -XX:ObjectAlignmentInBytes=64}.
   */
  public static final int ALIGNED = 12;

  private Simd() {}

  /** Rounds up to a multiple of {@link #PAD}. */
  public static int padded(int count) {
    return (count + PAD - 1) & -PAD;
  }

  /** Returns whether this JVM can run the vector forms. The first call loads the Vector API. */
  public static boolean available() {
    return Availability.FOUND;
  }

  /** Initializes the Vector API's largest classes. The API must be available. */
  static void initialize() {
    for (String name : List.of("VectorOperators", "FloatVector", "IntVector", "LongVector")) {
      found(name, true);
    }
  }

  private static boolean usable() {
    // Only the optimizing compiler turns the Vector API into instructions.
    String mode = System.getProperty("java.vm.info", "");
    return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN
        && mode.startsWith("mixed mode")
        && !mode.contains("emulated-client")
        && !"false".equals(System.getProperty("lockstep.vector"))
        && present()
        && Width.enough();
  }

  /** Asks the class loader, because the module may be in a layer other than the boot layer. */
  private static boolean present() {
    FormSwitch.host().loadVectorModule();
    return found("FloatVector", false);
  }

  private static boolean found(String name, boolean initialize) {
    try {
      Class.forName("jdk.incubator.vector." + name, initialize, Simd.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  private static final class Availability {
    static final boolean FOUND = usable();
  }

  /** Apart, so that it is loaded only where the Vector API is present. */
  private static final class Width {
    /** On x86, 128 bits means a processor before AVX2, which lacks some conversions. */
    static boolean enough() {
      int needed = "aarch64".equals(System.getProperty("os.arch")) ? 128 : 256;
      return VectorShape.preferredShape().vectorBitSize() >= needed
          || Boolean.getBoolean("lockstep.vector");
    }
  }
}
