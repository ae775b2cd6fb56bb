package dev.lockstep.sdrdriver.internal.blocks;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.settings.Quantity.DECIBELS;
import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;

import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.RadioSink;
import dev.lockstep.sdrdriver.radio.RadioSource;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Declares the radio source and sink. Their settings have the names that experiments use. */
public final class RadioBlocks implements BlockProvider {
  private static final Parameter<RadioAddress> RADIO =
      Parameter.of(
              "radio",
              "hackrf:SERIAL or soapy:driver=NAME",
              setting -> setting.as(RadioAddress::parse),
              "Which radio, as `lockstep devices` lists it.")
          .or("hackrf");
  private static final Parameter<Double> TUNING =
      Parameter.positive("frequency", FREQUENCY, "The centre frequency.");
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The sample rate.").or("8 MS/s");
  private static final Parameter<Double> LNA_GAIN =
      Parameter.quantity("lna_gain", DECIBELS, "The gain before the mixer.").or("16 dB");
  private static final Parameter<Double> VGA_GAIN =
      Parameter.quantity("vga_gain", DECIBELS, "The gain at baseband.").or("16 dB");
  private static final Parameter<Double> GAIN =
      Parameter.quantity("gain", DECIBELS, "The transmit gain.").or("0 dB");
  private static final Parameter<Double> QUEUE =
      Parameter.quantity(
              "queue", Quantity.TIME, 0.005, 1, "How far ahead of the air samples are written.")
          .or("250 ms");
  private static final Parameter<Boolean> AMP = off("amp", "Turns on a HackRF's RF amplifier.");
  private static final Parameter<Boolean> BIAS_TEE =
      off("bias_tee", "Puts DC power on the antenna port.");
  private static final Parameter<Boolean> CLOCK_IN =
      off("clock_in", "Demands an external reference clock.");
  private static final Parameter<Boolean> CLOCK_OUT =
      off("clock_out", "Sends a HackRF's 10 MHz to CLKOUT.");
  private static final Parameter<Boolean> TRIGGER =
      off("trigger", "Makes a HackRF wait for its trigger input.");
  private static final Parameter<Double> FILTER =
      Parameter.of(
              "filter",
              "Hz, or auto",
              setting -> setting.is("auto") ? 0 : setting.quantity(FREQUENCY),
              "The width of the analog filter.")
          .or("auto");
  private static final Parameter<String> ANTENNA =
      Parameter.text("antenna", "A SoapySDR antenna port.").optional();
  private static final Parameter<Map<String, Double>> GAIN_ELEMENTS =
      Parameter.of(
              "gain_elements",
              "map of names to dB",
              RadioBlocks::gainElements,
              "SoapySDR gains, in place of the overall gain.")
          .optional();

  /** For {@code ServiceLoader}. */
  public RadioBlocks() {}

  private static Parameter<Boolean> off(String name, String description) {
    return Parameter.flag(name, description).or("false");
  }

  private static Map<String, Double> gainElements(Setting setting) {
    Map<String, Double> gains = new LinkedHashMap<>();
    setting.keys().forEach(name -> gains.put(name, setting.get(name).quantity(DECIBELS)));
    return gains;
  }

  @Override
  public String title() {
    return "Radios";
  }

  @Override
  public List<BlockType> blockTypes() {
    Parameter<?>[] common = {
      AMP, BIAS_TEE, FILTER, CLOCK_IN, CLOCK_OUT, TRIGGER, ANTENNA, GAIN_ELEMENTS
    };
    return List.of(
        BlockType.named("radio_source", "Receives with a HackRF or a SoapySDR device, without end.")
            .output("out", COMPLEX)
            .parameters(RADIO, TUNING, SAMPLE_RATE, LNA_GAIN, VGA_GAIN)
            .parameters(common)
            .factory(RadioBlocks::source),
        BlockType.named(
                "radio_sink",
                "Transmits with a HackRF or a SoapySDR device. It needs --transmit, runs at the stream's sample rate and saturates at ±1.")
            .input("in", COMPLEX)
            .parameters(RADIO, TUNING, GAIN, QUEUE)
            .parameters(common)
            .factory(RadioBlocks::sink));
  }

  private static RadioSource source(Arguments a) {
    RadioSettings settings =
        common(a, a.get(SAMPLE_RATE)).lnaGainDb(a.get(LNA_GAIN)).vgaGainDb(a.get(VGA_GAIN)).build();
    return new RadioSource(a.get(RADIO), settings).warnings(a::warn);
  }

  private static RadioSink sink(Arguments a) {
    return new RadioSink(
            a.get(RADIO),
            a.transmit() ? Permission.TRANSMIT : Permission.RECEIVE_ONLY,
            rateHz -> common(a, rateHz).txGainDb(a.get(GAIN)).queueSeconds(a.get(QUEUE)).build())
        .warnings(a::warn);
  }

  private static RadioSettings.Builder common(Arguments a, double rateHz) {
    return RadioSettings.builder(a.get(TUNING), rateHz)
        .amp(a.get(AMP))
        .biasTee(a.get(BIAS_TEE))
        .filterHz(a.get(FILTER))
        .clockIn(a.get(CLOCK_IN))
        .clockOut(a.get(CLOCK_OUT))
        .trigger(a.get(TRIGGER))
        .antenna(a.find(ANTENNA).orElse(""))
        .gainElementsDb(a.find(GAIN_ELEMENTS).orElse(Map.of()));
  }
}
