package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The repeatable {@code --set KEY=VALUE} option, as a mixin. */
final class SetOption {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change one setting; dots reach nested keys. Repeatable.")
  private List<String> assignments = new ArrayList<>();

  /** Returns each {@code KEY=VALUE} as typed, in order. */
  List<String> assignments() {
    for (String assignment : assignments) {
      if (assignment.strip().indexOf('=') < 1) {
        throw new BadInputException("--set " + assignment + ": write it as --set KEY=VALUE");
      }
    }
    return List.copyOf(assignments);
  }

  /** Returns the values by key, in order; the last value given for a key wins. */
  Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    for (String assignment : assignments()) {
      int equals = assignment.indexOf('=');
      String key = assignment.substring(0, equals).strip();
      values.remove(key);
      values.put(key, assignment.substring(equals + 1).strip());
    }
    return values;
  }
}
