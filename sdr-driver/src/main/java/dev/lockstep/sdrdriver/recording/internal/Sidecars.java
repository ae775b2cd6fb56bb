package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.TypedText;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.internal.Findings.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the {@code key=value} text file that a PortaPack writes beside a capture. */
final class Sidecars {
  private static final int MAX_BYTES = 1 << 16;
  private static final Set<String> PORTAPACK = Set.of(".c8", ".c16");
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)[\\s\\p{Z}]*(center_frequency|sample_rate|latitude|longitude)[\\s\\p{Z}]*[=:]([^#]*).*");

  private final Path file;
  private final Map<String, List<Line>> entries = new HashMap<>();

  private record Line(int number, String value) {}

  private Sidecars(Path file, String text) {
    this.file = file;
    List<String> lines = text.lines().toList();
    for (int n = 0; n < lines.size(); n++) {
      Matcher entry = ENTRY.matcher(lines.get(n));
      if (entry.matches()) {
        String value = entry.group(2).strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
        entries
            .computeIfAbsent(entry.group(1).toLowerCase(Locale.ROOT), key -> new ArrayList<>())
            .add(new Line(n + 1, value));
      }
    }
  }

  /** Fills in what the metadata of a headerless file lacks, if it has a sidecar. */
  static Metadata complete(Path path, Metadata metadata, Findings findings) {
    String extension = FileNames.extension(path);
    boolean wanted = metadata.sampleRateHz() == null || metadata.frequencyHz() == null;
    Path file =
        wanted && DatatypeNames.find(extension) != null
            ? FileNames.sibling(path, FileNames.stem(path), ".txt")
            : null;
    if (file == null) {
      return metadata;
    }
    String text;
    try {
      text = TypedText.read(file, MAX_BYTES);
    } catch (BadInputException e) {
      findings.warn("its sidecar is ignored: " + e.getMessage());
      return metadata;
    }
    Sidecars sidecar = new Sidecars(file, text);
    if (PORTAPACK.contains(extension)
        && !sidecar.entries.keySet().containsAll(Set.of("sample_rate", "center_frequency"))) {
      findings.warn(FileNames.name(file) + " lacks a sample_rate= or center_frequency= line.");
    }
    return sidecar.complete(metadata, findings);
  }

  private Metadata complete(Metadata metadata, Findings findings) {
    String origin = "the sidecar " + FileNames.name(file);
    Metadata result = metadata;
    Double rate =
        result.sampleRateHz() == null
            ? number("sample_rate", Quantity.RATE, Limits::checkRate)
            : null;
    if (rate != null) {
      result = result.withSampleRate(rate);
      findings.from(Value.SAMPLE_RATE, origin);
    }
    Double frequency =
        result.frequencyHz() == null
            ? number("center_frequency", Quantity.FREQUENCY, Limits::checkFrequency)
            : null;
    if (frequency != null) {
      result = result.withFrequency(frequency);
      findings.from(Value.FREQUENCY, origin);
    }
    try {
      Double north = number("latitude", Quantity.NUMBER, degrees -> {});
      Double east = number("longitude", Quantity.NUMBER, degrees -> {});
      // Without a fix, the firmware writes zeros.
      if (north != null && east != null && (north != 0 || east != 0)) {
        Object point = Map.of("type", "Point", "coordinates", List.of(east, north));
        result = result.withField("core:geolocation", point);
      }
    } catch (BadInputException e) {
      findings.warn("its position is ignored: " + e.getMessage());
    }
    return result;
  }

  private @Nullable Double number(String key, Quantity quantity, Consumer<Double> check) {
    Double found = null;
    for (Line line : entries.getOrDefault(key, List.of())) {
      try {
        double value = quantity.parse(line.value());
        check.accept(value);
        if (found != null && found != value) {
          throw new BadInputException("it is given twice, differently; keep one");
        }
        found = value;
      } catch (BadInputException e) {
        throw new BadInputException(
            file + ":" + line.number() + ": " + key + ": " + e.getMessage(), e);
      }
    }
    return found;
  }
}
