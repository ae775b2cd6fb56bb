package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.message.Message;

/**
 * Sets the receiver's gain during calibration, and then holds it. It first makes the beacons fit
 * the converter, and once the transmitters' levels are known it leaves room for their full beam. It
 * works in steps and from the samples alone, so a replay takes the same course.
 */
final class GainControl {
  /** A perfect beam's peaks go to this share of full scale, which leaves 3 dB for fading. */
  private static final double BEAM_PEAK = 0.7;

  private static final double NOISE_SIGMAS = 3;

  /** Beacons are brought to −20 dBFS if they are under −30 dBFS. */
  private static final double BEACON_RMS = 0.1;

  private static final double LEAST_RMS = 0.03;
  private static final double CLIPPING_STEP_DB = -12;
  private static final double MAX_STEP_DB = 24;

  /** A radio rounds its gain down, by up to 2 dB on a HackRF. */
  private static final double TOLERANCE_DB = 3;

  /** These bound the steps, since a gain at its limit does not move. */
  private static final int COARSE_STEPS = 6;

  private static final int FINE_STEPS = 4;

  private final long settleFrames;
  private long settledFrame;
  private int coarseSteps;
  private int fineSteps;
  private boolean held;

  /** Takes how many frames a change needs to reach the samples. */
  GainControl(boolean automatic, long settleFrames) {
    this.settleFrames = settleFrames;
    settledFrame = settleFrames;
    held = !automatic;
  }

  boolean isHeld() {
    return held;
  }

  /** Returns the step to take now in decibels, which is 0 as a rule. */
  double stepDb(long frame, InputLevel input, Roster roster, boolean ready) {
    if (held || frame < settledFrame) {
      if (!held) {
        roster.forgetLevels();
      }
      return 0;
    }
    double step = 0;
    if (ready) {
      BeamLevels levels = roster.levels();
      double peak =
          Message.PEAK * levels.inBeamSum()
              + NOISE_SIGMAS * Math.sqrt(levels.backgroundPower() / 2);
      step =
          input.clips()
              ? Math.min(CLIPPING_STEP_DB, decibels(BEAM_PEAK / peak))
              : decibels(BEAM_PEAK / peak);
      held = (step >= 0 && step < TOLERANCE_DB) || fineSteps++ == FINE_STEPS;
    } else if (coarseSteps < COARSE_STEPS && (input.clips() || input.rms() < LEAST_RMS)) {
      coarseSteps++;
      step = input.clips() ? CLIPPING_STEP_DB : decibels(BEACON_RMS / input.rms());
    }
    if (held || step == 0) {
      return 0;
    }
    settledFrame = frame + settleFrames;
    return Math.min(MAX_STEP_DB, step);
  }

  private static double decibels(double ratio) {
    return 20 * Math.log10(ratio);
  }
}
