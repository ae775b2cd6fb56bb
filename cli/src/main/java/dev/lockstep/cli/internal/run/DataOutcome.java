package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataProgress;
import dev.lockstep.calibration.data.internal.Destination;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.page.Page.Stat;
import dev.lockstep.cli.internal.page.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How far a run's file has come, as JSON and as text.
 *
 * @param packetsAlone an estimate of what the strongest transmitter would have delivered alone in
 *     the same time, or NaN
 */
public record DataOutcome(Plan plan, DataProgress progress, double packetsAlone) {
  /** Returns the summary's {@code data}. */
  public Map<String, @Nullable Object> json() {
    OptionalLong length = progress.fileBytes();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("bytes", progress.bytes());
    json.put("complete", progress.complete());
    json.put("packets", progress.packets());
    json.put("packets_lost", progress.packetsLost());
    json.put("bits_per_second", bitsPerSecond());
    json.put("file_bytes", length.isPresent() ? Long.valueOf(length.getAsLong()) : null);
    json.put("seconds", seconds());
    json.put("packets_alone", Double.isNaN(packetsAlone) ? null : Math.round(packetsAlone));
    return json;
  }

  /** Returns the lines for the terminal. */
  public List<String> lines() {
    List<List<String>> facts = new ArrayList<>();
    facts.add(List.of("File", size() + ", " + state()));
    facts.add(List.of("Packets", progress.packets() + " arrived, " + lost()));
    facts.add(List.of("Payload", rate() + " for " + Words.seconds(seconds())));
    if (comparesWithOne()) {
      facts.add(List.of("One transmitter alone", alone() + " (estimated from its SNR)"));
    }
    return Columns.lines(facts, 2);
  }

  /** Returns the error line for a file that should have become {@code target}. */
  public String failure(Path target) {
    Destination names = Destination.of(target, false);
    String kept = "; what came is in " + names.partial() + ", and the gaps in " + names.missing();
    return "the file did not arrive whole: " + shortfall() + (progress.ended() ? kept : "");
  }

  String shortfall() {
    return progress.ended() ? progress.shortfall() : "the message never started";
  }

  List<Stat> stats() {
    List<Stat> stats = new ArrayList<>();
    stats.add(new Stat("File", size(), state()));
    stats.add(new Stat("Packets", String.valueOf(progress.packets()), lost()));
    stats.add(new Stat("Payload", rate(), "for " + Words.seconds(seconds())));
    if (comparesWithOne()) {
      stats.add(new Stat("One transmitter alone", alone(), "estimated from its SNR"));
    }
    return stats;
  }

  boolean comparesWithOne() {
    return plan.transmitters() > 1 && !Double.isNaN(packetsAlone);
  }

  double bytesAlone() {
    return Math.min(packetsAlone * DataFormat.PAYLOAD_BYTES, (double) progress.bytes());
  }

  private String size() {
    OptionalLong length = progress.fileBytes();
    return progress.complete() || length.isEmpty()
        ? Words.count(progress.bytes(), "byte")
        : progress.bytes() + " of " + Words.count(length.getAsLong(), "byte");
  }

  private String state() {
    if (progress.complete()) {
      return "whole by its SHA-256";
    }
    return progress.ended() ? "incomplete" : "so far";
  }

  private String lost() {
    return progress.packetsLost() + " lost";
  }

  private String alone() {
    return Words.count(Math.round(packetsAlone), "packet");
  }

  private String rate() {
    return Text.quantity(bitsPerSecond(), 3, "bit/s");
  }

  /** The time on the air, which includes the frames' known samples. */
  private double seconds() {
    return progress.samples() / plan.layout().messageShare() / plan.experiment().sampleRateHz();
  }

  private double bitsPerSecond() {
    return progress.samples() == 0 ? 0 : (double) progress.bytes() * Byte.SIZE / seconds();
  }
}
