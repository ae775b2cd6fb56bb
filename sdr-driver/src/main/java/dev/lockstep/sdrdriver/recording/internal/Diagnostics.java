package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What opening and reading a recording brought to light: origins and warnings. */
public final class Diagnostics {
  /** A value whose origin is kept. */
  public enum Value {
    DATATYPE,
    SAMPLE_RATE,
    FREQUENCY
  }

  private static final int MAX_WARNINGS = 20;
  private static final int MAX_QUOTED = 80;

  /** Floats that hold a 16-bit converter's raw counts reach +93 dBFS. */
  private static final double HIGHEST_DBFS = 100;

  /** One step of a 32-bit integer is at −187 dBFS. */
  private static final double LOWEST_DBFS = -200;

  private final String name;
  private final Map<Value, String> origins = new EnumMap<>(Value.class);
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean levelWarned;

  Diagnostics(String name) {
    this.name = name;
  }

  /** Returns the recording's name as the user gave it. */
  public String name() {
    return name;
  }

  /** Returns where a value came from, or null if it is unknown. */
  public @Nullable String origin(Value value) {
    return origins.get(value);
  }

  /** Returns the warnings, each one line that starts with the recording's name. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Adds a warning, unless it is there already or there are too many to read. */
  public void warn(String text) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(name + ": " + text);
    }
  }

  /** Returns the error that refuses this recording. */
  public BadInputException refuse(String text) {
    return new BadInputException(name + ": " + text);
  }

  /** Warns, once, of a mean power that no radio gives. */
  void checkLevel(double power) {
    double dbfs = 10 * Math.log10(power);
    if (!levelWarned && power > 0 && (dbfs > HIGHEST_DBFS || dbfs < LOWEST_DBFS)) {
      levelWarned = true;
      warn(
          String.format(
              Locale.ROOT,
              "a level of %+.0f dBFS is impossible for a radio. The sample type may be wrong, or"
                  + " the file may have a header or be damaged.",
              dbfs));
    }
  }

  void from(Value value, String origin) {
    origins.put(value, origin);
  }

  /** Makes text from a file safe for one line of a terminal: short, with no control characters. */
  public static String printable(Object text, int maxLength) {
    String whole = text.toString();
    String start = whole.length() > maxLength ? whole.substring(0, maxLength) + "..." : whole;
    return start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  static String quote(Object text) {
    return "'" + printable(text, MAX_QUOTED) + "'";
  }
}
