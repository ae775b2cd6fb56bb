package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.graphfile.BlockCatalog;
import dev.lockstep.flowgraph.graphfile.BlockType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists the block types, or describes one, from their own declarations. */
@Command(
    name = "blocks",
    description = "List the blocks that a graph file can use, or describe one.")
final class BlocksCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The block type to describe.")
  @Nullable String name;

  @Option(names = "--markdown", description = "Print the reference as Markdown.")
  boolean markdown;

  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    BlockCatalog catalog = BlockCatalog.load();
    if (name != null) {
      BlockType type = catalog.type(name);
      if (json.enabled()) {
        terminal.json(BlockReference.json(type));
      } else {
        terminal.out().print(markdown ? BlockReference.markdown(type) : BlockReference.text(type));
      }
    } else if (json.enabled()) {
      List<Map<String, Object>> types =
          catalog.byTitle().values().stream()
              .flatMap(List::stream)
              .map(BlockReference::json)
              .toList();
      terminal.json(Map.of("blocks", types));
    } else {
      terminal
          .out()
          .print(markdown ? BlockReference.markdown(catalog) : BlockReference.list(catalog));
    }
  }
}
