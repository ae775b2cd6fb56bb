package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.WelchSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The charts of a run, which the report and the live page share. */
final class RunCharts {
  private static final String GAIN = "Gain";
  private static final double HEADROOM = 1.04;
  private static final int SPECTRUM_BINS = 512;
  private static final int MOST_NAMED_PHASORS = 8;
  private static final int PILOT_GAP_POINTS = 8;

  private final Plan plan;
  private @Nullable Curve model;

  RunCharts(Plan plan) {
    this.plan = plan;
  }

  /** Works the curve out when it is first drawn, which is after the radios have started. */
  private synchronized Curve model() {
    if (model == null) {
      model = ModelCurve.of(plan.transmitters(), plan.experiment().algorithm().perturbation());
    }
    return model;
  }

  /** Takes the time at which the axis ends. */
  Chart overTime(Snapshot now, double endSeconds) {
    Chart chart = new Chart("Gain over time", "Time (s)", GAIN).xRange(0, endSeconds);
    Curve steps = now.stepAtTime().bridged(PILOT_GAP_POINTS);
    return gains(chart, now.overTime(), steps.x(), steps.y())
        .caption("Gain is amplitude over the ideal. One transmitter sends alone at first.");
  }

  Chart convergence(Snapshot now) {
    double[] steps = now.bySteps().estimate().x();
    Chart chart = new Chart("Convergence", "Slots of steering", GAIN);
    chart.xRange(0, Math.max(10, steps.length == 0 ? 0 : now.bySteps().estimate().end()));
    String rough = plan.transmitters() < 20 ? " It is rough below 20 transmitters." : "";
    return gains(chart, now.bySteps(), steps, steps)
        .caption("The model is the one-bit rule with instant feedback and no noise." + rough);
  }

  Chart phasors(String title, List<TransmitterHealth> transmitters) {
    List<TransmitterHealth> heard =
        transmitters.stream().filter(TransmitterTable::isHeard).toList();
    double beam = new TransmitterTable(plan, transmitters).beamPhaseRad();
    double strongest = heard.stream().mapToDouble(TransmitterHealth::level).max().orElse(1);
    Chart chart = new Chart(title, "Along the beam", "Across the beam").square(1.15).circle("", 1);
    for (TransmitterHealth each : heard) {
      String name = plan.transmitters() <= MOST_NAMED_PHASORS ? "tx" + each.index() : "";
      double length = each.level() / strongest;
      double angle = each.phaseRad() - beam;
      chart.ray(name, length * Math.cos(angle), length * Math.sin(angle)).colour(each.index());
    }
    return chart.caption(heard.isEmpty() ? "No transmitter is heard." : "");
  }

  static Chart constellation(String title, IqBuffer points, double extent) {
    double[] i = IntStream.range(0, points.length()).mapToDouble(n -> points.i()[n]).toArray();
    double[] q = IntStream.range(0, points.length()).mapToDouble(n -> points.q()[n]).toArray();
    return new Chart(title, "I", "Q").square(extent).points("", i, q);
  }

  Chart spectrum(IqBuffer samples) {
    WelchSpectrum welch = new WelchSpectrum(SPECTRUM_BINS);
    welch.add(samples, 0, samples.length());
    double rateHz = plan.experiment().sampleRateHz();
    boolean mega = rateHz >= 2e6;
    double rate = rateHz / (mega ? 1e6 : 1e3);
    double[] frequencies = new double[SPECTRUM_BINS];
    Arrays.setAll(frequencies, bin -> rate * welch.frequency(bin));
    double[] density = new double[SPECTRUM_BINS];
    Arrays.setAll(density, bin -> 10 * Math.log10(welch.power(bin) * SPECTRUM_BINS / rateHz));
    String from = (mega ? "MHz" : "kHz") + " from " + Text.quantity(plan.tuningHz(), 9, "Hz");
    return new Chart("Received spectrum", from, "Power density (dBFS/Hz)")
        .xRange(-rate / 2, rate / 2)
        .line("", frequencies, density);
  }

  private Chart gains(Chart chart, Snapshot.Gains gains, double[] places, double[] steps) {
    Curve truth = gains.truth().bridged(PILOT_GAP_POINTS);
    Curve estimate = gains.estimate().bridged(PILOT_GAP_POINTS);
    if (truth.isDrawable()) {
      chart.faint("estimated", estimate.x(), estimate.y()).colour(2);
      chart.line("true", truth.x(), truth.y()).colour(0);
    } else {
      chart.line("estimated", estimate.x(), estimate.y());
    }
    return chart
        .dashed("model", places, Arrays.stream(steps).map(model()::at).toArray())
        .level("ideal", 1)
        .yRange(0, HEADROOM);
  }
}
