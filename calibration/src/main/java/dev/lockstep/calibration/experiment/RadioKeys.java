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
  private final List<Named> named = new ArrayList<>();

  private record Named(RadioAddress address, String key) {}

  RadioKeys(Setting root, RadioSettings tuning) {
    this.root = root;
    this.tuning = tuning;
  }

  ReceiverSettings receiver(Setting typed) {
    Setting keys = allow(typed, "lna_gain", "vga_gain");
    RadioAddress address = address(keys);
    return new ReceiverSettings(address, settings(keys, address));
  }

  TransmitterSettings transmitter(Setting typed) {
    Setting keys = allow(typed, "gain", "queue", "phase", "delay");
    RadioAddress address = address(keys);
    return new TransmitterSettings(
        address,
        settings(keys, address),
        keys.get("phase").or("0").quantity(ANGLE, -1e6, 1e6),
        keys.get("delay").or("0").quantity(TIME, -1, 1));
  }

  static YamlMap write(ReceiverSettings receiver) {
    YamlMap keys = new YamlMap().text("radio", receiver.radio());
    RadioSettings settings = receiver.settings();
    if (matters(receiver.radio(), settings)) {
      keys.quantity("lna_gain", DECIBELS, settings.lnaGainDb())
          .quantity("vga_gain", DECIBELS, settings.vgaGainDb());
      writeCommon(keys, settings);
    }
    return keys;
  }

  static YamlMap write(TransmitterSettings transmitter) {
    YamlMap keys =
        new YamlMap()
            .text("radio", transmitter.radio())
            .quantity("phase", ANGLE, transmitter.phaseRad())
            .quantity("delay", TIME, transmitter.delaySeconds());
    RadioSettings settings = transmitter.settings();
    if (matters(transmitter.radio(), settings)) {
      keys.quantity("gain", DECIBELS, settings.txGainDb())
          .quantity("queue", TIME, settings.queueSeconds());
      writeCommon(keys, settings);
    }
    return keys;
  }

  private static boolean matters(RadioAddress address, RadioSettings settings) {
    return address.isReal()
        || !settings.equals(new RadioSettings(settings.frequencyHz(), settings.sampleRateHz()));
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
  private RadioSettings settings(Setting keys, RadioAddress address) {
    RadioSettings.Builder builder = RadioSettings.builder(915e6, 8e6);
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
        set(builder, key, keys.get(key));
        settings = keys.get(key).check(checked);
      }
    }
    return settings;
  }

  private static void set(RadioSettings.Builder builder, String key, Setting value) {
    switch (key) {
      case "gain" -> builder.txGainDb(value.quantity(DECIBELS));
      case "lna_gain" -> builder.lnaGainDb(value.quantity(DECIBELS));
      case "vga_gain" -> builder.vgaGainDb(value.quantity(DECIBELS));
      case "queue" -> builder.queueSeconds(value.quantity(TIME));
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
