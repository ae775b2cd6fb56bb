package dev.lockstep.calibration.message;

/** The power over time of a repeating signal, as the running sum of its energy in equal cells. */
final class Envelope {
  /** A cell below this share of the mean power counts as silent. */
  private static final double SILENCE = 0.25;

  private final double[] energyBefore;
  private final double periodCells;
  private final double cellsPerSample;

  /**
   * Takes the mean power of each cell. The period may end inside the last one.
   *
   * @param cellsPerSample converts the sample indices of {@link #meanPower} to cells
   */
  Envelope(float[] cellPowers, double periodCells, double cellsPerSample) {
    this.periodCells = periodCells;
    this.cellsPerSample = cellsPerSample;
    energyBefore = new double[cellPowers.length + 1];
    for (int cell = 0; cell < cellPowers.length; cell++) {
      energyBefore[cell + 1] = energyBefore[cell] + cellPowers[cell];
    }
  }

  double meanPower(long start, long count) {
    double from = (double) start * cellsPerSample;
    from -= Math.floor(from / periodCells) * periodCells;
    double cells = (double) count * cellsPerSample;
    double periods = Math.floor((from + cells) / periodCells);
    double to = from + cells - periods * periodCells;
    return Math.max(0, periods * energyTo(periodCells) + energyTo(to) - energyTo(from)) / cells;
  }

  /** Returns the mean power of the cells that are not silent. */
  double activePower() {
    int cells = energyBefore.length - 1;
    double threshold = SILENCE * energyBefore[cells] / cells;
    double sum = 0;
    int active = 0;
    for (int cell = 0; cell < cells; cell++) {
      double power = energyBefore[cell + 1] - energyBefore[cell];
      if (power >= threshold) {
        sum += power;
        active++;
      }
    }
    return sum / active;
  }

  private double energyTo(double position) {
    int cell = Math.max(0, Math.min((int) position, energyBefore.length - 2));
    return energyBefore[cell] + (position - cell) * (energyBefore[cell + 1] - energyBefore[cell]);
  }
}
