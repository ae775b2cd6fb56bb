package dev.lockstep.dsp;

/** Checks of arguments, worded for the user who typed them. */
final class Preconditions {
  private Preconditions() {}

  static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(name + " must be a finite number, not " + value);
    }
    return value;
  }

  static double within(String name, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      throw new IllegalArgumentException(
          name + " must be from " + text(low) + " to " + text(high) + ", not " + text(value));
    }
    return value;
  }

  static int within(String name, int value, int low, int high) {
    return (int) within(name, (double) value, low, high);
  }

  private static String text(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
