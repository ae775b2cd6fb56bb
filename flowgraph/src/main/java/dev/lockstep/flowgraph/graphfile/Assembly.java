package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Port;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.settings.Setting;
import dev.lockstep.flowgraph.settings.TypedText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Makes a graph file's blocks, upstream first so that each knows its input's type, and wires them.
 */
final class Assembly {
  /** A block that the file declares, with the links that end at it. */
  record Entry(String name, BlockType type, Setting settings, List<Link> feeds) {}

  private final Flowgraph graph;
  private final Permissions permissions;
  private final Map<String, Block> made = new HashMap<>();

  Assembly(Flowgraph graph, Permissions permissions) {
    this.graph = graph;
    this.permissions = permissions;
  }

  void assemble(List<Entry> entries) {
    List<Entry> left = new ArrayList<>(entries);
    List<Entry> onCycles = new ArrayList<>();
    while (!left.isEmpty()) {
      Entry next =
          left.stream()
              .filter(this::isFed)
              .findFirst()
              .orElseGet(() -> Collections.max(left, Comparator.comparingInt(this::certainty)));
      left.removeIf(entry -> entry.name.equals(next.name));
      make(next);
      // At once where possible, so that a wrong type is reported before its effects downstream.
      if (isFed(next)) {
        wire(next);
      } else {
        onCycles.add(next);
      }
    }
    onCycles.forEach(this::wire);
  }

  private boolean isFed(Entry entry) {
    return entry.feeds.stream().allMatch(link -> made.containsKey(link.from()));
  }

  /** Named ports come first, so that a bare arrow takes what they leave free. */
  private void wire(Entry entry) {
    entry.feeds.stream()
        .sorted(Comparator.comparing(link -> link.toPort().isEmpty()))
        .forEach(link -> connect(output(link), input(link), link));
  }

  /** A cycle is entered at a block whose input type is settled. */
  private int certainty(Entry entry) {
    return mainInputTypes(entry).size() == 1 ? 2 : fedType(entry).isPresent() ? 1 : 0;
  }

  private static List<StreamType<?>> mainInputTypes(Entry entry) {
    return entry.type.inputs().isEmpty() ? List.of() : entry.type.inputs().get(0).types();
  }

  /** Returns the type that feeds the main input, if its maker is made and the block takes it. */
  private Optional<StreamType<?>> fedType(Entry entry) {
    List<StreamType<?>> allowed = mainInputTypes(entry);
    for (Link link : entry.feeds) {
      boolean toSide =
          entry.type.inputs().stream().skip(1).anyMatch(p -> p.name().equals(link.toPort()));
      if (!toSide && made.containsKey(link.from())) {
        StreamType<?> type = output(link).type();
        if (allowed.isEmpty() || allowed.contains(type)) {
          return Optional.of(type);
        }
      }
    }
    return Optional.empty();
  }

  private void make(Entry entry) {
    List<StreamType<?>> allowed = mainInputTypes(entry);
    StreamType<?> type =
        fedType(entry).orElse(allowed.isEmpty() ? StreamType.COMPLEX : allowed.get(0));
    Arguments arguments =
        new Arguments(entry.name, entry.settings, type, entry.feeds.size(), permissions);
    for (Parameter<?> parameter : entry.type.parameters()) {
      arguments.validate(parameter);
    }
    if (entry.feeds.isEmpty() && !entry.type.inputs().isEmpty() && allowed.size() != 1) {
      // Its type could only be guessed, and a wrong guess would hide the cause.
      throw new BadInputException(
          "%s: %s: input %s is not connected; connect an output to it"
              .formatted(entry.settings.location(), entry.name, entry.type.inputs().get(0).name()));
    }
    Block block =
        entry.settings.check(
            () -> graph.add(entry.name, create(entry, arguments), entry.settings.location()));
    made.put(entry.name, block);
  }

  private static Block create(Entry entry, Arguments arguments) {
    try {
      return entry.type.factory.create(arguments);
    } catch (IOException e) {
      throw new UncheckedIOException(entry.settings.location() + ": " + entry.name + ": " + e, e);
    }
  }

  private Output<?> output(Link link) {
    List<Output<?>> outputs = Objects.requireNonNull(made.get(link.from())).outputs();
    return port(outputs, link.from(), link.fromPort(), "output", link);
  }

  /** A bare arrow takes the first free input of the right type. */
  private Input<?> input(Link link) {
    List<Input<?>> inputs = new ArrayList<>(Objects.requireNonNull(made.get(link.to())).inputs());
    StreamType<?> type = output(link).type();
    inputs.sort(
        Comparator.comparingInt(
            in -> (in.isConnected() ? 2 : 0) + (in.type().equals(type) ? 0 : 1)));
    return port(inputs, link.to(), link.toPort(), "input", link);
  }

  private static <P extends Port<?>> P port(
      List<P> ports, String block, String name, String kind, Link link) {
    if (ports.isEmpty()) {
      throw link.line().error(block + " has no " + kind + "; check the direction of the arrow");
    }
    List<String> names = ports.stream().map(port -> port.name()).toList();
    int index = name.isEmpty() ? 0 : names.indexOf(name);
    if (index < 0) {
      String remedy = "use " + String.join(" or ", names);
      throw link.line()
          .error(block + " has no " + kind + " " + TypedText.quote(name) + "; " + remedy);
    }
    return ports.get(index);
  }

  @SuppressWarnings("unchecked") // The graph compares the two types itself.
  private <B> void connect(Output<B> output, Input<?> input, Link link) {
    link.line()
        .check(
            () -> {
              graph.from(output).to((Input<B>) input);
              return link;
            });
  }
}
