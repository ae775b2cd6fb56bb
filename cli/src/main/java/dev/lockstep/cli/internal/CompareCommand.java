package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.study.RunComparison;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts run folders side by side. */
@Command(
    name = "compare",
    description = "Overlay the curves of runs, and list the settings that differ.",
    footer = {"", "Example:", "  lockstep compare runs/weak runs/strong --out comparison"})
final class CompareCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "RUN_DIR", description = "The run folders.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the report.")
  private Path out = Path.of("");

  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) {
    RunComparison comparison = new RunComparison(folders, terminal::warn);
    Path report = comparison.write(out, force.enabled());
    if (json.enabled()) {
      Map<String, Object> result = comparison.json();
      result.put("folder", out);
      terminal.json(result);
    } else {
      comparison.lines().forEach(line -> terminal.line("%s", line.replaceAll("\\p{Cc}", "?")));
      terminal.line("%nReport: %s", report);
    }
  }
}
