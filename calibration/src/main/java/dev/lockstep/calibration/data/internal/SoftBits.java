package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;

import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;

/** Turns a packet's symbols into soft bits, and trusts those under a burst of interference less. */
final class SoftBits {
  private static final int GROUP = 47;
  private static final int GROUPS = PacketCode.BODY_SYMBOLS / GROUP;

  private static final int POLLED = 30;

  /** The soft bit of a clean symbol, which leaves room for four times that in a byte. */
  private static final float NOMINAL = 32;

  /** In steady noise, a group's error stays below this many times the median. */
  private static final float USUAL_SPREAD = 1.6f;

  private final float[] levels = new float[GROUPS];
  private final float[] powers = new float[GROUPS];
  private final float[] errors = new float[GROUPS];
  private final float[] scratch = new float[POLLED];
  private final byte[] received = new byte[PacketCode.CODED_BITS];

  /** Returns the median of 30 evenly spread values, using {@code scratch} for that many. */
  static float median(float[] values, float[] scratch) {
    for (int n = 0; n < POLLED; n++) {
      scratch[n] = values[(2 * n + 1) * values.length / (2 * POLLED)];
    }
    Arrays.sort(scratch, 0, POLLED);
    return scratch[POLLED / 2];
  }

  /** Writes the soft bits in the order of the code. */
  void extract(IqBuffer symbols, byte[] soft) {
    float[] i = symbols.i();
    float[] q = symbols.q();
    for (int group = 0, at = PREAMBLE_SYMBOLS; at < SYMBOLS; group++, at += GROUP) {
      float level = 0;
      float power = 0;
      for (int k = at; k < at + GROUP; k++) {
        level += Math.abs(i[k]) + Math.abs(q[k]);
        power += i[k] * i[k] + q[k] * q[k];
      }
      levels[group] = level / (2 * GROUP);
      powers[group] = power / (2 * GROUP);
    }
    float level = median(levels, scratch);
    for (int group = 0; group < GROUPS; group++) {
      errors[group] = powers[group] - 2 * level * levels[group] + level * level;
    }
    float usual = USUAL_SPREAD * median(errors, scratch) + 0.01f * level * level;
    for (int group = 0; group < GROUPS; group++) {
      // The distance to the nearest symbol understates strong noise, hence the power of 1.5.
      float trust = usual / Math.max(usual, errors[group]);
      float scale = NOMINAL / level * trust * (float) Math.sqrt(trust);
      for (int k = group * GROUP; k < (group + 1) * GROUP; k++) {
        received[2 * k] = quantise(i[PREAMBLE_SYMBOLS + k] * scale);
        received[2 * k + 1] = quantise(q[PREAMBLE_SYMBOLS + k] * scale);
      }
    }
    PacketCode.deinterleave(received, soft);
  }

  private static byte quantise(float value) {
    return (byte) Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, (int) value));
  }
}
