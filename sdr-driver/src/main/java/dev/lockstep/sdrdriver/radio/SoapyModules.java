package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The system's SoapySDR: its drivers, the devices that they find, and its lists as Java's. */
final class SoapyModules {
  private static final String INSTALL =
      "install SoapySDR 0.8 (apt install libsoapysdr0.8, or brew install soapysdr) and your radio's module";
  private static final List<String> FILES =
      List.of("libSoapySDR.so.0.8", "SoapySDR", "/opt/homebrew/lib/libSoapySDR.dylib");
  private static final List<String> TYPES =
      List.of("Device", "Strings", "KwargsList", "Kwargs", "ArgInfoList");

  private static @Nullable SoapyModules system;

  final LibSoapy lib;

  private SoapyModules() {
    lib =
        NativeLibraries.load(
            LibSoapy.class,
            (library, method) -> symbol(method.getName()),
            "LOCKSTEP_SOAPY_LIBRARY",
            FILES,
            INSTALL);
    // 0.7 has the same symbols with other parameters.
    String abi = lib.getABIVersion();
    if (!abi.equals("0.8") && !abi.startsWith("0.8-")) {
      throw new RadioException("SoapySDR " + abi + " cannot be used; " + INSTALL);
    }
    if (!NativeLibraries.isDebugging()) {
      // No log level silences the "U" and "O" of a stream. This handler ignores its arguments and,
      // unlike one in Java, may still be called while the JVM ends.
      lib.registerLogHandler(Native.getNativeLibrary(lib).getFunction("SoapySDR_getABIVersion"));
    }
    lib.loadModules();
  }

  /** Returns the system's SoapySDR, which is loaded on the first call. */
  static synchronized SoapyModules system() {
    if (system == null) {
      system = new SoapyModules();
    }
    return system;
  }

  private static String symbol(String method) {
    for (String type : TYPES) {
      if (method.regionMatches(true, 0, type, 0, type.length())) {
        String rest = method.substring(type.length());
        return "SoapySDR" + type + "_" + Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
      }
    }
    return "SoapySDR_" + method;
  }

  /** Returns the names of the drivers whose modules have loaded. */
  SortedSet<String> drivers() {
    SortedSet<String> drivers = new TreeSet<>();
    for (String module : strings(lib::listModules)) {
      Pointer result = lib.getLoaderResult(module).getPointer();
      pairs(result)
          .forEach(
              (driver, error) -> {
                if (error.isEmpty()) {
                  drivers.add(driver);
                }
              });
      lib.kwargsClear(result);
    }
    return drivers;
  }

  /** Returns what the driver says of each device that fits. */
  List<Map<String, String>> find(RadioAddress.Soapy address) {
    long[] count = new long[1];
    Pointer list;
    synchronized (NativeLibraries.OPEN_LOCK) {
      list = lib.deviceEnumerateStrArgs(address.arguments(), count);
    }
    List<Map<String, String>> found = new ArrayList<>();
    if (list != null) {
      for (long index = 0; index < count[0]; index++) {
        found.add(pairs(list.share(index * 3 * Native.POINTER_SIZE)));
      }
      lib.kwargsListClear(list, new Size(count[0]));
    }
    return found;
  }

  private static Map<String, String> pairs(Pointer kwargs) {
    int size = kwargs.getInt(0);
    Map<String, String> pairs = new LinkedHashMap<>();
    if (size > 0) {
      String[] keys = kwargs.getPointer(Native.POINTER_SIZE).getStringArray(0, size);
      String[] values = kwargs.getPointer(2L * Native.POINTER_SIZE).getStringArray(0, size);
      for (int index = 0; index < size; index++) {
        pairs.put(keys[index], values[index]);
      }
    }
    return pairs;
  }

  /** Makes a call that gives a list of strings and its length, and frees the list. */
  List<String> strings(Function<long[], @Nullable Pointer> call) {
    long[] count = new long[1];
    Pointer list = call.apply(count);
    if (list == null) {
      return List.of();
    }
    List<String> strings =
        count[0] == 0 ? List.of() : List.of(list.getStringArray(0, (int) count[0]));
    lib.stringsClear(new PointerByReference(list), new Size(count[0]));
    return strings;
  }

  /** Makes a call that gives a list of ranges, and returns each as its minimum and maximum. */
  List<double[]> ranges(Function<long[], @Nullable Pointer> call) {
    long[] count = new long[1];
    Pointer list = call.apply(count);
    List<double[]> ranges = new ArrayList<>();
    for (long index = 0; list != null && index < count[0]; index++) {
      ranges.add(list.getDoubleArray(index * 3 * Double.BYTES, 2));
    }
    lib.free(list);
    return ranges;
  }

  /** Makes a call that describes settings or stream arguments, and returns their keys. */
  List<String> keys(Function<long[], @Nullable Pointer> call) {
    long[] count = new long[1];
    Pointer list = call.apply(count);
    List<String> keys = new ArrayList<>();
    if (list != null) {
      long size = new LibSoapy.ArgInfo().size();
      for (long index = 0; index < count[0]; index++) {
        keys.add(list.getPointer(index * size).getString(0));
      }
      lib.argInfoListClear(list, new Size(count[0]));
    }
    return keys;
  }
}
