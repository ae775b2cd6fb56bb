package dev.lockstep.sdrdriver.air;

import dev.lockstep.flowgraph.BadInputException;

/**
 * Something that befalls one simulated radio.
 *
 * @param kind what happens
 * @param radio a transmitter's index, or {@link #RECEIVER}
 * @param atSeconds when, in the air's time
 */
public record Fault(Kind kind, int radio, double atSeconds) {
  /** Stands for the receiver in place of a transmitter's index. */
  public static final int RECEIVER = -1;

  /** What can happen to a radio. */
  public enum Kind {
    /** Its carrier phase jumps by 2.5 rad. */
    JUMP,
    /**
     * Its stream slips by 2.932 ms and counts a shortfall: a transmitter sends all later samples
     * late, as after an underrun, and a receiver loses samples, as in an overrun.
     */
    SLIP,
    /** It is pulled out: it falls silent and its stream throws. It can be opened again. */
    UNPLUG
  }

  /** Checks the radio and the time. */
  public Fault {
    if (radio < RECEIVER) {
      throw new BadInputException("a fault names transmitter " + radio + "; they count from 0");
    }
    if (!(atSeconds >= 0 && Double.isFinite(atSeconds))) {
      throw new BadInputException("a fault is set for " + atSeconds + " s; use 0 s or later");
    }
  }
}
