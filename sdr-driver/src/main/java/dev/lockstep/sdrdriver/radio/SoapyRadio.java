package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Channel 0 of one SoapySDR device. Drivers clamp and ignore in silence, so all is checked. */
final class SoapyRadio extends RealRadio {
  private static final Size CHANNEL = new Size(0);
  private static final Set<String> BIAS_TEE_KEYS =
      Set.of("biastee", "bias_tx", "biasT_ctrl", "biastee_rx", "biastee_tx");
  private static final double RATE_TOLERANCE = 1e-6;
  private static final double HACKRF_AMP_DB = 14;

  /** SoapySDR would hand one device to two users, each of whom would retune the other. */
  private static final Set<Pointer> IN_USE = ConcurrentHashMap.newKeySet();

  final LibSoapy lib;
  final Pointer device;
  private final SoapyModules modules;
  private final boolean isHackRf;

  SoapyRadio(SoapyModules modules, RadioAddress.Soapy address, Permission permission) {
    super(address, permission);
    this.modules = modules;
    lib = modules.lib;
    List<Map<String, String>> found = modules.find(address);
    if (found.isEmpty()) {
      throw new RadioException(
          address
              + " was not found; plug it in and install its SoapySDR module (installed: "
              + listed(List.copyOf(modules.drivers()))
              + ")");
    }
    if (found.size() > 1) {
      throw new BadInputException(
          address
              + " fits "
              + found.size()
              + " devices; add serial=, as 'lockstep devices' lists it");
    }
    isHackRf = "hackrf".equals(found.get(0).get("driver"));
    Pointer made = lib.deviceMakeStrArgs(address.arguments());
    if (made == null) {
      throw new RadioException(
          address
              + " cannot be opened ("
              + lib.deviceLastError()
              + "); close any program that has it");
    }
    if (!IN_USE.add(made)) {
      lib.deviceUnmake(made);
      throw new RadioException(address + " is in use; name each device only once");
    }
    device = made;
  }

  private static String listed(List<String> names) {
    return names.isEmpty() ? "none" : String.join(", ", names);
  }

  @Override
  RealStream newTransmitter(RadioSettings settings) {
    return new SoapyStream.Transmitter(this, setUp(LibSoapy.TX, settings), settings);
  }

  @Override
  RealStream newReceiver(RadioSettings settings) {
    return new SoapyStream.Receiver(
        this, setUp(LibSoapy.RX, settings.toBuilder().autoGain(false).build()), settings);
  }

  private Pointer setUp(int direction, RadioSettings settings) {
    SettingRanges ranges = new SettingRanges(address, settings);
    if (lib.deviceGetNumChannels(device, direction).longValue() == 0) {
      throw ranges.refusal(
          "it cannot "
              + (direction == LibSoapy.TX ? "transmit" : "receive")
              + "; use another radio");
    }
    if (settings.clockIn()) {
      useExternalClock(ranges);
    }
    if (!settings.antenna().isEmpty()) {
      requireAmong(
          modules.strings(n -> lib.deviceListAntennas(device, direction, CHANNEL, n)),
          "antenna",
          settings.antenna(),
          ranges);
      check(
          lib.deviceSetAntenna(device, direction, CHANNEL, settings.antenna()), "set its antenna");
    }
    tune(direction, settings, ranges);
    setGains(direction, settings, ranges);
    if (!switchBiasTee(direction, settings.biasTee()) && settings.biasTee()) {
      throw ranges.refusal("its driver offers no bias tee; turn bias_tee off");
    }
    Pointer stream = lib.deviceSetupStream(device, direction, "CF32", null, new Size(0), null);
    if (stream == null) {
      RadioException failure = failure("set up its stream");
      switchBiasTee(direction, false);
      throw failure;
    }
    return stream;
  }

  private void useExternalClock(SettingRanges ranges) {
    String source =
        modules.strings(n -> lib.deviceListClockSources(device, n)).stream()
            .filter(name -> name.toLowerCase(Locale.ROOT).startsWith("ext"))
            .findFirst()
            .orElseThrow(
                () -> ranges.refusal("its driver offers no external clock; turn clock_in off"));
    check(lib.deviceSetClockSource(device, source), "use its external clock");
  }

  private void tune(int direction, RadioSettings settings, SettingRanges ranges) {
    long[] count = new long[1];
    Pointer bands = lib.deviceGetFrequencyRange(device, direction, CHANNEL, count);
    double[] edges = bands == null ? new double[0] : bands.getDoubleArray(0, 3 * (int) count[0]);
    lib.free(bands);
    int band = 0;
    while (band + 3 < edges.length && settings.frequencyHz() > edges[band + 1]) {
      band += 3;
    }
    if (edges.length > 0) {
      ranges.within(
          "frequency",
          settings.frequencyHz() / 1e6,
          edges[band] / 1e6,
          edges[band + 1] / 1e6,
          "MHz");
    }
    check(
        lib.deviceSetSampleRate(device, direction, CHANNEL, settings.sampleRateHz()),
        "set its sample rate");
    double rateHz = lib.deviceGetSampleRate(device, direction, CHANNEL);
    if (!(Math.abs(rateHz / settings.sampleRateHz() - 1) <= RATE_TOLERANCE)) {
      throw ranges.refusal(
          "it cannot run at "
              + SettingRanges.plain(settings.sampleRateHz())
              + " S/s; use a sample_rate that it has, such as "
              + SettingRanges.plain(rateHz)
              + " S/s");
    }
    if (settings.filterHz() != 0) {
      check(
          lib.deviceSetBandwidth(device, direction, CHANNEL, settings.filterHz()),
          "set its filter");
    }
    check(lib.deviceSetFrequency(device, direction, CHANNEL, settings.frequencyHz(), null), "tune");
  }

  private void setGains(int direction, RadioSettings settings, SettingRanges ranges) {
    boolean transmits = direction == LibSoapy.TX;
    Map<String, Double> elements = settings.gainElementsDb();
    if (isHackRf) {
      // This driver's overall gain turns the amplifier on unasked.
      setElement(direction, "AMP", settings.amp() ? HACKRF_AMP_DB : 0, ranges);
      setElement(direction, "VGA", transmits ? settings.txGainDb() : settings.vgaGainDb(), ranges);
      if (!transmits) {
        setElement(direction, "LNA", settings.lnaGainDb(), ranges);
      }
    } else if (settings.amp()) {
      throw ranges.refusal("amp is a HackRF's switch; name this radio's own gain element");
    } else if (elements.isEmpty()) {
      double db = transmits ? settings.txGainDb() : settings.lnaGainDb() + settings.vgaGainDb();
      LibSoapy.Range range = lib.deviceGetGainRange(device, direction, CHANNEL);
      if (range.maximum > range.minimum) {
        ranges.within(
            transmits ? "gain" : "lna_gain plus vga_gain", db, range.minimum, range.maximum, "dB");
        check(lib.deviceSetGain(device, direction, CHANNEL, db), "set its gain");
      }
    }
    elements.forEach((name, db) -> setElement(direction, name, db, ranges));
  }

  private void setElement(int direction, String name, double db, SettingRanges ranges) {
    requireAmong(
        modules.strings(n -> lib.deviceListGains(device, direction, CHANNEL, n)),
        "gain element",
        name,
        ranges);
    LibSoapy.Range range = lib.deviceGetGainElementRange(device, direction, CHANNEL, name);
    ranges.within("gain " + name, db, range.minimum, range.maximum, "dB");
    check(lib.deviceSetGainElement(device, direction, CHANNEL, name, db), "set its gain " + name);
  }

  private static void requireAmong(
      List<String> names, String kind, String name, SettingRanges ranges) {
    if (!names.contains(name)) {
      throw ranges.refusal("it has no " + kind + " '" + name + "'; it has " + listed(names));
    }
  }

  /** Returns whether that worked. Each driver has a name of its own for the setting. */
  boolean switchBiasTee(int direction, boolean on) {
    String otherPort = direction == LibSoapy.TX ? "biastee_rx" : "biastee_tx";
    for (String key : modules.settingKeys(device)) {
      if (BIAS_TEE_KEYS.contains(key) && !key.equals(otherPort)) {
        return lib.deviceWriteSetting(device, key, Boolean.toString(on)) == 0;
      }
    }
    return false;
  }

  void check(int code, String action) {
    if (code != 0) {
      throw failure(action);
    }
  }

  private RadioException failure(String action) {
    return new RadioException(
        name()
            + " could not "
            + action
            + " ("
            + lib.deviceLastError()
            + "); check its settings and its cable");
  }

  @Override
  void release() {
    IN_USE.remove(device);
    lib.deviceUnmake(device);
  }
}
