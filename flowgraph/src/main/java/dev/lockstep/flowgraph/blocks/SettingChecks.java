package dev.lockstep.flowgraph.blocks;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.function.Supplier;

/** Checks of a block's settings. A failure is the user's to mend, so it is bad input. */
final class SettingChecks {
  private SettingChecks() {}

  static double finite(String name, double value) {
    if (!(Math.abs(value) <= Float.MAX_VALUE)) {
      throw new BadInputException(name + " is " + value + "; give a finite number");
    }
    return value;
  }

  static double positive(String name, double value) {
    if (!(finite(name, value) > 0)) {
      throw new BadInputException(name + " is " + value + "; give more than 0");
    }
    return value;
  }

  static double within(String name, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      String[] texts = {text(value), text(low), text(high)};
      throw new BadInputException(
          name + " is " + texts[0] + "; give " + texts[1] + " to " + texts[2]);
    }
    return value;
  }

  /** Returns a frequency in cycles per sample, if it is no more than {@code limit} of them. */
  static double perSample(String name, double frequencyHz, double rateHz, double limit) {
    if (!(Math.abs(finite(name, frequencyHz)) <= limit * rateHz)) {
      throw new BadInputException(
          "%s is %s, too much for a sample rate of %s; keep it within %s"
              .formatted(
                  name,
                  Quantity.FREQUENCY.format(frequencyHz),
                  Quantity.RATE.format(rateHz),
                  Quantity.FREQUENCY.format(limit * rateHz)));
    }
    return frequencyHz / rateHz;
  }

  /** Makes something of module dsp, whose refusals become bad input. */
  static <T> T made(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException refusal) {
      throw new BadInputException(String.valueOf(refusal.getMessage()), refusal);
    }
  }

  private static String text(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
