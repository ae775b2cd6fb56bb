package dev.lockstep.cli.internal.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What one run of a study came to. Nothing changes the arrays.
 *
 * @param numbers one for each {@link Measure}; NaN if it is not known
 * @param error why the run failed; empty if it did not
 * @param warnings all of them, in one line
 * @param steps for how many slots it steered
 * @param curve its gain in each of {@link SteeringCurve}'s spans
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never seen outside the package.
record Row(
    int run,
    double[] numbers,
    boolean beam,
    String error,
    String warnings,
    long steps,
    double[] curve) {

  /** Takes the object of the run's {@code summary.json}. */
  static Row of(int run, Map<?, ?> summary, String error, SteeringCurve curve) {
    List<?> warnings = summary.get("warnings") instanceof List<?> list ? list : List.of();
    return new Row(
        run,
        Arrays.stream(Measure.values()).mapToDouble(measure -> measure.in(summary)).toArray(),
        summary.get("beam") instanceof Boolean beam && beam,
        error,
        String.join(" | ", warnings.stream().map(String::valueOf).toList()),
        curve.steps(),
        curve.gains());
  }

  static Row read(JsonNode json) {
    JsonNode curve = json.path("curve");
    return new Row(
        json.path("run").asInt(-1),
        Arrays.stream(Measure.values())
            .mapToDouble(measure -> json.path(measure.column()).asDouble(Double.NaN))
            .toArray(),
        json.path("beam").asBoolean(),
        json.path("error").asText().intern(),
        json.path("warnings").asText().intern(),
        json.path("steps").asLong(),
        IntStream.range(0, curve.size())
            .mapToDouble(n -> curve.get(n).asDouble(Double.NaN))
            .toArray());
  }

  boolean failed() {
    return !error.isEmpty();
  }

  @SuppressWarnings("EnumOrdinal") // The array is made from values(), and is stored by name.
  double get(Measure measure) {
    return numbers[measure.ordinal()];
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("run", run);
    for (Measure measure : Measure.values()) {
      json.put(measure.column(), get(measure));
    }
    json.put("beam", beam);
    json.put("error", error);
    json.put("warnings", warnings);
    json.put("steps", steps);
    json.put("curve", curve);
    return json;
  }
}
