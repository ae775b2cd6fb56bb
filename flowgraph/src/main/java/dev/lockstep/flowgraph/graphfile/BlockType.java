package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.StreamType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A kind of block as graph files know it. The block reference is made from the same declaration.
 *
 * <pre>{@code
 * Parameter<Double> frequency = Parameter.quantity("frequency", Quantity.FREQUENCY, "The shift f.");
 * BlockType.named("frequency_shift", "Multiplies by e^(j·2π·f·t).")
 *     .input("in", StreamType.COMPLEX)
 *     .output("out", StreamType.COMPLEX)
 *     .parameters(frequency)
 *     .factory(arguments -> new FrequencyShift(arguments.get(frequency)));
 * }</pre>
 */
public final class BlockType {
  /** Makes a block. It must open and write nothing, because the graph may only be checked. */
  @FunctionalInterface
  public interface Factory {
    /**
     * Makes one block, which may be a {@link dev.lockstep.flowgraph.Composite}. An {@link
     * IllegalArgumentException} gains the file, line and block.
     */
    Block create(Arguments arguments) throws IOException;
  }

  /**
   * A port as the reference describes it.
   *
   * @param name its name, or a pattern such as {@code in0, in1, …}
   * @param types what it may carry; none stands for any type
   */
  public record PortDescription(String name, List<StreamType<?>> types) {}

  private final String name;
  private final String summary;
  private final List<PortDescription> inputs;
  private final List<PortDescription> outputs;
  private final List<Parameter<?>> parameters;
  final Factory factory;

  private BlockType(Builder builder, Factory factory) {
    this.name = builder.name;
    this.summary = builder.summary;
    this.inputs = List.copyOf(builder.inputs);
    this.outputs = List.copyOf(builder.outputs);
    this.parameters = List.copyOf(builder.parameters);
    this.factory = factory;
  }

  /**
   * Starts a declaration.
   *
   * @param name what follows {@code type:}, in lower case with underscores
   * @param summary what the block does; its first sentence stands alone in lists
   */
  public static Builder named(String name, String summary) {
    if (!name.matches("[a-z][a-z0-9_]*")) {
      throw new IllegalArgumentException(
          "the block type '" + name + "' must be lower-case letters, digits and underscores");
    }
    return new Builder(name, summary);
  }

  /** Returns what follows {@code type:} in a graph file. */
  public String name() {
    return name;
  }

  /** Returns what the block does. */
  public String summary() {
    return summary;
  }

  /** Returns the inputs. */
  public List<PortDescription> inputs() {
    return inputs;
  }

  /** Returns the outputs. */
  public List<PortDescription> outputs() {
    return outputs;
  }

  /** Returns the settings. */
  public List<Parameter<?>> parameters() {
    return parameters;
  }

  /** A declaration that lacks its factory. */
  public static final class Builder {
    private final String name;
    private final String summary;
    private final List<PortDescription> inputs = new ArrayList<>();
    private final List<PortDescription> outputs = new ArrayList<>();
    private final List<Parameter<?>> parameters = new ArrayList<>();

    private Builder(String name, String summary) {
      this.name = name;
      this.summary = summary;
    }

    /** Describes an input that carries one of {@code types}, or anything if none is given. */
    public Builder input(String portName, StreamType<?>... types) {
      inputs.add(new PortDescription(portName, List.of(types)));
      return this;
    }

    /** Describes an output that carries one of {@code types}, or anything if none is given. */
    public Builder output(String portName, StreamType<?>... types) {
      outputs.add(new PortDescription(portName, List.of(types)));
      return this;
    }

    /** Adds settings. A graph file may give these and no others. */
    public Builder parameters(Parameter<?>... more) {
      parameters.addAll(List.of(more));
      return this;
    }

    /** Completes the declaration. */
    public BlockType factory(Factory factory) {
      return new BlockType(this, factory);
    }
  }
}
