package dev.lockstep.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The phrases for troubles that both a running receiver and the final verdict name. */
public final class Causes {
  /** The warning of a receiver at full scale. */
  public static final String CLIPPING =
      "the receiver is clipping; lower lna_gain or vga_gain, set its gain to auto, or add an"
          + " attenuator (more than -5 dBm can destroy a HackRF)";

  /** The warning of a receiver whose gain is too low. */
  public static final String UNDERDRIVEN =
      "the signal spans only a few steps of the receiver's converter; raise lna_gain or vga_gain, or set its gain to auto";

  /** Under three steps of an 8-bit converter, the rounding is no longer like noise. */
  public static final double UNDERDRIVEN_RMS = 3.0 / 128;

  /** Below this, one stray peak has pushed a message into an 8-bit converter's last few steps. */
  public static final double FAINT_RMS = 0.03;

  private static final int MOST_NAMES = 6;

  private Causes() {}

  /** Names some transmitters: "tx0", "tx0 and tx2", or the first few and how many more. */
  public static String list(List<Integer> indices, IntFunction<String> names) {
    List<String> shown =
        new ArrayList<>(indices.stream().limit(MOST_NAMES).map(names::apply).toList());
    if (indices.size() > shown.size()) {
      shown.add((indices.size() - shown.size()) + " more");
    }
    String last = shown.remove(shown.size() - 1);
    return shown.isEmpty() ? last : String.join(", ", shown) + " and " + last;
  }

  /** Says that some transmitters were never heard, and what to check. */
  public static String unheard(
      List<Integer> indices, IntFunction<String> names, boolean ownCrystals) {
    return list(indices, names) + " cannot be heard; " + remedyForUnheard(ownCrystals);
  }

  /** Says what to check when a transmitter is not heard. */
  public static String remedyForUnheard(boolean ownCrystals) {
    return "check antennas or cables, gains and the feedback link"
        + (ownCrystals ? ", and whether a clock error is outside the search range of ±50 ppm" : "");
  }
}
