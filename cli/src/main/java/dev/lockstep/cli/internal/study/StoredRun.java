package dev.lockstep.cli.internal.study;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.cli.internal.run.Curve;
import dev.lockstep.cli.internal.run.LoggedSlots;
import dev.lockstep.cli.internal.run.RunFolder;
import dev.lockstep.cli.internal.run.Trace;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.TypedText;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a comparison needs of a run folder of any release, in fixed memory. Its experiment is read
 * as text, so its plugins and its message need not be at hand.
 *
 * @param estimated whether the curves are the receiver's estimate, for want of the true gain
 * @param overTime the gain against seconds
 * @param bySteps the gain against the slots of steering
 */
record StoredRun(
    Path folder,
    Map<?, ?> summary,
    Map<String, String> settings,
    boolean estimated,
    Curve overTime,
    Curve bySteps) {
  private static final int POINTS = 600;
  private static final int PILOT_GAP_POINTS = 8;

  static StoredRun read(Path given, Consumer<String> warnings) {
    RunFolder folder = RunFolder.existing(given);
    Map<?, ?> summary = summaryOf(folder);
    Map<String, String> settings = FlatSettings.of(Setting.load(folder.experiment(), List.of()));
    Trace truth = new Trace(POINTS);
    Trace estimate = new Trace(POINTS);
    SteeringCurve steering = new SteeringCurve("direct".equals(settings.get("algorithm.type")));
    FileGuard.reads(folder.slots());
    try (LoggedSlots slots = new LoggedSlots(folder.slots())) {
      try {
        for (; slots.hasRow(); slots.advance()) {
          double seconds = slots.number("time_s");
          double gain = slots.number("gain");
          double estimated = slots.number("estimated_gain");
          double step = slots.number("step");
          truth.add(seconds, gain);
          estimate.add(seconds, estimated);
          steering.add(
              Double.isNaN(step) ? -1 : (long) step,
              slots.text("stage").equals("steering"),
              Double.isNaN(gain) ? estimated : gain);
        }
      } catch (BadInputException cutShort) {
        warnings.accept(cutShort.getMessage() + ". Its curves end there");
      }
    }
    boolean estimated = !truth.curve().isDrawable();
    Curve overTime = (estimated ? estimate : truth).curve().bridged(PILOT_GAP_POINTS);
    return new StoredRun(folder.path(), summary, settings, estimated, overTime, steering.curve());
  }

  String status() {
    return String.valueOf(summary.get("status"));
  }

  private static Map<?, ?> summaryOf(RunFolder folder) {
    try {
      String text = TypedText.read(folder.path().resolve("summary.json"));
      return new ObjectMapper().readValue(text, Map.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
