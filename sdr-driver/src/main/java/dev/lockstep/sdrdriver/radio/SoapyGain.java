package dev.lockstep.sdrdriver.radio;

import static dev.lockstep.sdrdriver.radio.SoapyRadio.CHANNEL;

import dev.lockstep.sdrdriver.radio.Quirks.Trait;
import java.util.function.DoubleUnaryOperator;

/** The gain of one direction of a SoapySDR device. Its user holds the radio's monitor. */
final class SoapyGain {
  private static final double HACKRF_AMP_DB = 14;
  private static final String REDUCTION = "IFGR";

  private final SoapyRadio radio;
  private final int direction;
  private final SettingsValidator validator;
  private DoubleUnaryOperator setter = db -> db;
  private double minDb;
  private double maxDb;
  private volatile double nowDb;

  /** Turns automatic gain control off, and applies the settings. */
  SoapyGain(SoapyRadio radio, int direction, RadioSettings settings) {
    this.radio = radio;
    this.direction = direction;
    validator = new SettingsValidator(radio.address, settings);
    // A gain that moves by itself would hide the beam's amplitude, and may lock the elements.
    if (radio.lib.deviceHasGainMode(radio.device, direction, CHANNEL) != 0) {
      radio.check(
          radio.lib.deviceSetGainMode(radio.device, direction, CHANNEL, (byte) 0),
          "turn its automatic gain off");
    }
    if (radio.quirks.has(Trait.HACKRF)) {
      setUpHackRf(settings.toBuilder().autoGain(false).build());
    } else if (settings.amp()) {
      throw validator.refusal("amp is a HackRF's switch; name this radio's own gain element");
    } else if (settings.gainElementsDb().isEmpty()) {
      setUpOverall(settings);
    }
    settings.gainElementsDb().forEach(this::setElement);
    if (radio.quirks.has(Trait.GAIN_REDUCTION)) {
      setUpReduction();
    }
  }

  /** This driver's overall gain turns the amplifier on unasked. */
  private void setUpHackRf(RadioSettings settings) {
    setElement("AMP", settings.amp() ? HACKRF_AMP_DB : 0);
    if (direction == LibSoapy.TX) {
      setElement("VGA", settings.txGainDb());
      return;
    }
    setElement("VGA", settings.vgaGainDb());
    setElement("LNA", settings.lnaGainDb());
    nowDb =
        settings.gainElementsDb().getOrDefault("LNA", settings.lnaGainDb())
            + settings.gainElementsDb().getOrDefault("VGA", settings.vgaGainDb());
    maxDb = HackRfGain.maxDb(radio.model);
    setter =
        db -> {
          HackRfGain gain = HackRfGain.split(db, radio.model);
          setElement("VGA", gain.vgaDb());
          setElement("LNA", gain.lnaDb());
          return gain.totalDb();
        };
  }

  private void setUpOverall(RadioSettings settings) {
    LibSoapy.Range range = radio.lib.deviceGetGainRange(radio.device, direction, CHANNEL);
    if (range.maximum <= range.minimum) {
      return;
    }
    minDb = range.minimum;
    maxDb = range.maximum;
    double step = range.step > 0 ? range.step : 1;
    setter = db -> setOverall(minDb + Math.floor((db - minDb) / step) * step);
    boolean transmits = direction == LibSoapy.TX;
    if (!transmits && settings.autoGain()) {
      set((minDb + maxDb) / 2);
      return;
    }
    double db = transmits ? settings.txGainDb() : settings.lnaGainDb() + settings.vgaGainDb();
    validator.within(transmits ? "gain" : "lna_gain plus vga_gain", db, minDb, maxDb, "dB");
    nowDb = setOverall(db);
  }

  private double setOverall(double db) {
    radio.check(radio.lib.deviceSetGain(radio.device, direction, CHANNEL, db), "set its gain");
    return db;
  }

  private void setUpReduction() {
    LibSoapy.Range range =
        radio.lib.deviceGetGainElementRange(radio.device, direction, CHANNEL, REDUCTION);
    minDb = -range.maximum;
    maxDb = -range.minimum;
    nowDb = -radio.lib.deviceGetGainElement(radio.device, direction, CHANNEL, REDUCTION);
    setter =
        db -> {
          setElement(REDUCTION, -Math.floor(db));
          return Math.floor(db);
        };
  }

  private void setElement(String name, double db) {
    SoapyRadio.requireAmong(
        radio.modules.strings(n -> radio.lib.deviceListGains(radio.device, direction, CHANNEL, n)),
        "gain element",
        name,
        validator);
    LibSoapy.Range range =
        radio.lib.deviceGetGainElementRange(radio.device, direction, CHANNEL, name);
    validator.within("gain " + name, db, range.minimum, range.maximum, "dB");
    radio.check(
        radio.lib.deviceSetGainElement(radio.device, direction, CHANNEL, name, db),
        "set its gain " + name);
  }

  void set(double db) {
    nowDb = setter.applyAsDouble(db > minDb ? Math.min(maxDb, db) : minDb);
  }

  double nowDb() {
    return nowDb;
  }

  double minDb() {
    return minDb;
  }

  double maxDb() {
    return maxDb;
  }
}
