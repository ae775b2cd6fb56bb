package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Lists, opens and closes HackRF boards, one call at a time, as libhackrf needs. */
final class HackRfContext {
  static final String NO_BOARD =
      "no HackRF is plugged in; use a USB cable that carries data, and press the board's RESET button";
  static final String NO_PERMISSION =
      "no permission to open it over USB; on Linux install the udev rules (package hackrf), join the group plugdev and plug it in again; on Windows install the WinUSB driver and close other programs that use it";

  private static final String INSTALL =
      "install libhackrf 2022.09 or later (apt install libhackrf0, or brew install hackrf)";
  private static final List<String> FILES =
      List.of("libhackrf.so.0", "hackrf", "libhackrf", "/opt/homebrew/lib/libhackrf.dylib");
  private static final int OLDEST_FIRMWARE_API = 0x0106;
  private static final int SHORT_SERIAL = 8;

  private static @Nullable HackRfContext system;

  final LibHackRf lib;

  private HackRfContext(LibHackRf lib) {
    this.lib = lib;
  }

  /** Returns the system's libhackrf, which is loaded on the first call. */
  static synchronized HackRfContext system() {
    if (system == null) {
      system = new HackRfContext(load());
    }
    return system;
  }

  private static LibHackRf load() {
    LibHackRf lib =
        NativeLibraries.load(
            LibHackRf.class,
            (library, method) ->
                "hackrf_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT),
            "LOCKSTEP_HACKRF_LIBRARY",
            FILES,
            INSTALL);
    // This came with 2022.09, the first release that honours the length of a transmit transfer.
    if (!has(lib, "hackrf_get_m0_state")) {
      throw new RadioException("libhackrf is too old; " + INSTALL);
    }
    return lib;
  }

  static boolean has(LibHackRf lib, String symbol) {
    try {
      Native.getNativeLibrary(lib).getFunction(symbol);
      return true;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** Returns each board's serial number, which is empty where USB permission is lacking. */
  List<String> serials() {
    return withList((list, serials) -> serials);
  }

  private <T> T withList(BiFunction<Pointer, List<String>, T> use) {
    synchronized (NativeLibraries.OPEN_LOCK) {
      // SoapySDR's HackRF module shuts the library down whenever no board is open.
      int code = lib.init();
      if (code != 0) {
        throw new RadioException(
            "libhackrf cannot reach USB ("
                + lib.errorName(code)
                + "); in a container or virtual machine, pass the USB bus through");
      }
      return list(use);
    }
  }

  private <T> T list(BiFunction<Pointer, List<String>, T> use) {
    Pointer list = lib.deviceList();
    if (list == null) {
      throw new RadioException("libhackrf cannot list the USB devices; plug the boards in again");
    }
    try {
      List<String> serials = new ArrayList<>();
      int count = list.getInt(3L * Native.POINTER_SIZE);
      for (int index = 0; index < count; index++) {
        Pointer serial = list.getPointer(0).getPointer((long) index * Native.POINTER_SIZE);
        serials.add(serial == null ? "" : serial.getString(0).toLowerCase(Locale.ROOT));
      }
      return use.apply(list, serials);
    } finally {
      lib.deviceListFree(list);
    }
  }

  /** Opens the one board that fits, where libhackrf itself would take the first of several. */
  Pointer open(RadioAddress.HackRf address) {
    Pointer device =
        withList(
            (list, serials) -> {
              PointerByReference opened = new PointerByReference();
              int code = lib.deviceListOpen(list, choose(address, serials), opened);
              if (code != 0) {
                throw new RadioException(address + ": " + whyNotOpened(code));
              }
              return opened.getValue();
            });
    short[] api = new short[1];
    if (lib.usbApiVersionRead(device, api) == 0
        && Short.toUnsignedInt(api[0]) < OLDEST_FIRMWARE_API) {
      String firmware = firmware(device);
      close(device);
      throw new RadioException(
          address
              + ": its firmware, "
              + firmware
              + ", is too old; write 2022.09 or later with hackrf_spiflash -w");
    }
    return device;
  }

  private String whyNotOpened(int code) {
    String cause = lib.errorName(code);
    if (cause.toLowerCase(Locale.ROOT).contains("denied")) {
      return NO_PERMISSION;
    }
    return code == LibHackRf.USB_ERROR || code == LibHackRf.BUSY
        ? "it is in use ("
            + cause
            + "); close the program that has it, and name each board only once"
        : "it cannot be opened (" + cause + "); plug it in again";
  }

  /** Returns the index of the one serial number that ends as the address does. */
  static int choose(RadioAddress.HackRf address, List<String> serials) {
    List<String> readable = serials.stream().filter(serial -> !serial.isEmpty()).toList();
    List<String> fitting =
        readable.stream().filter(serial -> serial.endsWith(address.serial())).toList();
    if (fitting.size() == 1) {
      return serials.indexOf(fitting.get(0));
    }
    if (fitting.size() > 1) {
      throw new BadInputException(
          address
              + " fits "
              + fitting.size()
              + " boards; use one of "
              + addresses(fitting, serials));
    }
    if (readable.size() < serials.size()) {
      throw new RadioException(address + ": " + NO_PERMISSION);
    }
    throw new RadioException(
        serials.isEmpty()
            ? address + ": " + NO_BOARD
            : address
                + " is not plugged in; plug it in, or use one of "
                + addresses(serials, serials));
  }

  private static String addresses(List<String> serials, List<String> all) {
    return String.join(
        ", ", serials.stream().map(serial -> shortAddress(serial, all).toString()).toList());
  }

  /** Returns the last eight digits, or as many more as tell this board from the others. */
  static RadioAddress.HackRf shortAddress(String serial, List<String> all) {
    for (int digits = SHORT_SERIAL; digits < serial.length(); digits++) {
      String suffix = serial.substring(serial.length() - digits);
      if (all.stream().filter(other -> other.endsWith(suffix)).count() == 1) {
        return new RadioAddress.HackRf(suffix);
      }
    }
    return new RadioAddress.HackRf(serial);
  }

  String firmware(Pointer device) {
    byte[] text = new byte[128];
    return lib.versionStringRead(device, text, (byte) (text.length - 1)) == 0
        ? Native.toString(text)
        : "unknown";
  }

  void close(Pointer device) {
    synchronized (NativeLibraries.OPEN_LOCK) {
      lib.close(device);
    }
  }
}
