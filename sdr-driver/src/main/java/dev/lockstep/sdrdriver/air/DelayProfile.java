package dev.lockstep.sdrdriver.air;

/**
 * The paths from a transmitter to the receiver. The TDL profiles are the tapped delay lines of 3GPP
 * TR 38.901, section 7.7.2, as NVIDIA's Sionna tabulates them. They are models, not measurements.
 */
public enum DelayProfile {
  /** One path, and no echo. */
  NONE(false, new double[0], new double[0]),
  /** 23 echoes and no line of sight. */
  TDL_A(
      false,
      new double[] {
        0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242,
        2.1718, 2.4942, 2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586
      },
      new double[] {
        -13.4, 0, -2.2, -4, -6, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8,
        -11.3, -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7
      }),
  /** 24 echoes and no line of sight, with the strong ones closer together. */
  TDL_C(
      false,
      new double[] {
        0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336,
        1.2285, 1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427,
        8.6523
      },
      new double[] {
        -4.4, -1.2, -3.5, -5.2, -2.5, 0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7,
        -13.2, -13.9, -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8
      }),
  /** A line of sight, which carries nine tenths of the power, and 13 echoes. */
  TDL_D(
      true,
      new double[] {
        0, 0, 0.035, 0.612, 1.363, 1.405, 1.804, 2.596, 1.775, 4.042, 7.937, 9.424, 9.708, 12.525
      },
      new double[] {
        -0.2, -13.5, -18.8, -21, -22.8, -17.9, -20.1, -21.9, -22.9, -27.8, -23.6, -24.8, -30, -27.7
      });

  private final boolean lineOfSight;

  @SuppressWarnings("ImmutableEnumChecker") // Never written, and never handed out.
  private final double[] delays;

  @SuppressWarnings("ImmutableEnumChecker")
  private final double[] powersDb;

  DelayProfile(boolean lineOfSight, double[] delays, double[] powersDb) {
    this.lineOfSight = lineOfSight;
    this.delays = delays;
    this.powersDb = powersDb;
  }

  int paths() {
    return delays.length;
  }

  /** Tells whether a path is the line of sight, which does not fade. */
  boolean isDirect(int path) {
    return lineOfSight && path == 0;
  }

  /** Returns a path's delay over the RMS delay spread. The last path is the latest. */
  double delay(int path) {
    return delays[path];
  }

  /** Returns a path's share of the mean power. */
  double share(int path) {
    double total = 0;
    for (double db : powersDb) {
      total += StrictMath.pow(10, db / 10);
    }
    return StrictMath.pow(10, powersDb[path] / 10) / total;
  }
}
