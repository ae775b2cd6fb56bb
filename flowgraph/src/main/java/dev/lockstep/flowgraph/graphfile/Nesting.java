package dev.lockstep.flowgraph.graphfile;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import java.util.Optional;

/**
 * The block types that make one graph file a block of another. {@link GraphAssembler} builds them.
 */
final class Nesting {
  static final String TITLE = "Graphs within graphs";

  static final Parameter<StreamType<?>> STREAM =
      Parameter.<StreamType<?>>of(
              "stream",
              "complex, real, byte",
              setting ->
                  switch (setting.choice(List.of("complex", "real", "byte"))) {
                    case "real" -> StreamType.REAL;
                    case "byte" -> StreamType.BYTE;
                    default -> StreamType.COMPLEX;
                  },
              "What the stream carries, where the wiring leaves that open.")
          .optional();

  static final BlockType INPUT =
      declare(
          BlockType.named("input", "An input of this graph when it is a block, under this name.")
              .output("out")
              .parameters(STREAM));

  static final BlockType OUTPUT =
      declare(
          BlockType.named("output", "An output of this graph when it is a block, under this name.")
              .input("in"));

  static final BlockType GRAPH =
      declare(
          graph()
              .input("one for each input block")
              .output("one for each output block")
              .parameters(
                  Parameter.path("path", "The graph file."),
                  Parameter.of(
                          "variables",
                          "map of names to values",
                          setting -> setting.keys(),
                          "Values for its variables. Each may also stand beside `path`.")
                      .optional()));

  static final List<BlockType> TYPES = List.of(INPUT, OUTPUT, GRAPH);

  private Nesting() {}

  /** Returns the type of one {@code graph} block, whose ports are known. */
  static BlockType typeOf(Declarations inner) {
    BlockType.Builder builder = graph();
    for (BlockEntry input : inner.ofType(INPUT)) {
      Optional<StreamType<?>> type = inner.demandedType(input);
      builder.input(input.name(), type.stream().toArray(StreamType<?>[]::new));
    }
    inner.ofType(OUTPUT).forEach(output -> builder.output(output.name()));
    return declare(builder.parameters(GRAPH.parameters().toArray(Parameter<?>[]::new)));
  }

  private static BlockType.Builder graph() {
    return BlockType.named("graph", "Another graph file, as one block.");
  }

  private static BlockType declare(BlockType.Builder builder) {
    return builder.factory(
        arguments -> {
          throw new BadInputException("this block exists only in graph files; use a Composite");
        });
  }
}
