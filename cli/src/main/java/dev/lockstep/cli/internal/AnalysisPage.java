package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.RecordingFacts.decibels;

import dev.lockstep.calibration.internal.analysis.Analysis;
import dev.lockstep.calibration.internal.analysis.AnalysisSettings;
import dev.lockstep.calibration.internal.analysis.PowerSeries;
import dev.lockstep.calibration.internal.analysis.SampleStatistics;
import dev.lockstep.calibration.internal.analysis.SignalEstimate;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The report of {@code analyze}. Without a rate, its axes are in samples and cycles per sample. */
final class AnalysisPage {
  private static final int MAX_ANNOTATIONS = 200;
  private static final int MAX_POINTS = 20_000;

  /** Charts reach this far below their peak, so that digital silence does not flatten them. */
  private static final double RANGE_DB = 120;

  private final FrameReader reader;
  private final Analysis analysis;
  private final AnalysisSettings settings;
  private final double rate;
  private final Unit time;
  private final Unit frequency;

  /** An axis, and its value for one sample or for one cycle per sample. */
  private record Unit(String label, double scale) {}

  AnalysisPage(FrameReader reader, Analysis analysis) {
    this.reader = reader;
    this.analysis = analysis;
    settings = analysis.settings();
    rate = Objects.requireNonNullElse(reader.metadata().sampleRateHz(), Double.NaN);
    if (Double.isNaN(rate)) {
      time = new Unit("Sample", 1);
      frequency = new Unit("Frequency (cycles per sample)", 1);
    } else {
      time =
          (double) end() < rate
              ? new Unit("Time (ms)", 1e3 / rate)
              : new Unit("Time (s)", 1 / rate);
      frequency =
          rate > 4e6
              ? new Unit("Offset (MHz)", rate / 1e6)
              : rate > 4e3 ? new Unit("Offset (kHz)", rate / 1e3) : new Unit("Offset (Hz)", rate);
    }
  }

  List<Page.Stat> stats() {
    SignalEstimate signal = analysis.signal();
    SampleStatistics statistics = analysis.statistics();
    double clipped = 100.0 * (double) statistics.clipped() / (double) analysis.powerSum().samples();
    String where =
        settings.bandwidth() == 1 ? "over the whole band" : "in " + hertz(settings.bandwidth());
    Double centre = reader.metadata().frequencyHz();
    double carrierHz = centre == null ? Double.NaN : centre + signal.carrier() * rate;
    String carrier =
        Double.isNaN(carrierHz)
            ? "from the centre"
            : "at " + Text.quantity(Math.rint(carrierHz), 13, "Hz");
    return List.of(
        new Page.Stat(
            "Mean power",
            dbfs(analysis.powerSum().meanPower()),
            "peak value " + Text.fixed(statistics.peak(), 3)),
        new Page.Stat("SNR", Text.fixed(decibels(signal.snr()), 1, " dB"), where),
        new Page.Stat(
            "Carrier offset",
            hertz(signal.carrier()),
            Double.isNaN(signal.carrier()) ? "none stands out" : carrier),
        new Page.Stat(
            "DC",
            dbfs(statistics.dcPower()),
            "I " + Text.fixed(statistics.dcI(), 4) + ", Q " + Text.fixed(statistics.dcQ(), 4)),
        new Page.Stat(
            "Clipping",
            Text.fixed(clipped, clipped == 0 ? 0 : 3, "%"),
            statistics.clipped()
                + (statistics.clipped() == 1 ? " sample" : " samples")
                + " at full scale"));
  }

  String html() {
    String name = reader.diagnostics().name();
    String subtitle =
        "Samples "
            + settings.span().start()
            + " to "
            + (end() - 1)
            + (Double.isNaN(rate) ? "" : " at " + Text.quantity(rate, 9, "S/s"));
    Page page =
        new Page(Objects.toString(Path.of(name).getFileName(), name), subtitle).stats(stats());
    reader.warnings().forEach(page::warning);
    page.charts(amplitude(), power()).charts(spectrum(), spectrogram());
    page.heading("Recording").facts(new RecordingFacts(reader, analysis.powerSum()).text());
    annotations(page);
    return page.heading("Data")
        .links(
            AnalysisFiles.SUMMARY, AnalysisFiles.SLOTS, AnalysisFiles.POWER, AnalysisFiles.SPECTRUM)
        .html();
  }

  private Chart amplitude() {
    PowerSeries slots = analysis.slots();
    int group = (slots.size() - 1) / MAX_POINTS + 1;
    int points = (slots.size() - 1) / group + 1;
    // Alternate groups give their highest and lowest slot, so that the line covers the same range.
    IntToDoubleFunction extreme =
        n -> {
          var amplitudes =
              IntStream.range(n * group, Math.min(slots.size(), (n + 1) * group))
                  .mapToDouble(analysis::amplitude)
                  .summaryStatistics();
          return n % 2 == 0 ? amplitudes.getMax() : amplitudes.getMin();
        };
    Chart chart =
        overTime(
            "Amplitude by slot",
            "Amplitude (full scale is 1)",
            slots.width() * group,
            values(points, extreme));
    return chart
        .yRange(0, Double.NaN)
        .caption(
            slots.size()
                + " slots of "
                + slots.width()
                + " samples, through the receiver's front end and estimator"
                + (Double.isNaN(analysis.signal().snr()) ? "." : ", with the noise taken out."));
  }

  private Chart power() {
    PowerSeries power = analysis.power();
    return overTime(
            "Power over time",
            "Power (dBFS)",
            power.width(),
            levels(values(power.size(), power::power)))
        .caption("The whole band, averaged over " + power.width() + " samples.");
  }

  private Chart overTime(String title, String label, long width, double[] y) {
    long start = settings.span().start();
    double[] x =
        values(
            y.length,
            n ->
                (double) (start + n * width + Math.min(end(), start + (n + 1) * width))
                    / 2
                    * time.scale());
    Chart chart = timeAxis(new Chart(title, time.label(), label));
    return y.length < 3 ? chart.points("", x, y) : chart.line("", x, y);
  }

  private Chart spectrum() {
    double[] levels = levels(analysis.spectrogram().spectrum());
    double scale = frequency.scale();
    Chart chart =
        new Chart("Spectrum", frequency.label(), "Power in a bin (dBFS)")
            .xRange(-scale / 2, scale / 2)
            .line(
                "", values(levels.length, n -> ((double) n / levels.length - 0.5) * scale), levels)
            .caption(
                "The mean over all the samples, in "
                    + levels.length
                    + " bins of "
                    + hertz(1.0 / levels.length)
                    + ".");
    if (settings.bandwidth() < 1) {
      chart.moment("channel", (settings.offset() - settings.bandwidth() / 2) * scale);
      chart.moment("", (settings.offset() + settings.bandwidth() / 2) * scale);
    }
    return chart;
  }

  private Chart spectrogram() {
    double[][] columns = analysis.spectrogram().columns();
    Arrays.setAll(columns, n -> values(columns[n].length, row -> decibels(columns[n][row])));
    double[] sorted =
        Arrays.stream(columns)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double high = sorted.length == 0 ? 0 : Math.ceil(sorted[sorted.length - 1]);
    double low = sorted.length == 0 ? -1 : Math.floor(sorted[sorted.length / 10]);
    return timeAxis(new Chart("Spectrogram", time.label(), frequency.label()))
        .yRange(-frequency.scale() / 2, frequency.scale() / 2)
        .heatMap("dBFS", columns, Math.max(high - RANGE_DB, Math.min(low, high - 10)), high)
        .caption(
            "Each column is the mean over " + analysis.spectrogram().columnSamples() + " samples.");
  }

  private void annotations(Page page) {
    List<Annotation> inSpan =
        reader.metadata().annotations().stream()
            .filter(note -> note.sampleStart() < end())
            .filter(
                note ->
                    note.sampleCount() == null
                        || note.sampleStart() + note.sampleCount() >= settings.span().start())
            .toList();
    if (inSpan.isEmpty()) {
      return;
    }
    List<List<String>> rows =
        inSpan.stream()
            .limit(MAX_ANNOTATIONS)
            .map(
                note ->
                    List.of(
                        String.valueOf(note.sampleStart()),
                        Objects.toString(note.sampleCount(), ""),
                        RecordingFacts.caption(note)))
            .toList();
    page.heading("Annotations").table(List.of("First sample", "Samples", "Label"), rows);
    if (inSpan.size() > rows.size()) {
      page.text("These are the first " + rows.size() + " of " + inSpan.size() + ".");
    }
  }

  private Chart timeAxis(Chart chart) {
    return chart.xRange(
        (double) settings.span().start() * time.scale(), (double) end() * time.scale());
  }

  private long end() {
    return settings.span().start() + analysis.powerSum().samples();
  }

  private String hertz(double cycles) {
    return Double.isNaN(rate)
        ? Text.fixed(cycles, 6, " cycles/sample")
        : Text.quantity(Math.rint(cycles * rate * 100) / 100, 6, "Hz");
  }

  private static String dbfs(double power) {
    return power == 0 ? "none" : Text.fixed(decibels(power), 1, " dBFS");
  }

  private static double[] levels(double[] powers) {
    double lowest = decibels(Arrays.stream(powers).max().orElse(0)) - RANGE_DB;
    return Arrays.stream(powers).map(power -> Math.max(lowest, decibels(power))).toArray();
  }

  private static double[] values(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
