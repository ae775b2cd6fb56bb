package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.ThreadPriority;
import java.util.function.Supplier;

/** The one way to a real radio. A native library is loaded only when a radio needs it. */
public final class Radios {
  /** What the user has allowed a real radio to do. */
  public enum Permission {
    /** {@link Radio#transmit} is refused. */
    RECEIVE_ONLY,
    /** The user has asked for transmission, as with {@code --transmit}. */
    TRANSMIT;

    /** Throws {@link BadInputException} if the radio is real and may not transmit. */
    public void requireTransmit(RadioAddress address) {
      if (this != TRANSMIT && address.isReal()) {
        throw new BadInputException(
            address
                + " is a real radio; check your cabling and licence, then add --transmit to let it transmit");
      }
    }
  }

  private Radios() {}

  /**
   * Opens a real radio. It is stopped when it is closed, and at the latest when the JVM shuts down.
   *
   * @throws BadInputException if the address is simulated or fits several boards
   * @throws RadioException if the library or the radio is missing, too old or in use
   */
  public static Radio open(RadioAddress address, Permission permission) {
    Supplier<Radio> opener;
    if (requireReal(address) instanceof RadioAddress.HackRf board) {
      HackRfContext context = HackRfContext.system();
      opener = () -> new HackRfRadio(context, board, permission);
    } else {
      SoapyModules modules = SoapyModules.system();
      opener = () -> new SoapyRadio(modules, (RadioAddress.Soapy) address, permission);
    }
    Radio radio = ThreadPriority.startingDriver(opener);
    if (!RadioShutdownHook.add(radio)) {
      radio.close();
      throw new RadioException(address + " was not opened, because the program is ending");
    }
    return radio;
  }

  static RadioAddress requireReal(RadioAddress address) {
    if (!address.isReal()) {
      throw new BadInputException(
          "sim exists only on an experiment's simulated air; use hackrf:SERIAL or soapy:driver=NAME");
    }
    return address;
  }
}
