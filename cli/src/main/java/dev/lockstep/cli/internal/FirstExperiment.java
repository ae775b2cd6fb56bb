package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.internal.RadioProbe;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Gives each radio a role, and writes the experiment that {@code init} proposes. */
final class FirstExperiment {
  private static final double FREQUENCY_HZ = 915e6;

  /** In order of preference. A HackRF's converter is out of specification below the first. */
  private static final List<Double> RATES_HZ = List.of(8e6, 10e6, 6e6, 4e6, 3e6, 2.4e6, 2e6);

  /** This leaves a HackRF about −22 dBm: well heard through 40 dB of pads or across a desk. */
  private static final double BELOW_FULL_POWER_DB = 37;

  private static final double ABOVE_LOWEST_GAIN_DB = 5;

  private static final String TEMPLATE =
      """
      # Written by 'lockstep init' for the radios that were plugged in. Nothing has been transmitted.
      #
      # Before you transmit, read docs/hardware.md. Transmitting needs a licence or a closed path.
      # Never cable a transmitter to the receiver without an attenuator: -5 dBm can destroy it.
      #
      #   lockstep calibrate THIS_FILE --transmit    # is every radio heard, and how well?
      #   lockstep run THIS_FILE --transmit

      frequency: 915 MHz  # An ISM band in the Americas only. Use one that you may transmit in
      sample_rate: %s
      duration: 20 s
      clock: %s
      message: {type: qpsk, symbol_rate: 250 kHz}
      algorithm: direct  # Aligns the transmitters from the phases of their pilots

      # Its gain is set during calibration, with room for the whole beam, and then held.
      receiver: %s

      # These gains are low, and Lockstep never raises one. Do so if a transmitter is not heard.
      transmitters:
      """;

  /** An open radio. */
  record Candidate(RadioAddress address, String description, RadioProbe probe) {
    boolean can(boolean transmit, double rateHz) {
      return probe.supports(transmit, FREQUENCY_HZ, rateHz);
    }
  }

  private final List<String> leftOut;
  private final String yaml;
  private final String summary;

  /** Takes the radios that could be opened, and a line on each that could not. */
  FirstExperiment(List<Candidate> radios, List<String> problems) {
    leftOut = new ArrayList<>(problems);
    double rateHz = RATES_HZ.get(0);
    List<Candidate> used = List.of();
    for (double each : RATES_HZ) {
      List<Candidate> roles = roles(radios, each);
      if (roles.size() > used.size()) {
        used = roles;
        rateHz = each;
      }
    }
    if (used.isEmpty()) {
      throw new RadioException(
          "an experiment needs one radio that receives and another that transmits at 915 MHz; "
              + (problems.isEmpty()
                  ? "plug in another beside "
                      + radios.stream()
                          .map(r -> r.address().toString())
                          .collect(Collectors.joining(" and "))
                  : problems.get(0)));
    }
    String rate = Quantity.RATE.format(rateHz);
    for (Candidate radio : radios) {
      if (!used.contains(radio)) {
        leftOut.add(radio.address() + ": it cannot transmit at 915 MHz and " + rate);
      }
    }
    leftOut.replaceAll(problem -> "left out " + Terminal.oneLine(problem));
    boolean shared = used.stream().allMatch(radio -> radio.probe().hasClockInput());
    yaml = write(used, rate, shared);
    summary =
        String.format(
            Locale.ROOT,
            "%s receives and %d %s, on %s",
            used.get(0).address(),
            used.size() - 1,
            used.size() == 2 ? "radio transmits" : "radios transmit",
            shared ? "a shared clock" : "independent clocks");
  }

  /** Returns the receiver and then the transmitters, or nothing if either is lacking. */
  private static List<Candidate> roles(List<Candidate> radios, double rateHz) {
    List<Candidate> roles = new ArrayList<>();
    radios.stream()
        .filter(radio -> radio.can(false, rateHz))
        .min(Comparator.comparing(radio -> radio.can(true, rateHz)))
        .ifPresent(roles::add);
    if (roles.isEmpty()) {
      return roles;
    }
    Candidate receiver = roles.get(0);
    radios.stream()
        .filter(radio -> !radio.equals(receiver) && radio.can(true, rateHz))
        .forEach(roles::add);
    return roles.size() > 1 ? roles : List.of();
  }

  private String write(List<Candidate> used, String rate, boolean shared) {
    String clock =
        shared
            ? "shared  # Every board has a signal on CLKIN. Use independent if they are not one reference"
            : "independent  # Works with any clocks. Use shared if one 10 MHz reference drives every radio";
    StringBuilder text =
        new StringBuilder(TEMPLATE.formatted(rate, clock, entry(used.get(0), "auto", shared)));
    for (Candidate radio : used.subList(1, used.size())) {
      double most = radio.probe().maxTxGainDb();
      double least = Math.min(most, radio.probe().minTxGainDb() + ABOVE_LOWEST_GAIN_DB);
      String gain =
          Quantity.DECIBELS.format(Math.max(least, Math.rint(most - BELOW_FULL_POWER_DB)));
      text.append("  - ").append(entry(radio, gain, shared)).append('\n');
    }
    leftOut.forEach(problem -> text.append("# ").append(printable(problem)).append('\n'));
    return text.toString();
  }

  private static String entry(Candidate radio, String gain, boolean shared) {
    String address = radio.address().toString().replace("\\", "\\\\").replace("\"", "\\\"");
    return "{radio: \"%s\", gain: %s%s}  # %s"
        .formatted(
            printable(address),
            gain,
            shared ? ", clock_in: true" : "",
            printable(radio.description()));
  }

  /** A driver's text must not end its line or its comment. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
  }

  String toYaml() {
    return yaml;
  }

  String summary() {
    return summary;
  }

  /** Returns a line on each radio that has no role. */
  List<String> leftOut() {
    return List.copyOf(leftOut);
  }
}
