package dev.lockstep.flowgraph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a stream crosses the border of a {@link Composite}. It exists only while the graph is
 * wired: the writer is then joined straight to the readers, so a composite costs nothing to run.
 */
final class Junction<B> implements Processor<B, B> {
  private final Input<B> in;
  private final Output<B> out;
  private final boolean entrance;
  final BlockNode node;

  private Junction(Input<B> in, Output<B> out, boolean entrance) {
    this.in = in;
    this.out = out;
    this.entrance = entrance;
    node = new BlockNode("", "", this);
  }

  static <B> Junction<B> entrance(Input<B> port) {
    return new Junction<>(port, new Output<>(port.name(), port.type()), true);
  }

  static <B> Junction<B> exit(Output<B> port) {
    return new Junction<>(new Input<>(port.name(), port.type()), port, false);
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public Status work() {
    throw new IllegalStateException("a junction is bypassed before the graph runs");
  }

  /** Refuses loose ports by the composite's name, then takes every junction out of its stream. */
  static void bypass(List<Junction<?>> junctions) {
    junctions.forEach(Junction::checkConnected);
    junctions.forEach(Junction::splice);
    junctions.forEach(Junction::describeStream);
  }

  private void checkConnected() {
    if (in.source == null && isNeeded(in)) {
      throw node.refusal("input " + in.name() + " is not connected; connect an output to it");
    }
    if (out.readers.isEmpty() && !mayBeDropped()) {
      throw node.refusal(
          entrance
              ? "input " + in.name() + " leads nowhere; connect it, to a null sink if unwanted"
              : "output "
                  + out.name()
                  + " is not connected; connect it, to a null sink if unwanted");
    }
  }

  private static boolean isNeeded(Input<?> input) {
    return input.needsStream()
        && (!(input.owner().block instanceof Junction<?> junction)
            || junction.out.readers.stream().anyMatch(Junction::isNeeded));
  }

  private boolean mayBeDropped() {
    Output<?> source = out;
    Set<Output<?>> seen = new HashSet<>();
    while (source != null && seen.add(source)) {
      if (source.optional || !(source.owner().block instanceof Junction<?> junction)) {
        return source.optional;
      }
      source = junction.in.source;
    }
    return false;
  }

  private void splice() {
    Output<B> source = in.source;
    if (out.equals(source)) {
      throw node.refusal("port " + in.name() + " feeds itself; put a delay block in the cycle");
    }
    if (source != null) {
      int place = source.readers.indexOf(in);
      source.readers.remove(place);
      source.readers.addAll(place, out.readers);
      source.optional |= out.optional;
    }
    out.readers.forEach(reader -> reader.source = source);
    out.readers.clear();
  }

  /** Lets the composite's input tell the rate and frequency of the stream that passes it. */
  private void describeStream() {
    in.source = writerOf(in.source);
  }

  @SuppressWarnings("unchecked") // Both sides of a junction have one type.
  private static <B> @Nullable Output<B> writerOf(@Nullable Output<B> port) {
    Output<B> writer = port;
    while (writer != null && writer.owner().block instanceof Junction<?> junction) {
      writer = (Output<B>) junction.in.source;
    }
    return writer;
  }
}
