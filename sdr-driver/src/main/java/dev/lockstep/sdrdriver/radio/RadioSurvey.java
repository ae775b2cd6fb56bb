package dev.lockstep.sdrdriver.radio;

import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/**
 * What one library finds. Looking starts no stream, and changes no setting but a HackRF Pro's
 * choice of clock connector.
 *
 * @param library the library's name
 * @param version its release, or null if it cannot be used
 * @param radios what it found
 * @param problem why it found nothing, with the remedy, or null
 */
public record RadioSurvey(
    String library, @Nullable String version, List<Found> radios, @Nullable String problem) {
  /**
   * One radio.
   *
   * @param address what to write in an experiment
   * @param description its model and the like, or empty if it cannot be opened
   * @param problem why it cannot be used, with the remedy, or null
   */
  public record Found(RadioAddress address, String description, @Nullable String problem) {}

  /** Copies the list. */
  public RadioSurvey {
    radios = List.copyOf(radios);
  }

  /** Lists the HackRF boards, and opens each for a moment to see whether it can be used. */
  public static RadioSurvey hackRf() {
    try {
      HackRfContext bus = HackRfContext.system();
      List<String> serials = bus.serials();
      List<Found> boards = serials.stream().map(serial -> board(bus, serial, serials)).toList();
      return new RadioSurvey(
          "libhackrf",
          bus.lib.libraryRelease(),
          boards,
          boards.isEmpty() ? HackRfContext.NO_BOARD : null);
    } catch (RadioException e) {
      return new RadioSurvey("libhackrf", null, List.of(), e.getMessage());
    }
  }

  private static Found board(HackRfContext bus, String serial, List<String> all) {
    RadioAddress.HackRf address = HackRfContext.shortAddress(serial, all);
    if (serial.isEmpty()) {
      return new Found(address, "", HackRfContext.NO_PERMISSION);
    }
    if (all.indexOf(serial) != all.lastIndexOf(serial)) {
      return new Found(
          address, "", "another board has the same serial number; plug in only one of them");
    }
    try (HackRfRadio radio = new HackRfRadio(bus, address, Permission.RECEIVE_ONLY)) {
      return new Found(address, radio.describe(), null);
    } catch (RadioException e) {
      return new Found(address, "", String.valueOf(e.getMessage()).replace(address + ": ", ""));
    }
  }

  /** Asks every installed SoapySDR driver but {@code remote}, which would search the network. */
  public static RadioSurvey soapy() {
    try {
      SoapyModules modules = SoapyModules.system();
      SortedSet<String> drivers = modules.drivers();
      drivers.remove("remote");
      List<Found> devices = new ArrayList<>();
      for (String driver : drivers) {
        for (Map<String, String> device :
            modules.find(new RadioAddress.Soapy("driver=" + driver))) {
          devices.add(
              new Found(
                  SoapyLookup.addressOf(driver, device),
                  device.getOrDefault("label", driver),
                  null));
        }
      }
      String remedy =
          drivers.isEmpty()
              ? "no module is installed; install your radio's, such as soapysdr-module-lms7 or soapysdr-module-rtlsdr"
              : "no device was found by "
                  + String.join(", ", drivers)
                  + "; plug it in, or install its module";
      return new RadioSurvey(
          "SoapySDR", modules.lib.getABIVersion(), devices, devices.isEmpty() ? remedy : null);
    } catch (RadioException e) {
      return new RadioSurvey("SoapySDR", null, List.of(), e.getMessage());
    }
  }
}
