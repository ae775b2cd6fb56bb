package dev.lockstep.calibration.node;

/**
 * When the stages after calibration begin.
 *
 * @param firstSlot the first slot of {@link Stage#SINGLE}
 * @param singleTransmitter which transmitter sends alone in that stage
 */
public record Schedule(long firstSlot, int singleTransmitter) {
  private static final int BASELINE_SLOTS = 16;

  /** The schedule of streams that start aligned, which every node knows without being told. */
  public static final Schedule AT_ONCE = new Schedule(0, 0);

  /** Returns the first slot of {@link Stage#STEERING}. */
  public long steeringSlot() {
    return firstSlot + 2 * BASELINE_SLOTS;
  }

  /** Returns the stage that a slot belongs to. */
  public Stage stageOf(long slot) {
    if (slot < firstSlot) {
      return Stage.CALIBRATING;
    }
    if (slot < firstSlot + BASELINE_SLOTS) {
      return Stage.SINGLE;
    }
    return slot < steeringSlot() ? Stage.UNSTEERED : Stage.STEERING;
  }
}
