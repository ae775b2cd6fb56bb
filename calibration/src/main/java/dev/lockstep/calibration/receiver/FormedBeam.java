package dev.lockstep.calibration.receiver;

/** Tells when the beam has formed: when the gain is high, or is fair and has stopped rising. */
final class FormedBeam {
  private static final double HIGH_GAIN = 0.97;
  private static final double FAIR_GAIN = 0.8;
  private static final double RISE = 0.01;

  private final long windowSlots;
  private final long patienceSlots;
  private long slots;
  private long measured;
  private double squares;
  private double lastGain = Double.NaN;

  /** Judges the mean gain of each window, and stops waiting after {@code patienceSlots}. */
  FormedBeam(long windowSlots, long patienceSlots) {
    this.windowSlots = windowSlots;
    this.patienceSlots = patienceSlots;
  }

  /** Takes a steered slot's squared gain, or NaN, and returns whether the waiting is over. */
  boolean add(double squaredGain) {
    if (Double.isFinite(squaredGain)) {
      squares += squaredGain;
      measured++;
    }
    if (++slots % windowSlots != 0) {
      return isOverdue();
    }
    double gain = Math.sqrt(squares / measured);
    boolean formed = gain >= HIGH_GAIN || (gain >= FAIR_GAIN && gain - lastGain < RISE);
    lastGain = gain;
    squares = 0;
    measured = 0;
    return formed || isOverdue();
  }

  boolean isOverdue() {
    return slots >= patienceSlots;
  }
}
