package dev.lockstep.calibration.experiment;

import static dev.lockstep.flowgraph.settings.Quantity.ANGLE;
import static dev.lockstep.flowgraph.settings.Quantity.DECIBELS;
import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.NUMBER;
import static dev.lockstep.flowgraph.settings.Quantity.PPM;
import static dev.lockstep.flowgraph.settings.Quantity.SHARE;
import static dev.lockstep.flowgraph.settings.Quantity.TIME;

import dev.lockstep.calibration.experiment.Experiment.Clock;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.DelayProfile;
import dev.lockstep.sdrdriver.air.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Reads and writes the keys under {@code air}. */
final class AirKeys {
  private static final int MAX_FAULTS = 10_000;
  private static final double USUAL_DUTY = 0.1;

  /** The troubles of HackRF boards that each run from their own crystal, as version 1 has them. */
  private static final AirSettings INDEPENDENT_1 =
      AirSettings.builder()
          .clockErrorPpm(20)
          .whiteFm(AirSettings.CRYSTAL_WHITE_FM)
          .randomWalkFm(AirSettings.CRYSTAL_RANDOM_WALK_FM)
          .startOffsetSeconds(0.02)
          .txQueueSeconds(0.055)
          .rxTransferSeconds(0.016)
          .dcOffset(0.02)
          .carrierLeak(0.018)
          .eightBit(true)
          .build();

  /** The same with measured crystals, and with the queues of a tight loop. */
  private static final AirSettings INDEPENDENT =
      INDEPENDENT_1.toBuilder()
          .whiteFm(AirSettings.MEASURED_WHITE_FM)
          .randomWalkFm(AirSettings.MEASURED_RANDOM_WALK_FM)
          .txQueueSeconds(0.006)
          .rxTransferSeconds(0.004)
          .build();

  private static final Key<Double> WARM_UP =
      new Key<>("warm_up", PPM, AirSettings::warmUpPpm, AirSettings.Builder::warmUpPpm);
  private static final List<Key<Double>> MULTIPATH =
      List.of(
          new Key<>(
              "delay_spread",
              TIME,
              AirSettings::delaySpreadSeconds,
              AirSettings.Builder::delaySpreadSeconds),
          new Key<>("doppler", FREQUENCY, AirSettings::dopplerHz, AirSettings.Builder::dopplerHz));
  private static final Key<Double> DUTY =
      new Key<>("duty", SHARE, AirSettings::interfererDuty, AirSettings.Builder::interfererDuty);
  private static final Key<Double> LEVEL =
      new Key<>("level", DECIBELS, AirSettings::interfererDb, AirSettings.Builder::interfererDb);

  private static final List<Key<Double>> NUMBERS =
      List.of(
          new Key<>(
              "clock_error", PPM, AirSettings::clockErrorPpm, AirSettings.Builder::clockErrorPpm),
          new Key<>("white_fm", NUMBER, AirSettings::whiteFm, AirSettings.Builder::whiteFm),
          new Key<>(
              "random_walk_fm",
              NUMBER,
              AirSettings::randomWalkFm,
              AirSettings.Builder::randomWalkFm),
          new Key<>(
              "start_offset",
              TIME,
              AirSettings::startOffsetSeconds,
              AirSettings.Builder::startOffsetSeconds),
          new Key<>(
              "tx_queue", TIME, AirSettings::txQueueSeconds, AirSettings.Builder::txQueueSeconds),
          new Key<>(
              "rx_transfer",
              TIME,
              AirSettings::rxTransferSeconds,
              AirSettings.Builder::rxTransferSeconds),
          new Key<>("dc_offset", SHARE, AirSettings::dcOffset, AirSettings.Builder::dcOffset),
          new Key<>(
              "carrier_leak", SHARE, AirSettings::carrierLeak, AirSettings.Builder::carrierLeak),
          new Key<>(
              "overdrive", DECIBELS, AirSettings::overdriveDb, AirSettings.Builder::overdriveDb));

  private static final List<Key<List<Double>>> CHANNELS =
      List.of(
          new Key<>("gains", NUMBER, AirSettings::gains, AirSettings.Builder::gains),
          new Key<>("phases", ANGLE, AirSettings::phasesRad, AirSettings.Builder::phasesRad),
          new Key<>(
              "delays", TIME, AirSettings::delaysSeconds, AirSettings.Builder::delaysSeconds));

  private record Key<T>(
      String name,
      Quantity quantity,
      Function<AirSettings, T> getter,
      BiFunction<AirSettings.Builder, T, AirSettings.Builder> setter) {}

  private AirKeys() {}

  static AirSettings read(Setting keys, Clock clock, int transmitters, int version) {
    List<String> valid =
        new ArrayList<>(
            List.of("snr", "eight_bit", "faults", "multipath", "interferer", WARM_UP.name()));
    CHANNELS.forEach(key -> valid.add(key.name()));
    NUMBERS.forEach(key -> valid.add(key.name()));
    keys.allowOnly(valid);
    AirSettings independent = version == 1 ? INDEPENDENT_1 : INDEPENDENT;
    AirSettings.Builder air =
        (clock == Clock.INDEPENDENT ? independent : AirSettings.DEFAULTS).toBuilder();
    Setting snr = keys.get("snr").or("20 dB");
    boolean noiseless = snr.is("none") || snr.is("inf") || snr.is(".inf");
    air.snrDb(noiseless ? Double.POSITIVE_INFINITY : snr.quantity(DECIBELS, -100, 300));
    NUMBERS.forEach(key -> read(keys, key, air));
    read(keys, WARM_UP, air);
    readMultipath(keys.get("multipath").shortFor("profile"), air);
    readInterferer(keys.get("interferer").shortFor("duty"), air);
    for (Key<List<Double>> key : CHANNELS) {
      Setting value = keys.get(key.name()).or("auto");
      if (!value.is("auto")) {
        value.check(key.setter().apply(air, each(value, key.quantity(), transmitters))::build);
      }
    }
    if (keys.get("eight_bit").isPresent()) {
      air.eightBit(keys.get("eight_bit").flag());
    }
    List<Setting> faults = keys.get("faults").items();
    if (faults.size() > MAX_FAULTS) {
      throw keys.get("faults").error("over the limit of " + MAX_FAULTS + " faults; list fewer");
    }
    return air.faults(faults.stream().map(fault -> fault(fault, transmitters)).toList()).build();
  }

  private static void read(Setting keys, Key<Double> key, AirSettings.Builder air) {
    Setting value = keys.get(key.name());
    if (value.isPresent()) {
      value.check(key.setter().apply(air, value.quantity(key.quantity()))::build);
    }
  }

  /** A delay spread or a Doppler shift alone asks for echoes too. */
  private static void readMultipath(Setting keys, AirSettings.Builder air) {
    keys.allowOnly("profile", "delay_spread", "doppler");
    boolean implied = MULTIPATH.stream().anyMatch(key -> keys.get(key.name()).isPresent());
    List<String> names = Arrays.stream(DelayProfile.values()).map(AirKeys::name).toList();
    String chosen = keys.get("profile").or(implied ? "tdl-a" : "none").choice(names);
    air.multipath(DelayProfile.valueOf(chosen.toUpperCase(Locale.ROOT).replace('-', '_')));
    MULTIPATH.forEach(key -> read(keys, key, air));
  }

  /** A level alone asks for bursts too. */
  private static void readInterferer(Setting keys, AirSettings.Builder air) {
    Setting duty = keys.allowOnly(DUTY.name(), LEVEL.name()).get(DUTY.name());
    if (!duty.is("none")) {
      air.interfererDuty(keys.get(LEVEL.name()).isPresent() ? USUAL_DUTY : 0);
      read(keys, DUTY, air);
    }
    read(keys, LEVEL, air);
  }

  private static String name(DelayProfile profile) {
    return profile.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The first release knows none of these keys, so version 1 has them only if they are used. The
   * maps are never written unused: {@code profile: none} would mute a later {@code --set
   * air.multipath.doppler}.
   */
  private static void writeRoom(YamlMap keys, AirSettings air, int version) {
    if (version > 1 || air.warmUpPpm() != 0) {
      write(keys, WARM_UP, air);
    }
    if (air.multipath() != DelayProfile.NONE || !isDefault(MULTIPATH, air)) {
      YamlMap multipath = new YamlMap().text("profile", name(air.multipath()));
      MULTIPATH.forEach(key -> write(multipath, key, air));
      keys.map("multipath", multipath);
    }
    if (!isDefault(List.of(DUTY, LEVEL), air)) {
      keys.map("interferer", write(write(new YamlMap(), DUTY, air), LEVEL, air));
    }
  }

  private static boolean isDefault(List<Key<Double>> keys, AirSettings air) {
    return keys.stream()
        .allMatch(key -> key.getter().apply(air).equals(key.getter().apply(AirSettings.DEFAULTS)));
  }

  private static YamlMap write(YamlMap keys, Key<Double> key, AirSettings air) {
    return keys.quantity(key.name(), key.quantity(), key.getter().apply(air));
  }

  static YamlMap write(AirSettings air, int version) {
    YamlMap keys = new YamlMap();
    keys.text("snr", Double.isInfinite(air.snrDb()) ? "none" : DECIBELS.format(air.snrDb()));
    for (Key<List<Double>> key : CHANNELS) {
      List<Double> values = key.getter().apply(air);
      if (values.isEmpty()) {
        keys.text(key.name(), "auto");
      } else {
        keys.texts(key.name(), values.stream().map(key.quantity()::format).toList());
      }
    }
    NUMBERS.forEach(key -> write(keys, key, air));
    writeRoom(keys, air, version);
    return keys.text("eight_bit", air.eightBit())
        .maps("faults", air.faults().stream().map(AirKeys::write).toList());
  }

  private static YamlMap write(Fault fault) {
    return new YamlMap()
        .choice("type", fault.kind())
        .text("radio", fault.radio() == Fault.RECEIVER ? "receiver" : fault.radio())
        .quantity("at", TIME, fault.atSeconds());
  }

  private static List<Double> each(Setting list, Quantity quantity, int transmitters) {
    List<Setting> items = list.items();
    if (items.size() != transmitters) {
      throw list.error(
          items.size() + " values for " + transmitters + " transmitters; give one each, or auto");
    }
    return items.stream().map(item -> item.quantity(quantity)).toList();
  }

  private static Fault fault(Setting keys, int transmitters) {
    Setting radio = keys.allowOnly("type", "radio", "at").get("radio");
    return new Fault(
        keys.get("type").choice(Fault.Kind.class),
        radio.is("receiver") ? Fault.RECEIVER : (int) radio.whole(0, transmitters - 1L),
        keys.get("at").quantity(TIME, 0, Double.MAX_VALUE));
  }
}
