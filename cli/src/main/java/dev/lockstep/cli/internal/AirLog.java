package dev.lockstep.cli.internal;

import dev.lockstep.sdrdriver.air.AirServer;
import dev.lockstep.sdrdriver.air.AirTruth;
import dev.lockstep.sdrdriver.air.Fault;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reports the served air: a line each second, a truth file in the virtual bench's format, and a
 * summary. The summary's gain covers the last tenth of the time for which the receiver listened.
 */
final class AirLog implements AirServer.Observer {
  private static final int FORMAT_VERSION = 1;
  private static final int KEPT_TRUTHS = 512;

  private final Terminal terminal;
  private final double rateHz;
  private final @Nullable OutputFile csv;
  private final List<Double> gainBySecond = new ArrayList<>();

  /** Truths from while there was a beam to hear, thinned evenly so that memory stays flat. */
  private final List<AirTruth> heard = new ArrayList<>();

  private AirTruth latest = new AirTruth(0, 0, List.of());
  private AirTruth previous = latest;
  private AirTruth lastSecond = latest;
  private AirTruth lastHeard = latest;
  private long heardCount;
  private long keepEvery = 1;
  private long shortfalls;
  private boolean listening;

  AirLog(Terminal terminal, double rateHz, @Nullable OutputFile csv) {
    this.terminal = terminal;
    this.rateHz = rateHz;
    this.csv = csv;
    record("# 0 format truth " + FORMAT_VERSION);
  }

  private void record(String line) {
    if (csv != null) {
      csv.write(line + "\n");
    }
  }

  @Override
  public void happened(double seconds, int radio, AirServer.Event event) {
    boolean receiver = radio == Fault.RECEIVER;
    String word =
        switch (event) {
          case STARTED -> receiver ? "receive" : "transmit";
          case LEFT, DROPPED -> "off";
          case UNPLUGGED -> "unplugged";
          case SHORTFALL -> "shortfall";
        };
    if (event == AirServer.Event.SHORTFALL) {
      shortfalls++;
    } else if (receiver) {
      listening = event == AirServer.Event.STARTED;
    }
    record(String.format(Locale.ROOT, "# %.4f board %d %s", seconds, radio + 1, word));
    terminal.note(
        String.format(
            Locale.ROOT,
            "%7.2f s  %s: %s",
            seconds,
            receiver ? "rx" : "tx" + radio,
            event.name().toLowerCase(Locale.ROOT)));
  }

  @Override
  public void advanced(AirTruth truth) {
    previous = latest;
    latest = truth;
    if (truth.samples() == 0) {
      previous = truth;
      lastSecond = truth;
      return;
    }
    if (csv != null) {
      record(row());
    }
    if (listening && truth.sumEnergy() > previous.sumEnergy()) {
      keep();
    }
    if (seconds() >= gainBySecond.size() + 1) {
      gainBySecond.add(truth.gainSince(lastSecond));
      terminal.note(
          String.format(
              Locale.ROOT,
              "%7.2f s  gain %.3f  %s",
              seconds(),
              truth.gainSince(lastSecond),
              roster(lastSecond)));
      lastSecond = truth;
    }
  }

  private String row() {
    double samples = (double) (latest.samples() - previous.samples());
    StringBuilder row =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%.4f,%.5g",
                seconds(),
                (latest.sumEnergy() - previous.sumEnergy()) / samples));
    for (int k = 0; k < latest.channels().size(); k++) {
      row.append(String.format(Locale.ROOT, ",%.5g", energySince(previous, k) / samples));
    }
    return row.toString();
  }

  private void keep() {
    lastHeard = latest;
    if (heardCount++ % keepEvery == 0) {
      heard.add(previous);
    }
    if (heard.size() == KEPT_TRUTHS) {
      for (int n = KEPT_TRUTHS - 1; n > 0; n -= 2) {
        heard.remove(n);
      }
      keepEvery *= 2;
    }
  }

  private double seconds() {
    return (double) latest.samples() / rateHz;
  }

  private double energySince(AirTruth earlier, int transmitter) {
    return latest.channels().get(transmitter).energy()
        - earlier.channels().get(transmitter).energy();
  }

  private List<String> states(AirTruth since) {
    return IntStream.range(0, latest.channels().size())
        .mapToObj(
            k ->
                !latest.channels().get(k).onAir()
                    ? "off"
                    : energySince(since, k) > 0 ? "sending" : "silent")
        .toList();
  }

  private String roster(AirTruth since) {
    List<String> states = states(since);
    return String.join(
        ", ",
        IntStream.range(0, states.size()).mapToObj(k -> "tx" + k + " " + states.get(k)).toList());
  }

  private double gain() {
    return heard.isEmpty() ? Double.NaN : lastHeard.gainSince(heard.get(heard.size() * 9 / 10));
  }

  Map<String, Object> summary() {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("version", FORMAT_VERSION);
    summary.put("gain", gain());
    summary.put("seconds", seconds());
    summary.put("shortfalls", shortfalls);
    summary.put("gain_by_second", gainBySecond);
    summary.put("transmitters", states(previous));
    return summary;
  }

  void printSummary() {
    if (heard.isEmpty()) {
      terminal.line("Gain          unknown: no transmitter sent while the receiver listened");
    } else {
      terminal.line(
          "Gain          %.3f, true, over the last tenth that the receiver heard", gain());
    }
    terminal.line("Air time      %.2f s", seconds());
    terminal.line("Shortfalls    %d", shortfalls);
    terminal.line("At the end    %s", roster(previous));
  }
}
