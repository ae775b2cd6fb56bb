package dev.lockstep.flowgraph.settings;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Node.Origin;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * One place in a YAML file, which knows its file, line and key and names them in every error. A key
 * that is missing or has no value gives a setting that is not {@linkplain #isPresent present}.
 *
 * <pre>{@code
 * Setting root = Setting.load(file, List.of("air.snr=10 dB")).allowOnly("frequency", "air");
 * double frequencyHz = root.get("frequency").or("915 MHz").quantity(Quantity.FREQUENCY);
 * }</pre>
 */
public final class Setting {
  private final Node node;
  private final String name;

  private Setting(Node node, String name) {
    this.node = node;
    this.name = name;
  }

  /**
   * Reads a YAML file, then applies each {@code KEY=VALUE} in turn. A key is a dotted path with
   * list indices from 0: {@code transmitters.1.phase} or {@code transmitters[1].phase}.
   */
  public static Setting load(Path file, List<String> overrides) {
    Path folder = file.getParent();
    return parse(
        TypedText.read(file), file.toString(), folder == null ? Path.of("") : folder, overrides);
  }

  /** Reads YAML text that errors call {@code source}, with paths relative to {@code folder}. */
  public static Setting parse(String yaml, String source, Path folder, List<String> overrides) {
    Node root = YamlReader.read(yaml, new Origin(source, 1, folder));
    for (String override : overrides) {
      root = Overrides.apply(root, override);
    }
    return new Setting(root, "");
  }

  /** Tells whether a value was given. */
  public boolean isPresent() {
    return node.text() != null || isList() || isMap();
  }

  /** Tells whether this holds keys. */
  public boolean isMap() {
    return node.entries() != null;
  }

  /** Tells whether this is a list. */
  public boolean isList() {
    return node.items() != null;
  }

  /** Tells whether this is the single word given, such as {@code auto}, in any letter case. */
  public boolean is(String word) {
    return !isMap() && node.text() != null && word.equalsIgnoreCase(node.text().strip());
  }

  /** Tells whether an override has changed the {@code type} that this value was typed for. */
  public boolean isLeftOver() {
    return node.leftOver();
  }

  /** Returns the dotted path, such as {@code transmitters.1.phase}; empty for the root. */
  public String name() {
    return name;
  }

  /** Returns where this was typed: {@code file:line}, or {@code --set}. */
  public String location() {
    return node.origin().location();
  }

  /** Returns the value of a key, present or not. */
  public Setting get(String key) {
    return child(key, entries().getOrDefault(key, Node.empty(node.origin())));
  }

  /** Returns the keys in the order typed; none if this is not present. */
  public List<String> keys() {
    return List.copyOf(entries().keySet());
  }

  /** See {@link #allowOnly(Collection)}. */
  public Setting allowOnly(String... valid) {
    return allowOnly(List.of(valid));
  }

  /**
   * Refuses any other key, naming the nearest valid one. Where an override has changed this map's
   * {@code type}, the file's keys for the old type are dropped instead.
   *
   * @return this setting with valid keys only
   */
  public Setting allowOnly(Collection<String> valid) {
    Map<String, Node> kept = new LinkedHashMap<>();
    entries()
        .forEach(
            (key, value) -> {
              if (valid.contains(key)) {
                kept.put(key, value);
              } else if (!value.leftOver()) {
                String remedy =
                    key.contains(":") ? "put a space after the colon" : Spelling.remedy(key, valid);
                throw new Setting(value, name).error("unknown key " + quote(key) + "; " + remedy);
              }
            });
    return isMap() ? new Setting(Node.ofMap(node.origin(), kept), name) : this;
  }

  /** Expands a short form: with {@code key} "type", {@code sweep} becomes {@code {type: sweep}}. */
  public Setting shortFor(String key) {
    if (node.text() == null) {
      return this;
    }
    Map<String, Node> entries = new LinkedHashMap<>(node.children());
    entries.putIfAbsent(key, Node.ofText(node.origin(), node.text()));
    return new Setting(Node.ofMap(node.origin(), entries), name);
  }

  /** Returns a list's items; none if this is not present. */
  public List<Setting> items() {
    if (isPresent() && !isList()) {
      throw error("expected a list; write [a, b], or one '- item' on each line");
    }
    List<Setting> items = new ArrayList<>();
    for (Node item : node.items() == null ? List.<Node>of() : node.items()) {
      if (item.text() != null && TypedNumber.areSeveral(item.text())) {
        throw new Setting(item, name)
            .error(
                quote(item.text())
                    + " is ambiguous, as a space can part items or thousands; put commas between"
                    + " items, and no space in a number");
      }
      items.add(child(Integer.toString(items.size()), item));
    }
    return items;
  }

  /** Returns 1 to {@code max} items of a list, for which a count of empty items may stand. */
  public List<Setting> itemsOrCount(int defaultCount, int max) {
    if (isList()) {
      List<Setting> items = items();
      if (items.isEmpty() || items.size() > max) {
        throw error("the list has " + items.size() + " items; give 1 to " + max);
      }
      return items;
    }
    Setting counted = new Setting(new Node(node.origin(), node.text(), null, null, false), name);
    int count = (int) counted.or(Integer.toString(defaultCount)).whole(1, max);
    List<Setting> items = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      items.add(child(Integer.toString(n), Node.empty(node.origin())));
    }
    node.children()
        .forEach(
            (key, item) -> {
              int index = Overrides.index(key);
              if (index < 0 || index >= count) {
                String remedy =
                    Overrides.isOverride(item.origin())
                        ? "give an index from 0 to " + (count - 1)
                        : "give a count, or start each item with '- '";
                throw new Setting(item, name).error(quote(key) + " is not an item; " + remedy);
              }
              items.set(index, child(key, item));
            });
    return items;
  }

  /** Returns this if it is present, or else a setting that holds {@code defaultText}. */
  public Setting or(String defaultText) {
    return isPresent() ? this : withText(defaultText);
  }

  /** Returns a setting at the same place that holds other text, as after filling in variables. */
  public Setting withText(String text) {
    return new Setting(Node.ofText(node.origin(), text), name);
  }

  /** Returns a deep copy in which {@code change} has replaced every single value, by anything. */
  public Setting mapValues(UnaryOperator<Setting> change) {
    if (isList()) {
      List<Node> items = items().stream().map(item -> item.mapValues(change).node).toList();
      return new Setting(node.withContent(Node.ofList(node.origin(), items)), name);
    }
    if (isMap()) {
      Map<String, Node> entries = new LinkedHashMap<>(node.children());
      entries.replaceAll((key, value) -> child(key, value).mapValues(change).node);
      return new Setting(new Node(node.origin(), node.text(), null, entries, isLeftOver()), name);
    }
    return isPresent() ? new Setting(node.withContent(change.apply(this).node), name) : this;
  }

  /** Returns the single value as typed. Like every reader below, it refuses a missing value. */
  public String text() {
    if (isList() || isMap()) {
      Node culprit = node.children().values().stream().findFirst().orElse(node);
      throw new Setting(culprit, name)
          .error("expected a single value; remove the " + (isList() ? "list" : "keys below it"));
    }
    if (node.text() == null) {
      throw error("a value is required; add one");
    }
    return node.text();
  }

  /** Converts the text. An {@link IllegalArgumentException} from {@code parser} gains the place. */
  public <T> T as(Function<String, T> parser) {
    String text = text();
    return check(() -> parser.apply(text));
  }

  /** Runs {@code maker}. An {@link IllegalArgumentException} from it gains this place. */
  public <T> T check(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (Located e) {
      throw e;
    } catch (IllegalArgumentException e) {
      BadInputException located = error(String.valueOf(e.getMessage()));
      located.initCause(e);
      throw located;
    }
  }

  /** Returns the value in the quantity's base unit. */
  public double quantity(Quantity quantity) {
    return as(quantity::parse);
  }

  /** Returns the value in the quantity's base unit, from {@code min} to {@code max} inclusive. */
  public double quantity(Quantity quantity, double min, double max) {
    double value = quantity(quantity);
    if (value < min || value > max) {
      throw outOfRange(quantity.format(min), quantity.format(max), max >= Double.MAX_VALUE);
    }
    return value;
  }

  /** Returns a whole number from {@code min} to {@code max} inclusive. */
  public long whole(long min, long max) {
    long value = as(Quantity.COUNT::parseWhole);
    if (value < min || value > max) {
      throw outOfRange(Long.toString(min), Long.toString(max), max == Long.MAX_VALUE);
    }
    return value;
  }

  /** Reads true, yes, on or 1, and false, no, off or 0, in any letter case. */
  public boolean flag() {
    Boolean state = Spelling.asSwitch(text().strip());
    if (state == null) {
      throw error(quote(text()) + " is not a switch; write true or false");
    }
    return state;
  }

  /**
   * Returns the choice that was typed. Letter case is free, and so is '_' for '-'. Where {@code on}
   * and {@code off} are choices, so are the other words of a {@link #flag}.
   */
  public String choice(Collection<String> choices) {
    String typed = text().strip();
    for (String choice : choices) {
      if (choice.replace('_', '-').equalsIgnoreCase(typed.replace('_', '-'))) {
        return choice;
      }
    }
    Boolean state = Spelling.asSwitch(typed);
    if (state != null && choices.containsAll(List.of("on", "off"))) {
      return state ? "on" : "off";
    }
    throw error(quote(typed) + " is unknown; " + Spelling.remedy(typed, choices));
  }

  /** Returns the constant whose name was typed. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> names = constants.stream().map(c -> c.name().toLowerCase(Locale.ROOT)).toList();
    return constants.get(names.indexOf(choice(names)));
  }

  /**
   * Returns an absolute path. A relative one starts at the file that names it, or at the working
   * folder for an override; {@code ~/} is the home folder. A lone {@code -} stays as it is.
   */
  public Path path() {
    String text = text();
    if (text.isBlank()) {
      throw error("the path is empty; name a file");
    }
    try {
      if (text.equals("-")) {
        return Path.of(text);
      }
      return text.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : node.origin().folder().resolve(text).toAbsolutePath();
    } catch (InvalidPathException e) {
      throw error(quote(text) + " is not a path on this system (" + e.getReason() + "); rename it");
    }
  }

  /** Returns, for the caller to throw, {@code file:line: key: message}. */
  public BadInputException error(String message) {
    String place = location() + ": " + (name.isEmpty() ? "" : name + ": ");
    return new Located(TypedText.oneLine(place + message));
  }

  @Override
  public String toString() {
    return name + " at " + location();
  }

  private BadInputException outOfRange(String min, String max, boolean unbounded) {
    return error(
        quote(text()) + " is out of range; give " + min + (unbounded ? " or more" : " to " + max));
  }

  private Map<String, Node> entries() {
    if (node.text() != null || isList()) {
      String found = node.text() == null ? "a list" : quote(node.text());
      throw error("expected keys but found " + found + "; write 'key: value', with a space");
    }
    return node.children();
  }

  private Setting child(String key, Node child) {
    return new Setting(child, name.isEmpty() ? key : name + "." + key);
  }

  /** An error that already names its place. */
  private static final class Located extends BadInputException {
    private static final long serialVersionUID = 1L;

    Located(String message) {
      super(message);
    }
  }
}
