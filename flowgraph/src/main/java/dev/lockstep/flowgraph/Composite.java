package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A block made of other blocks. A graph replaces it by its parts, named {@code outer/inner}, so it
 * runs as fast as they do, and rates and tags pass through it.
 *
 * <pre>{@code
 * Processor<IqBuffer, IqBuffer> tuner =
 *     Composite.of(COMPLEX, COMPLEX,
 *         in -> in.through(new FrequencyShift(-1e6)).through(Fir.lowPass(200e3).decimate(8)));
 * }</pre>
 *
 * <p>For other shapes, make the ports as any block does, and wire from and to them. A subclass may
 * also implement {@link Source}, {@link Sink} or {@link Processor}.
 *
 * <pre>{@code
 * Composite meter = new Composite();
 * Chain<IqBuffer> samples = meter.from(new Input<>("in", COMPLEX));
 * samples.to(new Output<>("out", COMPLEX));
 * samples.through(new MagnitudeSquared()).to(new Output<>("power", REAL));
 * }</pre>
 */
public class Composite implements Block {
  final Wiring wiring = new Wiring();
  private final List<Junction<?>> entrances = new ArrayList<>();
  private final List<Output<?>> outputs = new ArrayList<>();

  /** Makes a composite with no parts and no ports. */
  public Composite() {}

  /** Returns a composite whose {@code parts} lead from the port {@code in} to {@code out}. */
  public static <I, O> Processor<I, O> of(
      StreamType<I> inputType, StreamType<O> outputType, Function<Chain<I>, Chain<O>> parts) {
    Cascade<I, O> cascade = new Cascade<>(inputType, outputType);
    parts.apply(cascade.from(cascade.in())).to(cascade.out());
    return cascade;
  }

  /** Adds a part, named after its class, unless it is here already. */
  public final <T extends Block> T add(T block) {
    return wiring.add(block);
  }

  /** Adds a part under a name. */
  public final <T extends Block> T add(String name, T block) {
    return add(name, block, "");
  }

  /** Adds a part whose errors start with its {@code origin}, such as a file and a line. */
  public final <T extends Block> T add(String name, T block, String origin) {
    return wiring.add(name, block, origin);
  }

  /** Adds {@code block} and starts a chain at its output. */
  public final <B> Chain<B> from(Source<B> block) {
    return from(add(block).out());
  }

  /** Starts a chain at one output of a block that is, or will be, a part. */
  public final <B> Chain<B> from(Output<B> output) {
    return new Chain<>(wiring, this, output);
  }

  /** Makes {@code port} the composite's next input, unless it is one, and starts a chain at it. */
  @SuppressWarnings("unchecked") // Both sides of a junction have one type.
  public final <B> Chain<B> from(Input<B> port) {
    for (Junction<?> known : entrances) {
      if (known.in().equals(port)) {
        return from((Output<B>) known.out());
      }
    }
    Junction<B> junction = Junction.entrance(port);
    wiring.addJunction(junction);
    entrances.add(junction);
    return from(junction.out());
  }

  final <B> void export(Output<B> stream, Output<B> port) {
    Junction<B> junction = Junction.exit(port);
    wiring.addJunction(junction);
    wiring.connect(stream, junction.in());
    outputs.add(port);
  }

  /** Returns the inputs, in the order in which chains were started at them. */
  @Override
  public final List<Input<?>> inputs() {
    return entrances.stream().<Input<?>>map(Junction::in).toList();
  }

  /** Returns the outputs, in the order in which chains were ended at them. */
  @Override
  public final List<Output<?>> outputs() {
    return List.copyOf(outputs);
  }

  /** Does nothing: the graph prepares the parts. */
  @Override
  public final void prepare() {}

  /** Does nothing: the graph starts the parts. */
  @Override
  public final void start() {}

  /** Is never called: the parts do the work. */
  @Override
  public final Status work() {
    throw new IllegalStateException("a composite works through its parts; add it to a graph");
  }

  /** Does nothing: the graph finishes the parts. */
  @Override
  public final void finish() {}

  /** Closes the parts, unless a graph has taken them over. */
  @Override
  public final void close() {
    RuntimeException failure = wiring.closeBlocks();
    if (failure != null) {
      throw failure;
    }
  }

  private static final class Cascade<I, O> extends Composite implements Processor<I, O> {
    private final Input<I> in;
    private final Output<O> out;

    Cascade(StreamType<I> inputType, StreamType<O> outputType) {
      in = new Input<>("in", inputType);
      out = new Output<>("out", outputType);
    }

    @Override
    public Input<I> in() {
      return in;
    }

    @Override
    public Output<O> out() {
      return out;
    }
  }
}
