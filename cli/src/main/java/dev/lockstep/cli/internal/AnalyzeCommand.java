package dev.lockstep.cli.internal;

import dev.lockstep.calibration.internal.analysis.Analysis;
import dev.lockstep.calibration.internal.analysis.AnalysisSettings;
import dev.lockstep.cli.internal.run.RunFolder;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.Span;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    description =
        "Report a recording's amplitude by slot, spectrum, carrier, SNR, DC and clipping.")
final class AnalyzeCommand extends Subcommand {
  private static final Path ANALYSES = Path.of("analyses");
  private static final double DEFAULT_SLOT_SECONDS = 1e-3;
  private static final double DEFAULT_SLOT_WITHOUT_RATE = 1000;

  /** A default slot holds at least this many of the channel's independent samples. */
  private static final double MIN_SLOT_VALUES = 16;

  @Parameters(paramLabel = "FILE", description = "A recording; - is standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The folder for report.html, analysis.json and the CSV files. By default, a new one in analyses/.")
  private @Nullable Path out;

  @Option(
      names = "--offset",
      paramLabel = "FREQ",
      description = "The channel's centre, from the recording's: -100k.")
  private @Nullable String offset;

  @Option(
      names = "--bandwidth",
      paramLabel = "FREQ",
      description = "The channel's width. By default the whole band.")
  private @Nullable String bandwidth;

  @Option(
      names = "--slot",
      paramLabel = "TIME",
      description = "The length of a slot: 5ms or 2048samples. By default 1 ms.")
  private @Nullable String slot;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description = "The spectrum's size, a power of two. By default up to 4096.")
  private int bins;

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private SpanOptions span = new SpanOptions();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    try (FrameReader reader = recording.open(file)) {
      AnalysisSettings settings = settings(reader);
      Span wanted = settings.span();
      long total = Math.min(wanted.count(), reader.length().orElse(0) - wanted.start());
      AnalysisFiles files;
      Path written;
      // A named folder is checked before the work, and a new one is made only once it is done.
      try (OutputFolder named = out == null ? null : OutputFolder.create(out, force.enabled());
          Progress progress = terminal.progress("Analysing", total)) {
        if (named != null) {
          named.supersede(AnalysisFiles.ALL);
        }
        files = new AnalysisFiles(reader, Analysis.of(reader, settings, progress::update));
        try (OutputFolder folder =
            named != null ? named : OutputFolder.create(RunFolder.fresh(ANALYSES).path(), false)) {
          files.write(folder);
          folder.commit();
          written = folder.path();
        }
      }
      reader.warnings().forEach(terminal::warn);
      if (json.enabled()) {
        Map<String, @Nullable Object> result = files.json();
        if (out == null) {
          result.put("folder", written);
        }
        terminal.json(result);
        return;
      }
      files
          .page()
          .stats()
          .forEach(s -> terminal.line("%-15s %-14s %s", s.label(), s.value(), s.remark()));
      terminal.line(
          "%-15s %s", "Report", Terminal.oneLine(written.resolve(AnalysisFiles.REPORT).toString()));
    }
  }

  /** A run's own recording states its slot and offset, and those are then the defaults. */
  private AnalysisSettings settings(FrameReader reader) {
    Map<String, Object> stated = reader.metadata().fields();
    Double rate = reader.metadata().sampleRateHz();
    double centre = 0;
    if (offset != null) {
      centre = cycles("--offset", offset, reader);
    } else if (rate != null && stated.get("lockstep:offset") instanceof Number hz) {
      centre = Math.abs(hz.doubleValue()) <= rate / 2 ? hz.doubleValue() / rate : 0;
    }
    double width = bandwidth == null ? 1 : cycles("--bandwidth", bandwidth, reader);
    long slotSamples;
    if (slot != null) {
      slotSamples = SpanOptions.samples("--slot", slot, 1, reader);
    } else if (stated.get("lockstep:slot_samples") instanceof Integer samples && samples > 0) {
      slotSamples = samples;
    } else {
      double usual = rate == null ? DEFAULT_SLOT_WITHOUT_RATE : DEFAULT_SLOT_SECONDS * rate;
      slotSamples = Math.round(Math.max(usual, MIN_SLOT_VALUES / width));
    }
    return new AnalysisSettings(span.span(reader), centre, width, slotSamples, bins);
  }

  private static double cycles(String option, String text, FrameReader reader) {
    return RecordingOptions.named(option, () -> Quantity.FREQUENCY.parse(text))
        / reader.requireRate(option);
  }
}
