package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.loop.LoopResult;
import dev.lockstep.calibration.message.DemodulationMeter.Reading;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Page.Stat;
import dev.lockstep.cli.internal.page.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lays out the live page and the report. */
public final class RunPages {
  private static final int MOST_WARNINGS = 8;
  private static final int LIVE_EVENTS = 30;
  private static final double LEAST_EXTENT = 1.5;
  private static final double MOST_EXTENT = 4;

  private final Plan plan;
  private final RunHistory history;
  private final RunCharts charts;
  private volatile @Nullable DataHistory data;

  /** Draws from a history that may still be growing. */
  public RunPages(Plan plan, RunHistory history) {
    this.plan = plan;
    this.history = history;
    charts = new RunCharts(plan);
  }

  /** Puts a file's progress first on both pages. */
  public void show(DataHistory file) {
    data = file;
  }

  /** Returns the run as it is now; {@code ending} is null until it has ended. */
  public Page live(@Nullable RunSummary ending) {
    Snapshot now = history.snapshot();
    Page page =
        new Page(
            Words.transmitters(plan.experiment()) + ", live", Words.setting(plan.experiment()));
    if (ending != null && ending.error() != null) {
      page.warning("The run failed: " + ending.error());
    } else if (ending != null) {
      ending.noBeam().ifPresent(page::warning);
    }
    double seconds = now.slots() * plan.slotSeconds();
    double axisEnd = Math.pow(2, Math.ceil(Math.log(Math.max(4, seconds)) / Math.log(2)));
    file(page, Math.min(axisEnd, plan.maxSeconds()));
    page.stats(liveStats(now, ending));
    page.charts(
        charts.overTime(now, Math.min(axisEnd, plan.maxSeconds())), charts.convergence(now));
    List<Chart> views = new ArrayList<>(List.of(charts.phasors("Phasors", now.transmitters())));
    if (plan.experiment().message() instanceof MessageSettings.Symbols) {
      views.add(RunCharts.constellation("Constellation", now.symbols(), LEAST_EXTENT));
    }
    views.add(charts.spectrum(now.samples()));
    page.charts(views.toArray(Chart[]::new));
    transmitters(page, now.transmitters());
    return events(page, now.events(), LIVE_EVENTS);
  }

  /** Returns the report of a run that has ended, with links to its other files. */
  public Page report(RunSummary summary, String... files) {
    Snapshot now = history.snapshot();
    LoopResult result = summary.result();
    Page page =
        new Page(
            "Run of " + Words.transmitters(plan.experiment()), Words.setting(plan.experiment()));
    if (summary.status() != RunStatus.COMPLETE) {
      String how = summary.error() == null ? "was stopped early." : "failed: " + summary.error();
      page.warning("The run " + how);
    }
    summary.noBeam().ifPresent(page::warning);
    if (summary.data() != null && !summary.data().progress().complete()) {
      page.warning("The file did not arrive whole: " + summary.data().shortfall() + ".");
    }
    file(page, now.slots() * plan.slotSeconds());
    page.stats(reportStats(summary));
    summary.warnings().stream()
        .filter(text -> !text.equals(summary.verdict().cause()))
        .limit(MOST_WARNINGS)
        .forEach(page::warning);
    page.charts(charts.convergence(now), charts.overTime(now, now.slots() * plan.slotSeconds()));
    page.charts(
        charts.phasors("Phasors before steering", result.transmittersBefore()),
        charts.phasors("Phasors at the end", result.transmitters()),
        charts.spectrum(now.samples()));
    message(page, summary);
    transmitters(page, result.transmitters());
    if (!now.events().isEmpty()) {
      events(page, now.events(), now.events().size());
    }
    page.heading("Files").text(recording(summary)).links(files);
    return page.folded("The experiment, with every default filled in", plan.experiment().toYaml());
  }

  private void file(Page page, double endSeconds) {
    DataHistory file = data;
    if (file != null) {
      file.addTo(page, endSeconds);
      page.heading("The beam");
    }
  }

  private List<Stat> liveStats(Snapshot now, @Nullable RunSummary ending) {
    long heard = now.transmitters().stream().filter(TransmitterTable::isHeard).count();
    BeamLevels levels = now.levels();
    double idealOverOne = levels.knownSum() / Math.sqrt(levels.knownSquares() / levels.known());
    String length =
        plan.experiment().endsWithMessage() ? "" : "of " + Text.fixed(plan.maxSeconds(), 2, " s, ");
    String state = now.slots() == 0 ? "starting" : Words.activity(now.stage());
    if (ending != null) {
      state = ending.status() == RunStatus.COMPLETE ? "finished" : Words.key(ending.status());
    }
    return List.of(
        new Stat(
            now.overTime().truth().isDrawable() ? "Gain" : "Estimated gain",
            Text.fixed(now.gain(), 3),
            "of the ideal"),
        new Stat(
            "Over one transmitter",
            Text.fixed(20 * Math.log10(now.gain() * idealOverOne), 1, " dB"),
            "ideal " + Text.fixed(20 * Math.log10(idealOverOne), 1, " dB")),
        new Stat("In the beam", heard + " of " + plan.transmitters(), "transmitters"),
        new Stat("Time", Text.fixed(now.slots() * plan.slotSeconds(), 2, " s"), length + state));
  }

  private static List<Stat> reportStats(RunSummary summary) {
    LoopResult result = summary.result();
    String estimated = Text.fixed(result.estimatedGain(), 3);
    return List.of(
        Double.isNaN(result.gain())
            ? new Stat(
                "Estimated gain",
                estimated,
                Objects.requireNonNullElse(
                    summary.verdict().unknownEstimate(), "of the ideal, over the last tenth"))
            : new Stat(
                "Gain", Text.fixed(result.gain(), 3), "of the ideal; estimated " + estimated),
        new Stat("Over one transmitter", summary.overOne(), summary.idealOverOne()),
        new Stat("In the beam", summary.inBeam(), "transmitters"),
        new Stat("Feedback", summary.feedbackRate(), summary.fedBack()),
        new Stat("Slots to 90%", summary.slotsTo90(), summary.timeTo90()),
        new Stat(
            "Length",
            Words.seconds(result.slots() * summary.plan().slotSeconds()),
            Words.count(result.slots(), "slot")
                + " of "
                + Words.seconds(summary.plan().slotSeconds())));
  }

  private static void message(Page page, RunSummary summary) {
    double worstEvm =
        summary.stages().stream()
            .map(RunSummary.Demodulated::reading)
            .filter(Objects::nonNull)
            .mapToDouble(reading -> Double.isNaN(reading.evm()) ? MOST_EXTENT : reading.evm())
            .max()
            .orElse(0);
    double extent = Math.max(LEAST_EXTENT, Math.min(MOST_EXTENT, 1 + 2 * worstEvm));
    List<Chart> constellations = new ArrayList<>();
    for (RunSummary.Demodulated stage : summary.stages()) {
      Reading reading = stage.reading();
      if (reading != null) {
        constellations.add(
            RunCharts.constellation(stage.name(), reading.points(), extent)
                .caption(
                    "EVM "
                        + Words.evm(reading)
                        + ", bit error rate "
                        + Words.errorRate(reading)
                        + " ("
                        + Words.errors(reading)
                        + ")"));
      }
    }
    if (!constellations.isEmpty()) {
      page.heading("Constellation of the message").charts(constellations.toArray(Chart[]::new));
    }
  }

  private void transmitters(Page page, List<TransmitterHealth> transmitters) {
    List<List<String>> text = new TransmitterTable(plan, transmitters).text();
    page.heading("Transmitters").table(text.get(0), text.subList(1, text.size()));
    if (!plan.calibrates()) {
      page.text("This run does not calibrate, so no offset or delay is corrected.");
    }
  }

  private static Page events(Page page, List<Event> events, int most) {
    List<List<String>> rows = new ArrayList<>();
    for (int i = events.size() - 1; i >= 0 && rows.size() < most; i--) {
      Event event = events.get(i);
      String text = (event.warning() ? "Warning: " : "") + event.text();
      rows.add(List.of(Text.fixed(event.seconds(), 2, " s"), text));
    }
    page.heading("Events");
    return rows.isEmpty() ? page.text("None.") : page.table(List.of("Time", "Newest first"), rows);
  }

  private String recording(RunSummary summary) {
    if (summary.samplesRecorded() == 0) {
      return "No samples were recorded.";
    }
    String length = Words.seconds(summary.samplesRecorded() / plan.experiment().sampleRateHz());
    return summary.samplesRecorded() >= summary.samplesReceived()
        ? "The recording holds the whole run."
        : "The recording holds the first " + length + "; record.limit sets its size.";
  }
}
