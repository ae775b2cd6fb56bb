package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import dev.lockstep.sdrdriver.radio.Quirks.Trait;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Channel 0 of one SoapySDR device. Drivers clamp and ignore in silence, so all is checked. */
final class SoapyRadio extends HardwareRadio {
  static final Size CHANNEL = new Size(0);

  private static final Set<String> BIAS_TEE_KEYS =
      Set.of("biastee", "bias_tx", "biasT_ctrl", "biastee_rx", "biastee_tx");
  private static final double RATE_TOLERANCE = 1e-6;

  /**
   * The driver of each open device. SoapySDR would hand one device to two users, each of whom would
   * retune the other.
   */
  private static final Map<Pointer, String> IN_USE = new HashMap<>();

  final SoapyModules modules;
  final LibSoapy lib;
  final Pointer device;
  final Quirks quirks;

  /** What is special to the board behind the driver, if it is a HackRF. */
  final Quirks model;

  private final String modelName;

  SoapyRadio(SoapyModules modules, RadioAddress.Soapy address, Permission permission) {
    super(address, permission);
    this.modules = modules;
    lib = modules.lib;
    SoapyLookup lookup = new SoapyLookup(address, modules::find);
    quirks = Quirks.of(lookup.driver());
    synchronized (NativeLibraries.OPEN_LOCK) {
      if (quirks.has(Trait.ONE_IN_A_PROCESS) && IN_USE.containsValue(lookup.driver())) {
        throw new RadioException(
            address
                + ": its driver can hold only one radio in a process; run each with its own 'lockstep tx' or 'lockstep rx'");
      }
      SoapyLookup.Match match = lookup.resolve(listed(List.copyOf(modules.drivers())));
      modelName = match.description().getOrDefault("device", "");
      device = make(match.address(), lookup.driver());
    }
    model = Quirks.of(modelName);
  }

  private Pointer make(RadioAddress.Soapy exact, String driver) {
    Pointer made = lib.deviceMakeStrArgs(exact.arguments());
    if (made == null) {
      throw new RadioException(
          address
              + " cannot be opened ("
              + lib.deviceLastError()
              + "); close any program that has it");
    }
    if (IN_USE.putIfAbsent(made, driver) != null) {
      lib.deviceUnmake(made);
      throw new RadioException(address + " is in use; name each device only once");
    }
    return made;
  }

  private static String listed(List<String> names) {
    return names.isEmpty() ? "none" : String.join(", ", names);
  }

  @Override
  HardwareStream newTransmitter(RadioSettings settings) {
    configure(LibSoapy.TX, settings);
    SoapyStream stream = new SoapyTransmitter(this, settings);
    return quirks.has(Trait.TRANSMITS_ON_SETUP) ? stream : stream.setUp();
  }

  @Override
  HardwareStream newReceiver(RadioSettings settings) {
    return new SoapyReceiver(this, settings, configure(LibSoapy.RX, settings)).setUp();
  }

  private SoapyGain configure(int direction, RadioSettings settings) {
    SettingsValidator validator =
        new SettingsValidator(address, settings.toBuilder().autoGain(false).build());
    if (!has(direction)) {
      throw validator.refusal(
          "it cannot "
              + (direction == LibSoapy.TX ? "transmit" : "receive")
              + "; use another radio");
    }
    validator.checkModel(modelName);
    if (settings.clockIn()) {
      useExternalClock(validator);
    }
    if (!settings.antenna().isEmpty()) {
      requireAmong(
          modules.strings(n -> lib.deviceListAntennas(device, direction, CHANNEL, n)),
          "antenna",
          settings.antenna(),
          validator);
      check(
          lib.deviceSetAntenna(device, direction, CHANNEL, settings.antenna()), "set its antenna");
    }
    tune(direction, settings, validator);
    SoapyGain gain = new SoapyGain(this, direction, settings);
    if (!switchBiasTee(direction, settings.biasTee()) && settings.biasTee()) {
      throw validator.refusal("its driver offers no bias tee; turn bias_tee off");
    }
    return gain;
  }

  private boolean has(int direction) {
    return lib.deviceGetNumChannels(device, direction).longValue() > 0;
  }

  /** Returns how the transmit queue can be bounded: by the table, or as the driver itself says. */
  Quirks.@Nullable QueueBound queueBound() {
    if (quirks.queue() != null) {
      return quirks.queue();
    }
    List<String> keys =
        modules.keys(n -> lib.deviceGetStreamArgsInfo(device, LibSoapy.TX, CHANNEL, n));
    return keys.contains(Quirks.BUFFER_LENGTH.key()) ? Quirks.BUFFER_LENGTH : null;
  }

  Pointer setUpStream(int direction, String arguments) {
    Pointer pairs = lib.kwargsFromString(arguments).getPointer();
    Pointer stream =
        lib.deviceSetupStream(device, direction, quirks.format().name(), null, new Size(0), pairs);
    RadioException failure = failure("set up its stream");
    lib.kwargsClear(pairs);
    if (stream == null) {
      switchBiasTee(direction, false);
      throw failure;
    }
    return stream;
  }

  private void useExternalClock(SettingsValidator validator) {
    String remedy =
        quirks.has(Trait.HACKRF)
            ? "use hackrf:SERIAL, which checks CLKIN, or turn clock_in off"
            : "turn clock_in off";
    String source =
        modules.strings(n -> lib.deviceListClockSources(device, n)).stream()
            .filter(name -> name.toLowerCase(Locale.ROOT).matches("ext.*|ref_in"))
            .findFirst()
            .orElseThrow(() -> validator.refusal("its driver offers no external clock; " + remedy));
    check(lib.deviceSetClockSource(device, source), "use its external clock");
  }

  private List<double[]> bands(int direction) {
    return modules.ranges(n -> lib.deviceGetFrequencyRange(device, direction, CHANNEL, n));
  }

  private void tune(int direction, RadioSettings settings, SettingsValidator validator) {
    List<double[]> bands = bands(direction);
    if (!bands.isEmpty()) {
      double[] band =
          bands.stream()
              .filter(edges -> settings.frequencyHz() <= edges[1])
              .findFirst()
              .orElse(bands.get(bands.size() - 1));
      validator.within(
          "frequency", settings.frequencyHz() / 1e6, band[0] / 1e6, band[1] / 1e6, "MHz");
    }
    check(
        lib.deviceSetSampleRate(device, direction, CHANNEL, settings.sampleRateHz()),
        "set its sample rate");
    double rateHz = lib.deviceGetSampleRate(device, direction, CHANNEL);
    if (!(Math.abs(rateHz / settings.sampleRateHz() - 1) <= RATE_TOLERANCE)) {
      throw validator.refusal(
          "it cannot run at "
              + SettingsValidator.plain(settings.sampleRateHz())
              + " S/s; use a sample_rate that it has, such as "
              + SettingsValidator.plain(rateHz)
              + " S/s");
    }
    double filterHz = quirks.has(Trait.HACKRF) ? validator.hackRfFilterHz() : settings.filterHz();
    if (filterHz != 0) {
      check(lib.deviceSetBandwidth(device, direction, CHANNEL, filterHz), "set its filter");
    }
    check(lib.deviceSetFrequency(device, direction, CHANNEL, settings.frequencyHz(), null), "tune");
  }

  static void requireAmong(
      List<String> names, String kind, String name, SettingsValidator validator) {
    if (!names.contains(name)) {
      throw validator.refusal("it has no " + kind + " '" + name + "'; it has " + listed(names));
    }
  }

  /** Returns whether that worked. Each driver has a name of its own for the setting. */
  boolean switchBiasTee(int direction, boolean on) {
    String otherPort = direction == LibSoapy.TX ? "biastee_rx" : "biastee_tx";
    for (String key : modules.keys(n -> lib.deviceGetSettingInfo(device, n))) {
      if (BIAS_TEE_KEYS.contains(key) && !key.equals(otherPort)) {
        return lib.deviceWriteSetting(device, key, Boolean.toString(on)) == 0;
      }
    }
    return false;
  }

  boolean hasHardwareTime() {
    return lib.deviceHasHardwareTime(device, "") != 0;
  }

  @Override
  public synchronized boolean supports(boolean transmits, double frequencyHz, double sampleRateHz) {
    int direction = transmits ? LibSoapy.TX : LibSoapy.RX;
    return has(direction)
        && allow(bands(direction), frequencyHz)
        && allow(
            modules.ranges(n -> lib.deviceGetSampleRateRange(device, direction, CHANNEL, n)),
            sampleRateHz);
  }

  private static boolean allow(List<double[]> ranges, double value) {
    return ranges.isEmpty() || ranges.stream().anyMatch(r -> r[0] <= value && value <= r[1]);
  }

  /** SoapySDR has no way to ask. */
  @Override
  public boolean hasClockInput() {
    return false;
  }

  @Override
  public synchronized double minTxGainDb() {
    return lib.deviceGetGainRange(device, LibSoapy.TX, CHANNEL).minimum;
  }

  @Override
  public synchronized double maxTxGainDb() {
    return quirks.has(Trait.HACKRF)
        ? SettingsValidator.maxTxGainDb(model)
        : lib.deviceGetGainRange(device, LibSoapy.TX, CHANNEL).maximum;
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
    synchronized (NativeLibraries.OPEN_LOCK) {
      IN_USE.remove(device);
      lib.deviceUnmake(device);
    }
  }
}
