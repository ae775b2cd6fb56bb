package dev.lockstep.calibration.receiver;

import dev.lockstep.flowgraph.StreamType;

/**
 * How hard the receiver's converter was driven in the last few milliseconds.
 *
 * @param rms the RMS magnitude with DC taken out, of full scale; NaN until it has been measured
 * @param clippedShare the share of the samples that lay at full scale
 * @param eightBit whether all values were steps of an 8-bit converter
 */
public record InputLevel(double rms, double clippedShare, boolean eightBit) {
  /** The type of a stream of levels, one item a slot. */
  public static final StreamType<InputLevel[]> STREAM = StreamType.objects(InputLevel.class);

  static final InputLevel UNKNOWN = new InputLevel(Double.NaN, 0, false);

  /** Noise that only touches full scale stays below this. */
  private static final double CLIPPING_SHARE = 0.002;

  /** Returns whether more than a stray sample lay at full scale. */
  public boolean clips() {
    return clippedShare > CLIPPING_SHARE;
  }
}
