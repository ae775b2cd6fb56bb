package dev.lockstep.cli.internal.study;

import static java.util.stream.Collectors.joining;

import dev.lockstep.flowgraph.settings.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An experiment's settings by their dotted keys, as {@code --set} takes them. */
final class FlatSettings {
  private static final String RADIOS = "transmitters";

  private FlatSettings() {}

  /** Returns every value that is given. A list of transmitters has its count, then its items. */
  static Map<String, String> of(Setting root) {
    Map<String, String> flat = new LinkedHashMap<>();
    root.keys().forEach(key -> add(key, root.get(key), flat));
    return flat;
  }

  /** Spells {@code transmitters[1]} as {@code transmitters.1}. */
  static String dotted(String key) {
    return key.strip().replaceAll("\\[(\\d+)]", ".$1");
  }

  /**
   * Returns the keys on which the experiments disagree. A transmitter that only some have shows in
   * the count alone.
   */
  static List<String> differing(List<Map<String, String>> all) {
    return all.stream()
        .flatMap(each -> each.keySet().stream())
        .distinct()
        .filter(
            key ->
                all.stream()
                        .filter(each -> hasRadioOf(key, each))
                        .map(each -> Objects.toString(each.get(key), ""))
                        .distinct()
                        .count()
                    > 1)
        .toList();
  }

  private static boolean hasRadioOf(String key, Map<String, String> settings) {
    String[] steps = key.split("\\.", -1);
    return steps.length < 3
        || !steps[0].equals(RADIOS)
        || settings.containsKey(RADIOS + "." + steps[1] + ".radio");
  }

  private static void add(String key, Setting setting, Map<String, String> flat) {
    if (setting.isList() && key.equals(RADIOS)) {
      List<Setting> items = setting.items();
      flat.put(key, Integer.toString(items.size()));
      for (int n = 0; n < items.size(); n++) {
        add(key + "." + n, items.get(n), flat);
      }
    } else if (setting.isMap()) {
      setting.keys().forEach(child -> add(key + "." + child, setting.get(child), flat));
    } else if (setting.isPresent()) {
      flat.put(key, inline(setting));
    }
  }

  private static String inline(Setting setting) {
    if (setting.isList()) {
      return setting.items().stream().map(FlatSettings::inline).collect(joining(", ", "[", "]"));
    }
    if (setting.isMap()) {
      return setting.keys().stream()
          .map(key -> key + ": " + inline(setting.get(key)))
          .collect(joining(", ", "{", "}"));
    }
    return setting.isPresent() ? setting.text() : "";
  }
}
