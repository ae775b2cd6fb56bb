package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BlockStatistics;
import dev.lockstep.flowgraph.graphfile.BlockType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** What each block of a graph file did in a run, in the file's order. */
final class Throughput {
  private final Map<String, BlockType> types;
  private final List<BlockStatistics> blocks;
  private final double seconds;

  Throughput(Map<String, BlockType> types, List<BlockStatistics> blocks, double seconds) {
    List<String> names = List.copyOf(types.keySet());
    this.types = types;
    this.blocks =
        blocks.stream().sorted(Comparator.comparing(b -> names.indexOf(b.name()))).toList();
    this.seconds = seconds;
  }

  Map<String, Object> json() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (BlockStatistics block : blocks) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("name", block.name());
      row.put("type", type(block));
      row.put("samples", block.items());
      row.put("samples_per_second", (double) block.items() / seconds);
      row.put("busy_seconds", block.busySeconds());
      rows.add(row);
    }
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("seconds", seconds);
    result.put("blocks", rows);
    return result;
  }

  List<String> lines() {
    int nameWidth = blocks.stream().mapToInt(block -> block.name().length()).reduce(5, Math::max);
    int typeWidth = blocks.stream().mapToInt(block -> type(block).length()).reduce(4, Math::max);
    String row = "%-" + nameWidth + "s  %-" + typeWidth + "s  %13s  %11s  %11s  %5s";
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(Locale.ROOT, row, "block", "type", "samples", "throughput", "alone", "busy"));
    for (BlockStatistics block : blocks) {
      lines.add(
          String.format(
              Locale.ROOT,
              row,
              block.name(),
              type(block),
              block.items(),
              rate((double) block.items() / seconds),
              rate((double) block.items() / block.busySeconds()),
              Math.min(100, Math.round(100 * block.busySeconds() / seconds)) + "%"));
    }
    lines.add(String.format(Locale.ROOT, "Ran for %.3f s.", seconds));
    return lines;
  }

  private String type(BlockStatistics block) {
    return Objects.requireNonNull(types.get(block.name())).name();
  }

  private static String rate(double perSecond) {
    if (!Double.isFinite(perSecond)) {
      return "-";
    }
    int step = perSecond < 1e3 ? 0 : Math.min(3, (int) Math.log10(perSecond) / 3);
    String prefix = List.of("", "k", "M", "G").get(step);
    return String.format(Locale.ROOT, "%.1f %sS/s", perSecond / Math.pow(1e3, step), prefix);
  }
}
