package dev.lockstep.cli.internal.doctor;

import dev.lockstep.calibration.internal.doctor.Channels;
import dev.lockstep.calibration.internal.doctor.Checkup;
import dev.lockstep.calibration.internal.doctor.Forecast;
import dev.lockstep.calibration.internal.doctor.Oscillator;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.cli.internal.run.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lays a calibration's findings out as one page, which also holds the experiment and the events.
 */
final class ReportPage {
  /** A chart has no more colours than this, so beyond it the transmitters are drawn alike. */
  private static final int MOST_NAMED = 8;

  private static final int MOST_WARNINGS = 5;
  private static final char NO_BREAK_SPACE = 0xa0;

  /** The pilots' noise is drawn down to this share of the lowest curve, not to flatten them all. */
  private static final double LEAST_FLOOR = 0.1;

  private final Report report;
  private final Plan plan;
  private final Checkup checkup;
  private final Page page;

  ReportPage(Report report) {
    this.report = report;
    plan = report.plan();
    checkup = report.checkup();
    page =
        new Page(
            "Calibration of " + Words.transmitters(plan.experiment()),
            Words.setting(plan.experiment()));
  }

  String html(String... files) {
    if (report.failure() != null) {
      page.warning("Calibration failed: " + report.failure() + ".");
    } else if (!report.result().complete()) {
      page.warning("Calibration was stopped before its end.");
    }
    List<Event> events = report.result().events();
    events.stream()
        .filter(Event::warning)
        .map(Event::text)
        .distinct()
        .limit(MOST_WARNINGS)
        .forEach(text -> page.warning("Warning: " + text + "."));
    page.stats(report.stats());
    gain();
    page.heading("Radios");
    table(report.transmitters().text());
    table(report.radios());
    page.text(
        "Headroom is the room below the receiver's full scale: for one transmitter's message, or in"
            + " the last row for the full beam and the noise. A shortfall is a gap in a radio's"
            + " samples. Ripple is the range of the level across the band.");
    channels();
    oscillators();
    return page.heading("For a bug report")
        .text(
            "Lockstep "
                + report.program()
                + ", Java "
                + System.getProperty("java.version")
                + ", "
                + System.getProperty("os.name")
                + " "
                + System.getProperty("os.arch")
                + ", "
                + Words.count(Runtime.getRuntime().availableProcessors(), "processor")
                + ".")
        .folded("The experiment, with every default", plan.experiment().toYaml())
        .folded(
            Words.count(events.size(), "event"),
            events.stream()
                .map(event -> Text.fixed(event.seconds(), 3, " s  ") + event.text())
                .collect(Collectors.joining("\n")))
        .links(files)
        .html();
  }

  private void table(List<List<String>> rows) {
    if (rows.size() > 1) {
      // A heading that wraps out of sight would leave an empty band on a phone.
      List<String> headings =
          rows.get(0).stream().map(text -> text.replace(' ', NO_BREAK_SPACE)).toList();
      page.table(headings, rows.subList(1, rows.size()));
    }
  }

  private void gain() {
    Forecast forecast = checkup.forecast();
    page.heading("What would raise the gain");
    if (forecast.remedies().isEmpty() || forecast.unknown() != null) {
      page.text(sentence(report.advice()) + ".");
    } else {
      page.table(
          List.of("Change", "Gain"),
          forecast.remedies().stream()
              .map(each -> List.of(sentence(each.action()), Text.fixed(each.gain(), 3)))
              .toList());
    }
    if (forecast.unknown() == null) {
      page.text(
              "A perfect beam has a gain of 1. The expected gain is the product of these factors.")
          .table(
              List.of("Cause of loss", "Factor"),
              forecast.factors().stream()
                  .map(each -> List.of(each.cause(), Text.fixed(each.gain(), 3)))
                  .toList());
    }
  }

  private static String sentence(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private void channels() {
    double[] levels =
        values(
            checkup.transmitters().stream().flatMap(each -> each.channel().stream()).toList(),
            Channels.Point::levelDb);
    if (levels.length == 0) {
      return;
    }
    String across = "Offset from the carrier (kHz)";
    Chart level =
        new Chart("Level across the band", across, "Level (dB)")
            .caption("Each transmitter's last pilot. Echoes show as a slope or a notch.");
    Chart phase =
        new Chart("Phase across the band", across, "Phase (°)")
            .caption("A slope is a delay that remains, and a bend is an echo.");
    double halfKhz = plan.message().bandwidthHz() / 2e3;
    for (int index = 0; index < plan.transmitters(); index++) {
      List<Channels.Point> points = checkup.transmitters().get(index).channel();
      double[] khz = values(points, point -> point.offsetHz() / 1e3);
      draw(level, index, khz, values(points, Channels.Point::levelDb));
      draw(phase, index, khz, values(points, Channels.Point::phaseDegrees));
    }
    for (Chart chart : List.of(level, phase)) {
      chart.moment("the message's edges", -halfKhz).moment("", halfKhz);
    }
    page.heading("Channels").charts(level, phase);
  }

  private void oscillators() {
    List<Oscillator> all = report.oscillators();
    page.heading("Oscillators");
    List<Oscillator.Point> receiver = checkup.receiver().oscillator().allan();
    if (receiver.isEmpty()) {
      page.text("Too few pilots were heard for an Allan deviation.");
      return;
    }
    Chart chart =
        new Chart("Allan deviation", "Averaging time τ (ms)", "σ(τ)")
            .logX()
            .logY()
            .caption(
                "How much each carrier's fractional frequency changes from one τ to the next, with"
                    + " steady drift taken out. A curve near the pilots' noise is only an upper"
                    + " limit. "
                    + (all.stream().filter(each -> !each.allan().isEmpty()).count() == 2
                        ? "Two radios cannot be told apart, so each is given half of the variance."
                        : "The receiver's noise is common to all, and costs no gain."));
    double[] millis = values(receiver, point -> 1e3 * point.tauSeconds());
    double[] floor = new double[millis.length];
    for (int index = 0; index < plan.transmitters(); index++) {
      List<Oscillator.Point> points = all.get(index).allan();
      draw(
          chart,
          index,
          points.isEmpty() ? new double[0] : millis,
          values(points, Oscillator.Point::deviation));
      for (int n = 0; n < points.size(); n++) {
        floor[n] = Math.max(floor[n], points.get(n).floor());
      }
    }
    chart.points("rx", millis, values(receiver, Oscillator.Point::deviation));
    double lowest =
        all.stream()
            .flatMap(each -> each.allan().stream())
            .mapToDouble(Oscillator.Point::deviation)
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    if (floor[0] > LEAST_FLOOR * lowest) {
      Arrays.setAll(floor, n -> floor[n] > LEAST_FLOOR * lowest ? floor[n] : Double.NaN);
      chart.dashed("noise of the weakest pilot", millis, floor);
    }
    page.charts(chart)
        .table(
            List.of("Radio", "q₁ (s)", "q₂ (1/s)"),
            IntStream.range(0, all.size())
                .mapToObj(
                    n ->
                        List.of(
                            report.label(n),
                            Report.scientific(all.get(n).whiteFm()),
                            Report.scientific(all.get(n).randomWalkFm())))
                .toList())
        .text("The fit is σ²(τ) = q₁/τ + q₂τ/3: white noise and a random walk of the frequency.");
  }

  private void draw(Chart chart, int index, double[] x, double[] y) {
    if (plan.transmitters() <= MOST_NAMED) {
      chart.line(report.label(index), x, y);
    } else {
      chart.faint(index == 0 ? "each transmitter" : "", x, y).colour(0);
    }
  }

  private static <T> double[] values(List<T> points, ToDoubleFunction<T> value) {
    return points.stream().mapToDouble(value).toArray();
  }
}
