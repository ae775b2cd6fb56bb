package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;

/** Refuses settings that a radio would reject late, or round or ignore in silence. */
record SettingsValidator(RadioAddress address, RadioSettings settings) {
  private static final List<Double> HACKRF_FILTERS_MHZ =
      List.of(
          1.75, 2.5, 3.5, 5.0, 5.5, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0, 15.0, 20.0, 24.0, 28.0);

  void check() {
    if (!settings.autoQueue()) {
      within("the transmit queue", settings.queueSeconds() * 1e3, 5, 1000, "ms");
    }
    if (address instanceof RadioAddress.HackRf) {
      checkHackRf();
      return;
    }
    within("frequency", settings.frequencyHz() / 1e6, 0, 1e6, "MHz");
    within("sample_rate", settings.sampleRateHz(), 1, 1e9, "S/s");
    if (address instanceof RadioAddress.Soapy) {
      checkSoapy();
    }
  }

  private void checkHackRf() {
    within("frequency", settings.frequencyHz() / 1e6, 1, 6000, "MHz");
    within("sample_rate", settings.sampleRateHz() / 1e6, 2, 20, "MS/s");
    gainStep("gain", settings.txGainDb(), 47, 1);
    gainStep("lna_gain", settings.lnaGainDb(), 40, 8);
    gainStep("vga_gain", settings.vgaGainDb(), 62, 2);
    double filterMhz = settings.filterHz() / 1e6;
    if (filterMhz != 0 && !HACKRF_FILTERS_MHZ.contains(filterMhz)) {
      String widths =
          HACKRF_FILTERS_MHZ.stream()
              .map(SettingsValidator::plain)
              .collect(Collectors.joining(", "));
      throw refusal(
          "it has no filter of " + plain(filterMhz) + " MHz; use one of " + widths + " MHz");
    }
    if (!settings.antenna().isEmpty() || !settings.gainElementsDb().isEmpty()) {
      throw refusal(
          "antenna and gain elements are for SoapySDR radios; use gain, lna_gain and vga_gain");
    }
  }

  /** Checks what can be known only once the board is open. */
  void checkModel(String model) {
    Quirks quirks = Quirks.of(model);
    if (quirks.has(Quirks.Trait.MAX2831)) {
      String its = "a " + model + "'s ";
      within(its + "gain", settings.txGainDb(), 0, maxTxGainDb(quirks), "dB");
      gainStep(its + "lna_gain", settings.lnaGainDb(), 32, HackRfGain.lnaStepDb(quirks));
      if (settings.filterHz() != 0) {
        throw refusal("a " + model + " chooses its own filter; use filter: auto");
      }
    }
  }

  static int maxTxGainDb(Quirks hackRfModel) {
    return hackRfModel.has(Quirks.Trait.MAX2831) ? 31 : 47;
  }

  /**
   * Returns the filter that was asked for, or else the narrowest that passes three quarters of the
   * band. libhackrf would round that down, and at low rates cut into the signal.
   */
  double hackRfFilterHz() {
    return settings.filterHz() != 0
        ? settings.filterHz()
        : HACKRF_FILTERS_MHZ.stream()
            .map(mhz -> mhz * 1e6)
            .filter(hz -> hz >= 0.75 * settings.sampleRateHz())
            .findFirst()
            .orElse(28e6);
  }

  private void checkSoapy() {
    within("gain", settings.txGainDb(), -200, 200, "dB");
    within("lna_gain", settings.lnaGainDb(), -200, 200, "dB");
    within("vga_gain", settings.vgaGainDb(), -200, 200, "dB");
    settings.gainElementsDb().forEach((name, db) -> within("gain " + name, db, -200, 200, "dB"));
    within("the filter", settings.filterHz() / 1e6, 0, 1000, "MHz");
    if (settings.clockOut() || settings.trigger()) {
      throw refusal("SoapySDR has no clock output or trigger; turn them off, or use hackrf:SERIAL");
    }
  }

  private void gainStep(String name, double db, int highestDb, int stepDb) {
    within(name, db, 0, highestDb, "dB");
    if (db % stepDb != 0) {
      int below = (int) (db - db % stepDb);
      throw refusal(
          name
              + " "
              + plain(db)
              + " dB lies between its steps; use "
              + below
              + " or "
              + (below + stepDb)
              + " dB");
    }
  }

  /** Refuses a value outside a closed range, and NaN. */
  void within(String name, double value, double lowest, double highest, String unit) {
    if (!(value >= lowest && value <= highest)) {
      throw refusal(
          String.join(
              " ",
              name,
              plain(value),
              unit,
              "is out of range; use",
              plain(lowest),
              "to",
              plain(highest),
              unit));
    }
  }

  BadInputException refusal(String causeAndRemedy) {
    return new BadInputException(address + ": " + causeAndRemedy);
  }

  /** Writes a number with no exponent and no trailing zeros, the same in every locale. */
  static String plain(double value) {
    return Math.abs(value) < 1e15
        ? new BigDecimal(value, new MathContext(10)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
