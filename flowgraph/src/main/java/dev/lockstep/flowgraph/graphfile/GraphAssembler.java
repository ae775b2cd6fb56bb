package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.Chain;
import dev.lockstep.flowgraph.Composite;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Port;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.BlockType.PortDescription;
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
import java.util.function.Function;

/**
 * Makes a graph file's blocks, upstream first so that each knows its input's type, and wires them.
 */
final class GraphAssembler {
  /** What the blocks are added to: a graph or a composite. */
  private interface BlockContainer {
    Block add(String name, Block block, String origin);
  }

  /** What all files of one build have in common. */
  private record BuildContext(Permissions permissions, Map<List<Object>, Object> shared) {}

  /** Stands in for a block that is a port of the file, while its neighbours are wired. */
  private record PortPlaceholder(List<Input<?>> inputs, List<Output<?>> outputs) implements Block {
    @Override
    public Status work() {
      throw new IllegalStateException("a placeholder is in no graph");
    }
  }

  private final BlockContainer container;
  private final Function<Output<?>, Chain<?>> chainStarter;
  private final BuildContext build;

  /** What stands before a block's name in its warnings: {@code outer/}, or nothing. */
  private final String prefix;

  private final Map<String, Block> made = new HashMap<>();

  /** The stream that each {@code input} block gives. */
  private final Map<Output<?>, Chain<?>> entering = new HashMap<>();

  private GraphAssembler(
      BlockContainer container,
      Function<Output<?>, Chain<?>> chainStarter,
      BuildContext build,
      String prefix) {
    this.container = container;
    this.chainStarter = chainStarter;
    this.build = build;
    this.prefix = prefix;
  }

  static void fill(Flowgraph graph, Declarations file, Permissions permissions) {
    new GraphAssembler(graph::add, graph::from, new BuildContext(permissions, new HashMap<>()), "")
        .assemble(file);
  }

  static Composite composite(Declarations file, Permissions permissions) {
    return composite(file, Map.of(), new BuildContext(permissions, new HashMap<>()), "");
  }

  private static Composite composite(
      Declarations file, Map<String, StreamType<?>> offered, BuildContext build, String prefix) {
    Composite composite = new Composite();
    GraphAssembler assembler = new GraphAssembler(composite::add, composite::from, build, prefix);
    try {
      for (BlockEntry input : file.ofType(Nesting.INPUT)) {
        StreamType<?> type =
            file.demandedType(input).orElse(offered.getOrDefault(input.name(), StreamType.COMPLEX));
        Output<?> out = new Output<>("out", type);
        assembler.entering.put(out, composite.from(new Input<>(input.name(), type)));
        assembler.made.put(input.name(), new PortPlaceholder(List.of(), List.of(out)));
      }
      file.ofType(Nesting.OUTPUT)
          .forEach(
              output ->
                  assembler.made.put(output.name(), new PortPlaceholder(List.of(), List.of())));
      assembler.assemble(file);
      file.ofType(Nesting.INPUT).forEach(assembler::wire); // Refuses any arrow that ends there.
      file.ofType(Nesting.OUTPUT).forEach(assembler::export);
      return composite;
    } catch (RuntimeException | Error failure) {
      try {
        composite.close();
      } catch (RuntimeException another) {
        failure.addSuppressed(another);
      }
      throw failure;
    }
  }

  @SuppressWarnings("unchecked") // The port is given the stream's own type.
  private <B> void export(BlockEntry output) {
    if (output.feeds().size() != 1) {
      throw output
          .settings()
          .error(
              "an output takes one stream but has "
                  + output.feeds().size()
                  + "; connect one block to it");
    }
    Link link = output.feeds().get(0);
    if (!link.toPort().isEmpty()) {
      port(List.of(new Input<>("in", StreamType.COMPLEX)), link.to(), link.toPort(), "input", link);
    }
    Output<B> stream = (Output<B>) output(link);
    chain(stream).to(new Output<>(output.name(), stream.type()));
  }

  private void assemble(Declarations file) {
    List<BlockEntry> left = new ArrayList<>(file.entries().values());
    left.removeIf(entry -> made.containsKey(entry.name()));
    List<BlockEntry> onCycles = new ArrayList<>();
    while (!left.isEmpty()) {
      BlockEntry next =
          left.stream()
              .filter(this::isFed)
              .findFirst()
              .orElseGet(() -> Collections.max(left, Comparator.comparingInt(this::certainty)));
      left.removeIf(entry -> entry.name().equals(next.name()));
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

  private boolean isFed(BlockEntry entry) {
    return entry.feeds().stream().allMatch(link -> made.containsKey(link.from()));
  }

  /** Named ports come first, so that a bare arrow takes what they leave free. */
  private void wire(BlockEntry entry) {
    entry.feeds().stream()
        .sorted(Comparator.comparing(link -> link.toPort().isEmpty()))
        .forEach(link -> connect(output(link), input(link), link));
  }

  /** A cycle is entered at a block whose input type is settled. */
  private int certainty(BlockEntry entry) {
    return mainInputTypes(entry).size() == 1 ? 2 : fedType(entry).isPresent() ? 1 : 0;
  }

  private static List<StreamType<?>> mainInputTypes(BlockEntry entry) {
    return entry.type().inputs().isEmpty() ? List.of() : entry.type().inputs().get(0).types();
  }

  /** Returns the type that feeds the main input, if its maker is made and the block takes it. */
  private Optional<StreamType<?>> fedType(BlockEntry entry) {
    List<StreamType<?>> allowed = mainInputTypes(entry);
    for (Link link : entry.feeds()) {
      boolean toSide =
          entry.type().inputs().stream().skip(1).anyMatch(p -> p.name().equals(link.toPort()));
      if (!toSide && made.containsKey(link.from())) {
        StreamType<?> type = output(link).type();
        if (allowed.isEmpty() || allowed.contains(type)) {
          return Optional.of(type);
        }
      }
    }
    return Optional.empty();
  }

  private void make(BlockEntry entry) {
    List<StreamType<?>> allowed = mainInputTypes(entry);
    StreamType<?> type =
        fedType(entry).orElse(allowed.isEmpty() ? StreamType.COMPLEX : allowed.get(0));
    Arguments arguments =
        new Arguments(
            prefix + entry.name(),
            entry.settings(),
            type,
            entry.feeds().size(),
            build.permissions,
            build.shared);
    for (Parameter<?> parameter : entry.type().parameters()) {
      arguments.validate(parameter);
    }
    if (entry.feeds().isEmpty() && !entry.type().inputs().isEmpty() && allowed.size() != 1) {
      // Its type could only be guessed, and a wrong guess would hide the cause.
      throw new BadInputException(
          "%s: %s: input %s is not connected; connect an output to it"
              .formatted(
                  entry.settings().location(), entry.name(), entry.type().inputs().get(0).name()));
    }
    Block block =
        entry
            .settings()
            .check(
                () ->
                    container.add(
                        entry.name(), create(entry, arguments), entry.settings().location()));
    made.put(entry.name(), block);
  }

  /** Matches the streams that reach a nested graph with its inputs, as the arrows will be. */
  private Map<String, StreamType<?>> offeredTypes(BlockEntry entry) {
    Map<String, StreamType<?>> offered = new HashMap<>();
    List<StreamType<?>> bare = new ArrayList<>();
    for (Link link : entry.feeds()) {
      if (made.containsKey(link.from()) && link.toPort().isEmpty()) {
        bare.add(output(link).type());
      } else if (made.containsKey(link.from())) {
        offered.put(link.toPort(), output(link).type());
      }
    }
    List<PortDescription> free =
        entry.type().inputs().stream().filter(port -> !offered.containsKey(port.name())).toList();
    free.forEach(port -> port.types().forEach(bare::remove));
    for (PortDescription port : free) {
      if (port.types().isEmpty() && !bare.isEmpty()) {
        offered.put(port.name(), bare.remove(0));
      }
    }
    return offered;
  }

  private Block create(BlockEntry entry, Arguments arguments) {
    if (entry.inner() != null) {
      return composite(entry.inner(), offeredTypes(entry), build, prefix + entry.name() + "/");
    }
    try {
      return entry.type().factory.create(arguments);
    } catch (IOException e) {
      throw new UncheckedIOException(
          entry.settings().location() + ": " + entry.name() + ": " + e, e);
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

  @SuppressWarnings("unchecked") // A chain has the type of the output that it starts at.
  private <B> Chain<B> chain(Output<B> output) {
    Chain<?> entered = entering.get(output);
    return (Chain<B>) (entered == null ? chainStarter.apply(output) : entered);
  }

  @SuppressWarnings("unchecked") // The graph compares the two types itself.
  private <B> void connect(Output<B> output, Input<?> input, Link link) {
    link.line()
        .check(
            () -> {
              chain(output).to((Input<B>) input);
              return link;
            });
  }
}
