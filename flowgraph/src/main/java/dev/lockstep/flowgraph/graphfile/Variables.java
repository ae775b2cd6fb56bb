package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.Spelling;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code $name} and <code>${name}</code>. {@code $$} is a dollar sign. */
final class Variables {
  private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_]*";
  private static final Pattern USE = Pattern.compile("\\$(?:\\$|(" + NAME + ")|\\{([^}]*)})");
  private static final int MAX_LENGTH = 4096;
  private static final int MAX_DEPTH = 16;

  private final Setting declared;
  private final boolean nested;
  private final Set<String> names;
  private final Map<String, Setting> resolved = new HashMap<>();
  private final Set<String> resolving = new LinkedHashSet<>();

  /** Takes the values that an outer graph has {@code given}, in which nothing is left to fill. */
  Variables(Setting declared, Map<String, Setting> given, boolean nested) {
    this.nested = nested;
    resolved.putAll(given);
    this.declared = declared;
    this.names = new LinkedHashSet<>(declared.keys());
    for (String name : names) {
      if (!name.matches(NAME)) {
        throw declared.get(name).error("name a variable with letters, digits and underscores");
      }
    }
  }

  /** Returns a copy of {@code tree} with every variable filled in. */
  Setting fill(Setting tree) {
    return tree.mapValues(this::fillValue);
  }

  private Setting fillValue(Setting value) {
    String text = value.text();
    if (text.indexOf('$') < 0) {
      return value;
    }
    Matcher use = USE.matcher(text);
    if (use.matches() && !text.equals("$$")) {
      return lookUp(use, value);
    }
    // A path that starts with a variable is relative to wherever that variable was given.
    Setting origin = value;
    StringBuilder filled = new StringBuilder();
    for (use.reset(); use.find(); ) {
      boolean dollar = use.group().equals("$$");
      Setting variable = dollar ? value.withText("$") : lookUp(use, value);
      if (variable.isList() || variable.isMap()) {
        throw value.error(use.group() + " is not a single value; use it on its own");
      }
      origin = use.start() == 0 ? variable : origin;
      use.appendReplacement(filled, Matcher.quoteReplacement(variable.text()));
      if (filled.length() > MAX_LENGTH) {
        throw value.error("the value grows past " + MAX_LENGTH + " characters; shorten it");
      }
    }
    return origin.withText(use.appendTail(filled).toString());
  }

  private Setting lookUp(Matcher use, Setting user) {
    String name = use.group(1) == null ? use.group(2).strip() : use.group(1);
    Setting known = resolved.get(name);
    if (known != null) {
      return known;
    }
    if (!names.contains(name)) {
      String remedy =
          Spelling.nearest(name, names)
              .map(nearest -> "did you mean '" + nearest + "'?")
              .orElse("declare it under 'variables', or write $$ for a dollar sign");
      throw user.error("no variable is named " + TypedText.quote(name) + "; " + remedy);
    }
    Setting variable = declared.get(name);
    if (!variable.isPresent()) {
      if (nested) {
        throw new BadInputException(
            "the graph's variable '%s' has no value; add '%s: VALUE' to this block"
                .formatted(name, name));
      }
      throw variable.error("it has no value; give one with --set " + name + "=VALUE");
    }
    if (!resolving.add(name)) {
      throw variable.error("it is defined by itself; give it a value");
    }
    if (resolving.size() > MAX_DEPTH) {
      throw variable.error("variables nest more than " + MAX_DEPTH + " deep; give it a value");
    }
    Setting filled = fill(variable);
    resolving.remove(name);
    resolved.put(name, filled);
    return filled;
  }
}
