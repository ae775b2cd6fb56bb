package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.figures.Gallery;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Draws the paper's figures and the comparison of the algorithms. */
@Command(
    name = "figures",
    description =
        "Reproduce the paper's figures and compare the algorithms, as SVG, CSV and a page.")
final class FiguresCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder to write. Default: figures.")
  Path out = Path.of("figures");

  @Option(
      names = "--trials",
      paramLabel = "R",
      description = "Trials behind each mean and median, 1 to 10000. Default: 200.")
  String trials = "200";

  @Option(names = "--seed", paramLabel = "S", description = "Any whole number. Default: 1.")
  String seed = "1";

  @Mixin ForceOption force = new ForceOption();
  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    int trialCount = ModelOptions.count("--trials", trials, 1, 10_000);
    long seedValue = ModelOptions.naming("--seed", () -> Quantity.COUNT.parseWhole(seed));
    Map<String, Object> manifest = new LinkedHashMap<>();
    try (OutputFolder folder = OutputFolder.create(out, force.enabled());
        Progress progress = terminal.progress("figures", Gallery.SECTIONS)) {
      Map<String, String> files = Gallery.draw(trialCount, seedValue, progress::update);
      files.forEach(folder::writeString);
      manifest.put("version", 1);
      manifest.put("trials", trialCount);
      manifest.put("seed", seedValue);
      manifest.put("files", files.keySet());
      folder.writeString("figures.json", Json.indented(manifest));
      folder.commit();
    }
    if (json.enabled()) {
      terminal.json(manifest);
    } else {
      terminal.line("Open %s", out.resolve(Gallery.INDEX));
    }
  }
}
