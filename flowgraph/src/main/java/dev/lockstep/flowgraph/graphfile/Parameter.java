package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.flowgraph.settings.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a block type, which reads and describes itself. It is required unless it is made
 * {@link #optional} or given a default with {@link #or}.
 *
 * @param <T> the value that it reads
 */
public final class Parameter<T> {
  private final String name;
  private final String values;
  private final String description;
  private final Function<Setting, T> reader;
  private final @Nullable String defaultText;
  private final boolean required;

  private Parameter(
      String name,
      String values,
      String description,
      Function<Setting, T> reader,
      @Nullable String defaultText,
      boolean required) {
    this.name = name;
    this.values = values;
    this.description = description;
    this.reader = reader;
    this.defaultText = defaultText;
    this.required = required;
  }

  /** Declares a setting of any shape. {@code values} tells the user what {@code reader} takes. */
  public static <T> Parameter<T> of(
      String name, String values, Function<Setting, T> reader, String description) {
    return new Parameter<>(name, values, description, reader, null, true);
  }

  /** Declares any finite number with a unit, read in the quantity's base unit. */
  public static Parameter<Double> quantity(String name, Quantity quantity, String description) {
    return of(name, unit(quantity), setting -> setting.quantity(quantity), description);
  }

  /** Declares a number with a unit from {@code min} to {@code max}, which may be infinite. */
  public static Parameter<Double> quantity(
      String name, Quantity quantity, double min, double max, String description) {
    String range =
        quantity.format(min)
            + (max >= Double.MAX_VALUE ? " or more" : " to " + quantity.format(max));
    return of(name, range, setting -> setting.quantity(quantity, min, max), description);
  }

  /** Declares a number with a unit that is above 0, such as a sample rate. */
  public static Parameter<Double> positive(String name, Quantity quantity, String description) {
    Function<Setting, Double> reader =
        setting -> {
          double value = setting.quantity(quantity);
          if (value <= 0) {
            throw setting.error(quantity.format(value) + " is out of range; give more than 0");
          }
          return value;
        };
    return of(name, unit(quantity) + ", above 0", reader, description);
  }

  /** Declares a whole number from {@code min} to {@code max}. */
  public static Parameter<Long> whole(String name, long min, long max, String description) {
    String range =
        max < Long.MAX_VALUE
            ? min + " to " + max
            : min == Long.MIN_VALUE ? "whole number" : min + " or more";
    return of(name, range, setting -> setting.whole(min, max), description);
  }

  /** Declares a switch. */
  public static Parameter<Boolean> flag(String name, String description) {
    return of(name, "true or false", Setting::flag, description);
  }

  /** Declares one word out of {@code choices}. */
  public static Parameter<String> choice(String name, List<String> choices, String description) {
    return of(name, String.join(", ", choices), setting -> setting.choice(choices), description);
  }

  /** Declares free text. */
  public static Parameter<String> text(String name, String description) {
    return of(name, "text", Setting::text, description);
  }

  /** Declares a path. A relative one starts at the graph file. */
  public static Parameter<Path> path(String name, String description) {
    return of(name, "path", Setting::path, description);
  }

  /** Declares a list of plain numbers with at least one item, such as a filter's taps. */
  public static Parameter<float[]> numbers(String name, String description) {
    return of(name, "list of numbers", Parameter::readNumbers, description);
  }

  /** Returns this setting with a default, written as a user would write it. */
  public Parameter<T> or(String text) {
    return new Parameter<>(name, values, description, reader, text, false);
  }

  /** Returns this setting as one that may be left out. Read it with {@link Arguments#find}. */
  public Parameter<T> optional() {
    return new Parameter<>(name, values, description, reader, null, false);
  }

  /** Returns the key in a graph file. */
  public String name() {
    return name;
  }

  /** Returns the unit, range or choices, in words. */
  public String values() {
    return values;
  }

  /** Returns what the setting means. */
  public String description() {
    return description;
  }

  /** Returns the default as a user would write it. */
  public Optional<String> defaultText() {
    return Optional.ofNullable(defaultText);
  }

  /** Returns whether a graph file must give this setting. */
  public boolean isRequired() {
    return required;
  }

  Optional<T> read(Setting block) {
    Setting given = block.get(name);
    Setting setting = defaultText == null ? given : given.or(defaultText);
    return setting.isPresent()
        ? Optional.of(setting.check(() -> reader.apply(setting)))
        : Optional.empty();
  }

  private static float[] readNumbers(Setting setting) {
    List<Setting> items = setting.items();
    if (items.isEmpty()) {
      throw setting.error("the list is empty; give at least one number");
    }
    float[] numbers = new float[items.size()];
    for (int n = 0; n < numbers.length; n++) {
      numbers[n] = (float) items.get(n).quantity(Quantity.NUMBER, -1e38, 1e38);
    }
    return numbers;
  }

  private static String unit(Quantity quantity) {
    return switch (quantity) {
      case FREQUENCY -> "Hz";
      case RATE -> "S/s";
      case TIME -> "s";
      case ANGLE -> "rad or deg";
      case DECIBELS -> "dB";
      case PPM -> "ppm";
      case SHARE -> "fraction or %";
      case NUMBER -> "number";
      case COUNT -> "whole number";
      case SIZE -> "bytes";
    };
  }
}
