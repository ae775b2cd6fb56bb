package dev.lockstep.calibration.receiver;

/**
 * What the pilots say that a perfect beam would be. Levels are received amplitudes over the
 * amplitude that one transmitter sends.
 *
 * @param inBeam how many transmitters are in step now
 * @param inBeamSum the sum of their levels
 * @param inBeamSquares the sum of their squared levels
 * @param known how many have ever been heard
 * @param knownSum the sum of their levels, each as it was last heard. This is the ideal, so a
 *     transmitter that is lost counts against the gain
 * @param knownSquares the sum of those levels squared
 * @param strongest the largest of those levels
 * @param backgroundPower the received power with no signal: noise, DC and carrier leak
 */
public record BeamLevels(
    int inBeam,
    double inBeamSum,
    double inBeamSquares,
    int known,
    double knownSum,
    double knownSquares,
    double strongest,
    double backgroundPower) {
  /** The levels before any pilot has been read. */
  public static final BeamLevels NONE = new BeamLevels(0, 0, 0, 0, 0, 0, 0, 0);
}
