package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Finds the one device that an address means. Some drivers match only a whole serial number, and
 * some ignore it, so the matching is done here.
 */
final class SoapyLookup {
  private static final String SERIAL = "serial";
  private static final String URI = "uri";

  private final RadioAddress.Soapy address;
  private final Function<RadioAddress.Soapy, List<Map<String, String>>> finder;
  private final Map<String, String> wanted = new LinkedHashMap<>();

  /** The address that opens a device and no other, and what its driver says of it. */
  record Match(RadioAddress.Soapy address, Map<String, String> description) {}

  SoapyLookup(
      RadioAddress.Soapy address, Function<RadioAddress.Soapy, List<Map<String, String>>> finder) {
    this.address = address;
    this.finder = finder;
    for (String pair : address.arguments().split(",", -1)) {
      String[] parts = pair.split("=", 2);
      if (!parts[0].isEmpty()) {
        wanted.put(parts[0], parts.length == 2 ? parts[1] : "");
      }
    }
  }

  String driver() {
    return wanted.getOrDefault("driver", "");
  }

  /** Returns the address to list for a device that a driver has found. */
  static RadioAddress.Soapy addressOf(String driver, Map<String, String> device) {
    boolean byUri =
        Quirks.of(driver).has(Quirks.Trait.ONE_IN_A_PROCESS) || !device.containsKey(SERIAL);
    String key = byUri && device.containsKey(URI) ? URI : SERIAL;
    return new RadioAddress.Soapy(
        "driver=" + driver + (device.containsKey(key) ? "," + key + "=" + device.get(key) : ""));
  }

  /** Takes the installed drivers, to name them if nothing is found. */
  Match resolve(String installed) {
    List<Map<String, String>> found = finder.apply(address);
    Map<String, String> arguments = new LinkedHashMap<>(wanted);
    boolean offered = !found.isEmpty();
    if (!offered && arguments.remove(SERIAL) != null) {
      found = finder.apply(join(arguments));
    }
    if (found.isEmpty()) {
      throw new RadioException(
          address
              + " was not found; plug it in and install its SoapySDR module (installed: "
              + installed
              + ")");
    }
    Map<String, String> chosen = choose(found, offered);
    if (wanted.containsKey(SERIAL)) {
      arguments.put(SERIAL, chosen.getOrDefault(SERIAL, ""));
    }
    RadioAddress.Soapy exact = join(arguments);
    // SoapySDR opens the first device that the driver finds.
    List<Map<String, String>> first = offered && found.size() == 1 ? found : finder.apply(exact);
    if (!first.isEmpty()
        && !addressOf(driver(), first.get(0)).equals(addressOf(driver(), chosen))) {
      throw new BadInputException(
          address
              + ": its driver would open "
              + addressOf(driver(), first.get(0))
              + " in its place; "
              + (chosen.containsKey(URI)
                  ? "use uri=" + chosen.get(URI) + ", in a process that names no other"
                  : "plug in only one such radio"));
    }
    return new Match(exact, chosen);
  }

  /** Takes whether the driver offered these devices for the serial number as it was typed. */
  private Map<String, String> choose(List<Map<String, String>> found, boolean offered) {
    List<Map<String, String>> fitting = found;
    if (wanted.containsKey(URI) && found.size() > 1) {
      fitting = found.stream().filter(device -> wanted.get(URI).equals(device.get(URI))).toList();
    }
    if (wanted.containsKey(SERIAL)) {
      if (found.stream().noneMatch(device -> device.containsKey(SERIAL))) {
        throw new BadInputException(address + ": its driver ignores serial=; use " + listed(found));
      }
      List<Map<String, String>> all = fitting;
      fitting = matching(all, (has, typed) -> bare(has).equals(bare(typed)));
      fitting = fitting.isEmpty() ? matching(all, String::endsWith) : fitting;
      fitting = fitting.isEmpty() && offered ? matching(all, String::contains) : fitting;
    }
    if (fitting.isEmpty()) {
      throw new RadioException(address + " was not found; plug it in, or use " + listed(found));
    }
    if (fitting.size() > 1) {
      String key = addressOf(driver(), fitting.get(0)).arguments().contains(",uri=") ? URI : SERIAL;
      throw new BadInputException(
          address
              + " fits "
              + fitting.size()
              + " devices; add "
              + key
              + "=, as in "
              + listed(fitting));
    }
    return fitting.get(0);
  }

  private List<Map<String, String>> matching(
      List<Map<String, String>> devices, BiPredicate<String, String> fits) {
    String typed = wanted.getOrDefault(SERIAL, "").toLowerCase(Locale.ROOT);
    return devices.stream()
        .filter(each -> fits.test(each.getOrDefault(SERIAL, "").toLowerCase(Locale.ROOT), typed))
        .toList();
  }

  private static String bare(String serial) {
    return serial.replaceFirst("^(0x)?0*(?=.)", "");
  }

  private String listed(List<Map<String, String>> devices) {
    return devices.stream()
        .map(device -> addressOf(driver(), device).toString())
        .collect(Collectors.joining(" or "));
  }

  private static RadioAddress.Soapy join(Map<String, String> arguments) {
    return new RadioAddress.Soapy(
        arguments.entrySet().stream()
            .map(pair -> pair.getKey() + "=" + pair.getValue())
            .collect(Collectors.joining(",")));
  }
}
