package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.settings.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What a graph file says about one block: its settings and how it is wired. */
public final class Arguments {
  private final String name;
  private final Setting settings;
  private final StreamType<?> inputType;
  private final int inputCount;
  private final Permissions permissions;
  private final Map<List<Object>, Object> shared;

  Arguments(
      String name,
      Setting settings,
      StreamType<?> inputType,
      int inputCount,
      Permissions permissions,
      Map<List<Object>, Object> shared) {
    this.shared = shared;
    this.name = name;
    this.settings = settings;
    this.inputType = inputType;
    this.inputCount = inputCount;
    this.permissions = permissions;
  }

  /** Returns a setting's value or its default, and refuses the file if there is neither. */
  public <T> T get(Parameter<T> parameter) {
    return find(parameter).orElseThrow(() -> missing(parameter));
  }

  /** Returns a setting's value or its default, if there is either. */
  public <T> Optional<T> find(Parameter<T> parameter) {
    return parameter.read(settings);
  }

  /** Returns what feeds the block's main input, for blocks that serve several types. */
  public StreamType<?> inputType() {
    return inputType;
  }

  /** Returns how many streams feed the block, for blocks that take any number. */
  public int inputCount() {
    return inputCount;
  }

  /** Returns whether the user lets sinks replace files. */
  public boolean force() {
    return permissions.force();
  }

  /** Returns whether the user lets real radios transmit. */
  public boolean transmit() {
    return permissions.transmit();
  }

  /** Shows the user one line about this block. Safe from any thread, also while the graph runs. */
  public void warn(String message) {
    permissions.warnings().accept(name + ": " + message);
  }

  /**
   * Returns the one object of this {@code type} and {@code key} that all blocks of the graph share,
   * those of nested files too, such as a simulated air. The first block to ask has {@code maker}
   * make it. Each build of a file has its own, and never closes them.
   */
  public <T> T shared(Class<T> type, Object key, Supplier<? extends T> maker) {
    List<Object> id = List.of(type, key);
    Object object = shared.get(id);
    if (object == null) { // Not computeIfAbsent, since a maker may ask for another object.
      object = maker.get();
      shared.put(id, object);
    }
    return type.cast(object);
  }

  /** Refuses a bad or missing setting, whether or not the factory goes on to read it. */
  void validate(Parameter<?> parameter) {
    if (find(parameter).isEmpty() && parameter.isRequired()) {
      throw missing(parameter);
    }
  }

  private BadInputException missing(Parameter<?> parameter) {
    return settings.error(
        "'%s' is missing; add it (%s)".formatted(parameter.name(), parameter.values()));
  }
}
