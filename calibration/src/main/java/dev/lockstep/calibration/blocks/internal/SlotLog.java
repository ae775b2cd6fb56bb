package dev.lockstep.calibration.blocks.internal;

import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.internal.SlotCsv;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Writes a row of {@code slots.csv} for each report. The file takes its name when the run ends. */
final class SlotLog implements Sink<SlotReport[]> {
  private final Input<SlotReport[]> in = new Input<>("in", SlotReport.STREAM).anyRate();
  private final Path path;
  private final boolean force;
  private final ToDoubleFunction<SlotReading> truth;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private final StringBuilder rows = new StringBuilder();
  private @Nullable OutputFile file;

  SlotLog(
      Path path, boolean force, ToDoubleFunction<SlotReading> truth, Consumer<String> warnings) {
    this.path = path;
    this.force = force;
    this.truth = truth;
    this.warnings = warnings;
  }

  @Override
  public Input<SlotReport[]> in() {
    return in;
  }

  @Override
  public void prepare() {
    OutputFile.check(path, force);
  }

  @Override
  public void start() {
    file = OutputFile.create(path, force);
    file.write(SlotCsv.HEADER);
  }

  @Override
  public Status work() {
    while (in.available() > 0) {
      SlotReport report = Items.take(in);
      rows.setLength(0);
      SlotCsv.append(rows, report.reading(), truth.applyAsDouble(report.reading()));
      Objects.requireNonNull(file).write(rows.toString());
      report.events().stream()
          .filter(Event::warning)
          .map(Event::text)
          .filter(warned::add)
          .forEach(warnings);
    }
    return Status.OK;
  }

  @Override
  public void finish() {
    Objects.requireNonNull(file).commit();
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
