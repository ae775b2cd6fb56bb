package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Which radio is meant: {@code sim}, {@code hackrf:SERIAL} or {@code soapy:driver=…}. {@code
 * toString} gives the text back. Nothing here loads a library or touches a board.
 */
public sealed interface RadioAddress {
  /** A radio on the simulated air. */
  record Simulated() implements RadioAddress {
    @Override
    public String toString() {
      return "sim";
    }
  }

  /**
   * A HackRF board.
   *
   * @param serial the last digits of its serial number, or empty for the only board plugged in
   */
  record HackRf(String serial) implements RadioAddress {
    /** Checks the digits and puts them in lower case. */
    public HackRf {
      serial = serial.strip().toLowerCase(Locale.ROOT);
      if (!serial.matches("[0-9a-f]{0,32}")) {
        throw new BadInputException(
            "'"
                + serial
                + "' is not a HackRF serial; give up to 32 hex digits, as 'lockstep devices' lists them");
      }
    }

    @Override
    public String toString() {
      return serial.isEmpty() ? "hackrf" : "hackrf:" + serial;
    }
  }

  /**
   * A SoapySDR device.
   *
   * @param arguments SoapySDR's {@code key=value} pairs, with commas between them. One must be
   *     {@code driver}: without it SoapySDR probes with every driver, some of them over the network
   */
  record Soapy(String arguments) implements RadioAddress {
    /** Checks that a driver is named, and drops the spaces round keys and values. */
    public Soapy {
      arguments =
          Arrays.stream(arguments.split(",", -1))
              .map(
                  pair ->
                      Arrays.stream(pair.split("=", 2))
                          .map(String::strip)
                          .collect(Collectors.joining("=")))
              .collect(Collectors.joining(","));
      if (Arrays.stream(arguments.split(",", -1)).noneMatch(pair -> pair.matches("driver=.+"))) {
        throw new BadInputException(
            "'soapy:"
                + arguments
                + "' names no driver; write it as soapy:driver=NAME, such as soapy:driver=lime");
      }
    }

    @Override
    public String toString() {
      return "soapy:" + arguments;
    }
  }

  /** Reads an address as users write it, or throws {@link BadInputException}. */
  static RadioAddress parse(String text) {
    String[] parts = text.strip().split(":", 2);
    String kind = parts[0].strip().toLowerCase(Locale.ROOT);
    String rest = parts.length == 2 ? parts[1] : "";
    if (kind.equals("sim") && parts.length == 1) {
      return new Simulated();
    }
    return switch (kind) {
      case "hackrf" -> new HackRf(rest);
      case "soapy" -> new Soapy(rest);
      default ->
          throw new BadInputException(
              "'" + text + "' is not a radio; write sim, hackrf:SERIAL or soapy:driver=NAME");
    };
  }

  /** Returns whether this is hardware, which transmits only with permission. */
  default boolean isReal() {
    return !(this instanceof Simulated);
  }

  /**
   * Throws {@link BadInputException} if this kind of radio cannot take the settings. A SoapySDR
   * device's own ranges are checked later, when its stream is made and before it starts.
   */
  default void check(RadioSettings settings) {
    new SettingsValidator(this, settings.toBuilder().autoGain(false).build()).check();
  }
}
