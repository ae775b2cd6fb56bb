package dev.lockstep.flowgraph.settings;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The spellings of each quantity's units, and what they multiply by. */
final class Units {
  private static final Map<Quantity, Map<String, BigDecimal>> FACTORS = new HashMap<>();

  static {
    for (Quantity quantity : Quantity.values()) {
      add(quantity, "1", "");
    }
    addPrefixed(Quantity.FREQUENCY, "", "hz", "hertz");
    addPrefixed(Quantity.RATE, "", "hz", "s/s", "sps", "sa/s", "samples/s", "bd", "baud", "sym/s");
    addPrefixed(Quantity.COUNT, "", "samples");
    addPrefixed(Quantity.SIZE, "", "b", "byte", "bytes");
    add(Quantity.SIZE, "1e12", "t", "tb");
    add(Quantity.SIZE, "1024", "ki", "kib");
    add(Quantity.SIZE, "1048576", "mi", "mib");
    add(Quantity.SIZE, "1073741824", "gi", "gib");
    add(Quantity.SIZE, "1099511627776", "ti", "tib");
    add(Quantity.TIME, "1", "s", "sec", "secs", "second", "seconds");
    add(Quantity.TIME, "1e-3", "ms", "msec", "millisecond", "milliseconds");
    add(Quantity.TIME, "1e-6", "us", "usec", "microsecond", "microseconds");
    add(Quantity.TIME, "1e-9", "ns", "nsec", "nanosecond", "nanoseconds");
    add(Quantity.TIME, "1e-12", "ps");
    add(Quantity.TIME, "60", "min", "mins", "minute", "minutes");
    add(Quantity.TIME, "3600", "h", "hr", "hour", "hours");
    add(Quantity.ANGLE, "1", "rad", "radian", "radians");
    add(Quantity.ANGLE, "1e-3", "mrad");
    add(Quantity.ANGLE, "0.01745329251994329576923690768", "deg", "degree", "degrees", "°");
    add(Quantity.DECIBELS, "1", "db", "dbfs");
    add(Quantity.PPM, "1", "ppm");
    add(Quantity.PPM, "1e-3", "ppb");
    add(Quantity.SHARE, "0.01", "%", "percent");
  }

  private Units() {}

  /** Returns the factor to the base unit, or null if the quantity has no such unit. */
  static @Nullable BigDecimal factor(Quantity quantity, String unit) {
    // Letter case is free, except where it is all that tells milli from mega.
    boolean milli = List.of("m", "mHz", "mS/s").contains(unit);
    boolean mega = quantity == Quantity.TIME && unit.equals("MS");
    return milli || mega
        ? null
        : FACTORS.getOrDefault(quantity, Map.of()).get(unit.toLowerCase(Locale.ROOT));
  }

  private static void addPrefixed(Quantity quantity, String... units) {
    for (String unit : units) {
      add(quantity, "1", unit);
      add(quantity, "1e3", "k" + unit);
      add(quantity, "1e6", "m" + unit);
      add(quantity, "1e9", "g" + unit);
    }
  }

  private static void add(Quantity quantity, String factor, String... units) {
    for (String unit : units) {
      FACTORS.computeIfAbsent(quantity, q -> new HashMap<>()).put(unit, new BigDecimal(factor));
    }
  }
}
