package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.message.DemodulationMeter.Reading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.cli.internal.page.Text;
import java.util.Locale;

/** The phrases that the terminal, the pages and the files share. */
public final class Words {
  private Words() {}

  /** Returns a constant's name as the files spell it. */
  public static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns "1 slot" or "2 slots". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns what is happening in a stage. */
  public static String activity(Stage stage) {
    return switch (stage) {
      case CALIBRATING -> "calibrating";
      case SINGLE -> "one transmitter alone";
      case UNSTEERED -> "before steering";
      case STEERING -> "steering";
    };
  }

  /** Returns the number of transmitters, and whether they are simulated. */
  public static String transmitters(Experiment experiment) {
    String kind = experiment.isSimulated() ? "simulated transmitter" : "transmitter";
    return count(experiment.transmitters().size(), kind);
  }

  /** Returns the experiment's main settings in one line. */
  public static String setting(Experiment experiment) {
    return String.join(
        ", ",
        experiment.algorithm().type(),
        message(experiment.message()),
        Text.quantity(experiment.frequencyHz(), 9, "Hz"),
        Text.quantity(experiment.sampleRateHz(), 6, "S/s"),
        experiment.clock() == Experiment.Clock.SHARED ? "shared clock" : "independent clocks",
        "seed " + experiment.seed());
  }

  static String seconds(double seconds) {
    return seconds >= 1000 ? Text.fixed(seconds, 0, " s") : Text.quantity(seconds, 3, "s");
  }

  static String evm(Reading reading) {
    return Text.fixed(100 * reading.evm(), 1, "%");
  }

  static String errorRate(Reading reading) {
    double rate = reading.bitErrorRate();
    return rate == 0 ? "0" : String.format(Locale.ROOT, "%.1e", rate);
  }

  static String errors(Reading reading) {
    return reading.bitErrors() + " of " + count(reading.bits(), "bit");
  }

  private static String message(MessageSettings message) {
    if (message instanceof MessageSettings.Symbols symbols) {
      return symbols.modulation().name() + " at " + Text.quantity(symbols.symbolRateHz(), 6, "Bd");
    }
    if (message instanceof MessageSettings.Graph graph) {
      return "graph " + graph.path().getFileName();
    }
    if (message instanceof MessageSettings.Data data) {
      return "data "
          + data.path().getFileName()
          + " at "
          + Text.quantity(data.symbolRateHz(), 6, "Bd");
    }
    return message instanceof MessageSettings.Recording recording
        ? String.valueOf(recording.path().getFileName())
        : "tone";
  }
}
