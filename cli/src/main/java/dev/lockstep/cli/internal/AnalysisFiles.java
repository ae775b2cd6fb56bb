package dev.lockstep.cli.internal;

import static dev.lockstep.cli.internal.RecordingFacts.decibels;

import dev.lockstep.calibration.internal.analysis.Analysis;
import dev.lockstep.calibration.internal.analysis.AnalysisSettings;
import dev.lockstep.calibration.internal.analysis.PowerSeries;
import dev.lockstep.calibration.internal.analysis.SampleStatistics;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes an analysis as JSON, CSV and a page. Without a rate, seconds and hertz are left empty. */
final class AnalysisFiles {
  static final String REPORT = "report.html";
  static final String SUMMARY = "analysis.json";
  static final String SLOTS = "slots.csv";
  static final String POWER = "power.csv";
  static final String SPECTRUM = "spectrum.csv";
  static final String ALL = "{" + String.join(",", REPORT, SUMMARY, SLOTS, POWER, SPECTRUM) + "}";

  private final FrameReader reader;
  private final Analysis analysis;
  private final double rate;

  AnalysisFiles(FrameReader reader, Analysis analysis) {
    this.reader = reader;
    this.analysis = analysis;
    rate = Objects.requireNonNullElse(reader.metadata().sampleRateHz(), Double.NaN);
  }

  AnalysisPage page() {
    return new AnalysisPage(reader, analysis);
  }

  Map<String, @Nullable Object> json() {
    AnalysisSettings settings = analysis.settings();
    SampleStatistics statistics = analysis.statistics();
    Map<String, @Nullable Object> json = new RecordingFacts(reader, analysis.powerSum()).json();
    json.put("first_sample", settings.span().start());
    json.put("offset", settings.offset() * rate);
    json.put("bandwidth", settings.bandwidth() * rate);
    json.put("slot_samples", analysis.slots().width());
    json.put("slots", analysis.slots().size());
    json.put("carrier_offset", analysis.signal().carrier() * rate);
    json.put("snr_db", decibels(analysis.signal().snr()));
    json.put("noise_power_dbfs", decibels(analysis.signal().noisePower()));
    json.put("dc_i", statistics.dcI());
    json.put("dc_q", statistics.dcQ());
    json.put("dc_power_dbfs", decibels(statistics.dcPower()));
    json.put("peak", statistics.peak());
    json.put("clipped_samples", statistics.clipped());
    json.put(
        "clipped_fraction", (double) statistics.clipped() / (double) analysis.powerSum().samples());
    return json;
  }

  void write(OutputFolder folder) {
    PowerSeries slots = analysis.slots();
    PowerSeries power = analysis.power();
    double[] spectrum = analysis.spectrogram().spectrum();
    csv(
        folder.file(SLOTS),
        "slot,sample,seconds,amplitude,power_dbfs",
        slots.size(),
        n ->
            n
                + ","
                + when(slots, n)
                + ","
                + cell(analysis.amplitude(n))
                + ","
                + cell(decibels(slots.power(n))));
    csv(
        folder.file(POWER),
        "sample,seconds,power_dbfs",
        power.size(),
        n -> when(power, n) + "," + cell(decibels(power.power(n))));
    csv(
        folder.file(SPECTRUM),
        "cycles_per_sample,offset_hz,power_dbfs",
        spectrum.length,
        n -> {
          double cycles = (double) n / spectrum.length - 0.5;
          return cycles + "," + exact(cycles * rate) + "," + cell(decibels(spectrum[n]));
        });
    folder.writeString(SUMMARY, Json.indented(json()));
    folder.writeString(REPORT, page().html());
  }

  private String when(PowerSeries series, int index) {
    long sample = analysis.settings().span().start() + index * series.width();
    return sample + "," + exact((double) sample / rate);
  }

  private static void csv(OutputFile file, String header, int rows, IntFunction<String> row) {
    try (file) {
      file.write(header + "\n");
      for (int n = 0; n < rows; n++) {
        file.write(row.apply(n) + "\n");
      }
      file.commit();
    }
  }

  private static String cell(double value) {
    return value == Double.NEGATIVE_INFINITY ? "-inf" : Float.toString((float) value);
  }

  private static String exact(double value) {
    return Double.isNaN(value) ? "" : Double.toString(value);
  }
}
