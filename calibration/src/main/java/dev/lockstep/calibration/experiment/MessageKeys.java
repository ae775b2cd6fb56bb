package dev.lockstep.calibration.experiment;

import static dev.lockstep.flowgraph.settings.Quantity.FREQUENCY;
import static dev.lockstep.flowgraph.settings.Quantity.NUMBER;
import static dev.lockstep.flowgraph.settings.Quantity.RATE;
import static dev.lockstep.flowgraph.settings.Quantity.SHARE;

import dev.lockstep.calibration.experiment.MessageSettings.Recording;
import dev.lockstep.calibration.experiment.MessageSettings.Symbols;
import dev.lockstep.calibration.experiment.MessageSettings.Tone;
import dev.lockstep.dsp.Psk;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.util.List;
import java.util.OptionalDouble;

/** Reads and writes the keys under {@code message}. */
final class MessageKeys {
  /** The fractional delay is exact up to this share of the sample rate. */
  private static final double USABLE_BAND = 0.35;

  private static final double MAX_SAMPLES_PER_SYMBOL = 20_000;

  private MessageKeys() {}

  static MessageSettings read(Setting typed, double rateHz) {
    Setting keys = typed.shortFor("type");
    Setting type = keys.get("type").or(keys.get("path").isPresent() ? "recording" : "qpsk");
    return switch (type.choice(List.of("tone", "bpsk", "qpsk", "recording", "graph", "data"))) {
      case "tone" -> {
        Setting frequency = keys.allowOnly("type", "frequency").get("frequency").or("0");
        yield new Tone(frequency.quantity(FREQUENCY, -USABLE_BAND * rateHz, USABLE_BAND * rateHz));
      }
      case "recording" ->
          recording(keys.allowOnly("type", "path", "format", "rate", "channel", "bandwidth"));
      case "graph" ->
          new MessageSettings.Graph(
              keys.allowOnly("type", "path", "rate").get("path").path(),
              rateHz(keys.get("rate").or("auto")));
      case "data" -> {
        keys.allowOnly("type", "path", "symbol_rate", "rolloff");
        yield new MessageSettings.Data(
            keys.get("path").path(), symbolRateHz(keys, rateHz), rolloff(keys));
      }
      default -> {
        keys.allowOnly("type", "symbol_rate", "rolloff");
        yield new Symbols(type.choice(Psk.class), symbolRateHz(keys, rateHz), rolloff(keys));
      }
    };
  }

  private static double symbolRateHz(Setting keys, double rateHz) {
    return keys.get("symbol_rate")
        .or(RATE.format(Math.min(250e3, rateHz / 4)))
        .quantity(RATE, rateHz / MAX_SAMPLES_PER_SYMBOL, rateHz / 2);
  }

  private static double rolloff(Setting keys) {
    return keys.get("rolloff").or("0.35").quantity(SHARE, 0.1, 1);
  }

  private static OptionalDouble rateHz(Setting rate) {
    return rate.is("auto")
        ? OptionalDouble.empty()
        : OptionalDouble.of(rate.quantity(RATE, 1, 1e10));
  }

  /** Returns the band that the message fills, or 0 if only its file can tell. */
  static double knownBandwidthHz(MessageSettings message) {
    if (message instanceof Symbols symbols) {
      return symbols.symbolRateHz() * (1 + symbols.rolloff());
    }
    if (message instanceof MessageSettings.Data data) {
      return data.symbolRateHz() * (1 + data.rolloff());
    }
    return message instanceof Tone tone ? 2 * Math.abs(tone.frequencyHz()) : 0;
  }

  static YamlMap write(MessageSettings message) {
    YamlMap keys = new YamlMap();
    if (message instanceof Tone tone) {
      return keys.text("type", "tone").quantity("frequency", FREQUENCY, tone.frequencyHz());
    }
    if (message instanceof Symbols symbols) {
      return keys.choice("type", symbols.modulation())
          .quantity("symbol_rate", FREQUENCY, symbols.symbolRateHz())
          .quantity("rolloff", NUMBER, symbols.rolloff());
    }
    if (message instanceof MessageSettings.Graph graph) {
      return keys.text("type", "graph")
          .text("path", graph.path())
          .orAuto("rate", RATE, graph.rateHz());
    }
    if (message instanceof MessageSettings.Data data) {
      return keys.text("type", "data")
          .text("path", data.path())
          .quantity("symbol_rate", FREQUENCY, data.symbolRateHz())
          .quantity("rolloff", NUMBER, data.rolloff());
    }
    Recording recording = (Recording) message;
    Datatype format = recording.options().datatype();
    Double rateHz = recording.options().sampleRateHz();
    return keys.text("type", "recording")
        .text("path", recording.path())
        .text("format", format == null ? "auto" : format)
        .text("rate", rateHz == null ? "auto" : RATE.format(rateHz))
        .text("channel", recording.options().channel());
  }

  private static Recording recording(Setting keys) {
    Setting path = keys.get("path");
    if (path.is("-")) {
      throw path.error(
          "a recording is measured first, so it cannot come from a pipe; use type graph");
    }
    Setting format = keys.get("format").or("auto");
    Setting rate = keys.get("rate").or("auto");
    return new Recording(
        path.path(),
        ReadOptions.DEFAULTS
            .withDatatype(format.is("auto") ? null : format.as(Datatype::parse))
            .withSampleRate(rate.is("auto") ? null : rate.quantity(RATE, 1, 1e10))
            .withChannel((int) keys.get("channel").or("0").whole(0, 65535)));
  }
}
