package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;

/** The one way to a real radio. A native library is loaded only when a radio needs it. */
public final class Radios {
  /** What the user has allowed a real radio to do. */
  public enum Permission {
    /** {@link Radio#transmit} is refused. */
    RECEIVE_ONLY,
    /** The user has asked for transmission, as with {@code --transmit}. */
    TRANSMIT
  }

  private Radios() {}

  /**
   * Opens a real radio. It is stopped when it is closed, and at the latest when the JVM shuts down.
   *
   * @throws BadInputException if the address is simulated or fits several boards
   * @throws RadioException if the library or the radio is missing, too old or in use
   */
  public static Radio open(RadioAddress address, Permission permission) {
    throw new BadInputException(address + " has no driver");
  }
}
