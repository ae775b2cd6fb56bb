package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --require-gain}, as a mixin. */
final class RequireGainOption {
  @Option(
      names = "--require-gain",
      paramLabel = "G",
      description = "Exit with 1 unless the gain is known to be at least G, from 0 to 1.")
  private @Nullable String text;

  /**
   * Returns the least gain, if one is required. Call it early, so that a bad value costs no run.
   */
  OptionalDouble least() {
    if (text == null) {
      return OptionalDouble.empty();
    }
    double gain;
    try {
      gain = Quantity.SHARE.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException("--require-gain: " + e.getMessage(), e);
    }
    if (!(gain >= 0 && gain <= 1)) {
      throw new BadInputException(
          "--require-gain is " + text + "; give a gain from 0 to 1, such as 0.9");
    }
    return OptionalDouble.of(gain);
  }

  /** Fails the command if a gain is required and this one is lower, or is NaN for that reason. */
  void check(double gain, @Nullable String whyUnknown) {
    OptionalDouble least = least();
    if (least.isPresent() && !(gain >= least.getAsDouble())) {
      String found = Double.isNaN(gain) ? "unknown, as " + whyUnknown : Text.fixed(gain, 3);
      throw new IllegalStateException(
          "the gain is " + found + ", and --require-gain asks for " + text);
    }
  }
}
