package dev.lockstep.cli.internal.study;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;

/** The numeric columns of {@code results.csv}, in order, and where a run's summary has each. */
enum Measure {
  GAIN,
  ESTIMATED_GAIN,
  SLOTS_TO_90,
  SECONDS_TO_90,
  DB_OVER_ONE,
  DB_OVER_STRONGEST,
  TRANSMITTERS_IN_BEAM,
  GAIN_IN_BEAM,
  FEEDBACK_BITS_PER_SECOND,
  SLOTS,
  SECONDS,
  EVM_SINGLE("message", "single", "evm"),
  EVM_BEFORE("message", "before", "evm"),
  EVM_AFTER("message", "after", "evm"),
  BIT_ERROR_RATE_SINGLE("message", "single", "bit_error_rate"),
  BIT_ERROR_RATE_BEFORE("message", "before", "bit_error_rate"),
  BIT_ERROR_RATE_AFTER("message", "after", "bit_error_rate"),
  DATA_COMPLETE("data", "complete"),
  DATA_BYTES("data", "bytes"),
  DATA_PACKETS("data", "packets"),
  DATA_PACKETS_LOST("data", "packets_lost"),
  DATA_BITS_PER_SECOND("data", "bits_per_second");

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> path;

  Measure(String... path) {
    this.path = List.of(path);
  }

  String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the number in the object of a {@code summary.json}, or NaN. */
  double in(Map<?, ?> summary) {
    Object found = summary;
    for (String key : path.isEmpty() ? List.of(column()) : path) {
      found = found instanceof Map<?, ?> map ? map.get(key) : null;
    }
    if (found instanceof Boolean yes) {
      return yes ? 1 : 0;
    }
    if (found instanceof OptionalLong whole && whole.isPresent()) {
      return (double) whole.getAsLong();
    }
    return found instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
