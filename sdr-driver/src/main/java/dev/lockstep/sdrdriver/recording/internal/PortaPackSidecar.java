package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.TypedText;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes the {@code key=value} text file that a PortaPack keeps beside a capture. */
final class PortaPackSidecar {
  private static final int MAX_BYTES = 1 << 16;
  private static final Set<String> PORTAPACK = Set.of(".c8", ".c16");
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)[\\s\\p{Z}]*(center_frequency|sample_rate|latitude|longitude)[\\s\\p{Z}]*[=:]([^#]*).*");

  private final Path file;
  private final Map<String, List<Line>> entries = new HashMap<>();

  private record Line(int number, String value) {}

  private PortaPackSidecar(Path file, String text) {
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
  static Metadata complete(Path path, Metadata metadata, Diagnostics diagnostics) {
    String extension = FileNames.extension(path);
    boolean wanted = metadata.sampleRateHz() == null || metadata.frequencyHz() == null;
    Path file = DatatypeNames.find(extension) != null ? beside(path) : null;
    if (file == null) {
      return metadata;
    }
    FileGuard.reads(file);
    if (!wanted) {
      return metadata;
    }
    String text;
    try {
      text = TypedText.read(file, MAX_BYTES);
    } catch (BadInputException e) {
      diagnostics.warn("its sidecar is ignored: " + e.getMessage());
      return metadata;
    }
    PortaPackSidecar sidecar = new PortaPackSidecar(file, text);
    if (isPortaPack(path)
        && !sidecar.entries.keySet().containsAll(Set.of("sample_rate", "center_frequency"))) {
      diagnostics.warn(FileNames.name(file) + " lacks a sample_rate= or center_frequency= line.");
    }
    return sidecar.complete(metadata, diagnostics);
  }

  static boolean isPortaPack(Path capture) {
    return PORTAPACK.contains(FileNames.extension(capture));
  }

  /** Returns the sidecar to write with a capture, or null if it needs none or has the right one. */
  static @Nullable Path toWrite(Path capture, Metadata metadata, Consumer<String> warnings) {
    if (!isPortaPack(capture) || OutputFile.isDevice(capture)) {
      return null;
    }
    Path old = beside(capture);
    Path file = old == null ? capture.resolveSibling(FileNames.stem(capture) + ".TXT") : old;
    Double rate = metadata.sampleRateHz();
    if (rate == null || metadata.frequencyHz() == null) {
      warnings.accept(
          "a PortaPack needs a rate and a frequency in %s. Give the missing one with %s."
              .formatted(file, rate == null ? "--rate" : "--frequency"));
    } else if (rate % 1 != 0) {
      warnings.accept(file + " holds a whole number of samples a second, so the rate is rounded.");
    }
    if (old == null) {
      return text(metadata).length == 0 ? null : file;
    }
    PortaPackSidecar existing = existing(old);
    if (existing.entries.isEmpty() && old.toFile().length() > 0) {
      warnings.accept(old + " is not a sidecar. It is left as it is, and none is written.");
      return null;
    }
    return existing.states(metadata) ? null : file;
  }

  /** Returns a sidecar as the firmware writes it: whole numbers, with DOS line ends. */
  static byte[] text(Metadata metadata) {
    Double frequency = metadata.frequencyHz();
    Double rate = metadata.sampleRateHz();
    String text =
        (frequency == null ? "" : "center_frequency=" + Math.round(frequency) + "\r\n")
            + (rate == null ? "" : "sample_rate=" + Math.max(1, Math.round(rate)) + "\r\n");
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  private static @Nullable Path beside(Path capture) {
    return FileNames.sibling(capture, FileNames.stem(capture), ".txt");
  }

  /** Reads a sidecar that may be replaced, and so is not registered as an input. */
  private static PortaPackSidecar existing(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new PortaPackSidecar(
          file, TypedText.decode(in.readNBytes(MAX_BYTES), file.toString()));
    } catch (IOException | BadInputException notText) {
      return new PortaPackSidecar(file, "");
    }
  }

  private boolean states(Metadata metadata) {
    try {
      return Arrays.equals(text(complete(Metadata.NONE, new Diagnostics(""))), text(metadata));
    } catch (BadInputException malformed) {
      return false;
    }
  }

  private Metadata complete(Metadata metadata, Diagnostics diagnostics) {
    String origin = "the sidecar " + FileNames.name(file);
    Metadata result = metadata;
    Double rate =
        result.sampleRateHz() == null
            ? number("sample_rate", Quantity.RATE, Limits::checkRate)
            : null;
    if (rate != null) {
      result = result.withSampleRate(rate);
      diagnostics.from(Value.SAMPLE_RATE, origin);
    }
    Double frequency =
        result.frequencyHz() == null
            ? number("center_frequency", Quantity.FREQUENCY, Limits::checkFrequency)
            : null;
    if (frequency != null) {
      result = result.withFrequency(frequency);
      diagnostics.from(Value.FREQUENCY, origin);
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
      diagnostics.warn("its position is ignored: " + e.getMessage());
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
