package dev.lockstep.calibration.experiment;

import static dev.lockstep.flowgraph.settings.Quantity.ANGLE;
import static dev.lockstep.flowgraph.settings.Quantity.DECIBELS;
import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.TIME;

import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads and writes the receiver and the transmitters, and checks that they go together. */
final class RadioKeys {
  private static final List<String> COMMON =
      List.of(
          "radio amp bias_tee filter clock_in clock_out trigger antenna gain_elements"
              .split(" ", -1));

  private final Setting root;
  private final RadioSettings tuning;
  private final int version;
  private final List<Named> named = new ArrayList<>();

  private record Named(RadioAddress address, String key) {}

  /** Takes the experiment's format version, which chooses the defaults. */
  RadioKeys(Setting root, RadioSettings tuning, int version) {
    this.version = version;
    this.root = root;
    this.tuning = tuning;
  }

  ReceiverSettings receiver(Setting typed) {
    Setting keys = allow(typed, "gain", "lna_gain", "vga_gain", "graph");

    RadioAddress address = address(keys);
    return new ReceiverSettings(address, settings(keys, address, false));
  }

  TransmitterSettings transmitter(Setting typed) {
    Setting keys = allow(typed, "gain", "queue", "phase", "delay");
    RadioAddress address = address(keys);
    return new TransmitterSettings(
        address,
        settings(keys, address, true),
        keys.get("phase").or("0").quantity(ANGLE, -1e6, 1e6),
        keys.get("delay").or("0").quantity(TIME, -1, 1));
  }

  static YamlMap write(ReceiverSettings receiver, int version) {
    YamlMap keys = new YamlMap().text("radio", receiver.radio());

    RadioSettings settings = receiver.settings();
    if (matters(receiver.radio(), settings, defaults(version, false))) {
      if (settings.autoGain()) {
        keys.text("gain", "auto");
      } else {
        keys.quantity("lna_gain", DECIBELS, settings.lnaGainDb())
            .quantity("vga_gain", DECIBELS, settings.vgaGainDb());
      }
      writeCommon(keys, settings);
    }
    return keys;
  }

  static YamlMap write(TransmitterSettings transmitter, int version) {
    YamlMap keys =
        new YamlMap()
            .text("radio", transmitter.radio())
            .quantity("phase", ANGLE, transmitter.phaseRad())
            .quantity("delay", TIME, transmitter.delaySeconds());
    RadioSettings settings = transmitter.settings();
    if (matters(transmitter.radio(), settings, defaults(version, true))) {
      keys.quantity("gain", DECIBELS, settings.txGainDb())
          .text("queue", settings.autoQueue() ? "auto" : TIME.format(settings.queueSeconds()));
      writeCommon(keys, settings);
    }
    return keys;
  }

  private static RadioSettings.Builder defaults(int version, boolean transmits) {
    RadioSettings.Builder defaults = RadioSettings.builder(915e6, 8e6);
    return transmits && version > 1 ? defaults.autoQueue() : defaults;
  }

  private static boolean matters(
      RadioAddress address, RadioSettings settings, RadioSettings.Builder defaults) {
    defaults.frequencyHz(settings.frequencyHz()).sampleRateHz(settings.sampleRateHz());
    return address.isReal() || !settings.equals(defaults.build());
  }

  private static void writeCommon(YamlMap keys, RadioSettings settings) {
    YamlMap elements = new YamlMap();
    settings.gainElementsDb().forEach((name, db) -> elements.quantity(name, DECIBELS, db));
    keys.text("amp", settings.amp())
        .text("bias_tee", settings.biasTee())
        .text("filter", settings.filterHz() == 0 ? "auto" : FREQUENCY.format(settings.filterHz()))
        .text("clock_in", settings.clockIn())
        .text("clock_out", settings.clockOut())
        .text("trigger", settings.trigger())
        .text("antenna", settings.antenna())
        .map("gain_elements", elements);
  }

  private static Setting allow(Setting typed, String... own) {
    return typed
        .shortFor("radio")
        .allowOnly(Stream.concat(COMMON.stream(), Stream.of(own)).toList());
  }

  private RadioAddress address(Setting keys) {
    Setting radio = keys.get("radio").or("sim");
    RadioAddress address = radio.as(RadioAddress::parse);
    for (Named earlier : named) {
      String other = earlier.key() + " is " + earlier.address();
      if (earlier.address().isReal() != address.isReal()) {
        throw radio.error(
            "simulated and real radios cannot mix, but this is "
                + address
                + " and "
                + other
                + "; make all of them sim, or name a board for each");
      }
      if (mayBeOneRadio(address, earlier.address())) {
        throw radio.error(
            address + " names a radio twice, as " + other + "; give each its own serial");
      }
    }
    named.add(new Named(address, keys.name()));
    return address;
  }

  /** A serial may be shortened to its last digits, and SoapySDR can reach a HackRF too. */
  private static boolean mayBeOneRadio(RadioAddress a, RadioAddress b) {
    Optional<String> first = hackRfSerial(a);
    Optional<String> second = hackRfSerial(b);
    if (first.isPresent() && second.isPresent()) {
      return first.get().endsWith(second.get()) || second.get().endsWith(first.get());
    }
    return a instanceof RadioAddress.Soapy x
        && b instanceof RadioAddress.Soapy y
        && pairs(x).equals(pairs(y));
  }

  private static Optional<String> hackRfSerial(RadioAddress address) {
    if (address instanceof RadioAddress.Soapy soapy && pairs(soapy).contains("driver=hackrf")) {
      return pairs(soapy).stream()
          .filter(pair -> pair.startsWith("serial="))
          .map(pair -> pair.substring("serial=".length()).toLowerCase(Locale.ROOT))
          .min(String::compareTo);
    }
    return address instanceof RadioAddress.HackRf board
        ? Optional.of(board.serial())
        : Optional.empty();
  }

  private static Set<String> pairs(RadioAddress.Soapy soapy) {
    return Set.copyOf(List.of(soapy.arguments().split(",", -1)));
  }

  /** Checks after each key, so that a refusal names the line of the key that caused it. */
  private RadioSettings settings(Setting keys, RadioAddress address, boolean transmits) {
    RadioSettings.Builder builder = defaults(version, transmits);
    Supplier<RadioSettings> checked =
        () -> {
          RadioSettings settings = builder.build();
          address.check(settings);
          return settings;
        };
    builder.frequencyHz(tuning.frequencyHz());
    root.get("frequency").check(checked);
    builder.sampleRateHz(tuning.sampleRateHz());
    RadioSettings settings = root.get("sample_rate").check(checked);
    for (String key : keys.keys()) {
      if (keys.get(key).isPresent()) {
        set(builder, key, keys.get(key), transmits);
        settings = keys.get(key).check(checked);
      }
    }
    return settings;
  }

  /** A length of 0 stands for auto in the settings, but must not be typed for it. */
  private static double queueSeconds(Setting value) {
    double seconds = value.quantity(TIME);
    if (seconds == 0) {
      throw value.error("the transmit queue 0 ms is out of range; use 5 to 1000 ms, or auto");
    }
    return seconds;
  }

  private static void set(
      RadioSettings.Builder builder, String key, Setting value, boolean transmits) {
    switch (key) {
      case "gain" -> {
        if (transmits) {
          builder.txGainDb(value.quantity(DECIBELS));
        } else if (value.is("auto")) {
          builder.autoGain(true);
        } else {
          throw value.error(
              "a receiver's gain can only be auto; set lna_gain and vga_gain to fix it");
        }
      }
      case "lna_gain" -> builder.lnaGainDb(value.quantity(DECIBELS));
      case "vga_gain" -> builder.vgaGainDb(value.quantity(DECIBELS));
      case "queue" -> builder.queueSeconds(value.is("auto") ? 0 : queueSeconds(value));
      case "amp" -> builder.amp(value.flag());
      case "bias_tee" -> builder.biasTee(value.flag());
      case "filter" -> builder.filterHz(value.is("auto") ? 0 : value.quantity(FREQUENCY));
      case "clock_in" -> builder.clockIn(value.flag());
      case "clock_out" -> builder.clockOut(value.flag());
      case "trigger" -> builder.trigger(value.flag());
      case "antenna" -> builder.antenna(value.text());
      case "gain_elements" -> {
        Map<String, Double> gains = new LinkedHashMap<>();
        value.keys().forEach(name -> gains.put(name, value.get(name).quantity(DECIBELS)));
        builder.gainElementsDb(gains);
      }
      default -> {
        // The remaining keys say nothing about the radio's hardware.
      }
    }
  }
}
