package dev.lockstep.sdrdriver.air;

import java.util.List;

/**
 * What really happened on the air, for reports and tests; a node must never see it. Energies are
 * running totals of |x|² at the receiver's antenna, with their echoes, and without noise, carrier
 * leak and interference.
 *
 * @param samples how far the air has advanced
 * @param sumEnergy the energy of the sum of all transmitters
 * @param channels one for each transmitter
 */
public record AirTruth(long samples, double sumEnergy, List<Channel> channels) {
  /**
   * One transmitter as the receiver hears it now.
   *
   * @param onAir whether it is started, and neither closed nor unplugged
   * @param energy its own running total
   * @param gain its amplitude gain; with echoes, the RMS of that over all fading
   * @param phaseRad the phase that the air adds to its next sample, from −π to π, apart from any
   *     echoes
   * @param delaySeconds the air's time less the time that its stream has reached, so it includes a
   *     late start, clock drift and slips
   * @param frequencyOffsetHz its carrier's error against the receiver's, apart from any difference
   *     in tuning
   */
  public record Channel(
      boolean onAir,
      double energy,
      double gain,
      double phaseRad,
      double delaySeconds,
      double frequencyOffsetHz) {}

  /** Copies the list. */
  public AirTruth {
    channels = List.copyOf(channels);
  }

  /**
   * Returns the RMS of the sum over the sum of each transmitter's RMS since an earlier truth. A
   * perfect beam gives 1; pilots, probing and every timing, frequency or phase error count against
   * it. Silence gives 0.
   */
  public double gainSince(AirTruth earlier) {
    double ideal = 0;
    for (int k = 0; k < channels.size(); k++) {
      ideal += Math.sqrt(channels.get(k).energy - earlier.channels.get(k).energy);
    }
    return ideal > 0 ? Math.min(1, Math.sqrt(sumEnergy - earlier.sumEnergy) / ideal) : 0;
  }
}
