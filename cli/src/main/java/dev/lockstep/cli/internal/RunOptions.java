package dev.lockstep.cli.internal;

import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.cli.internal.run.RunFolder;
import dev.lockstep.flowgraph.BadInputException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The run folder, the summary and the live page of {@code run} and {@code rx}, as a mixin. */
final class RunOptions {
  private static final int HIGHEST_PORT = 65535;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder. By default, a new one in runs/.")
  private @Nullable Path out;

  @Option(names = "--ui", description = "Serve a live page, to this computer only.")
  private boolean ui;

  @Option(
      names = "--ui-port",
      paramLabel = "PORT",
      description = "Serve the live page on this port. By default, any free one.")
  private @Nullable Integer port;

  @Mixin private RequireGainOption requiredGain = new RequireGainOption();
  @Mixin private ForceOption force = new ForceOption();
  @Mixin private JsonOption json = new JsonOption();

  /** Runs a loop that keeps its own pace to its end or to Ctrl-C, and reports on it. */
  void conduct(ClosedLoop loop, Terminal terminal) throws InterruptedException {
    new Run(loop, terminal, this, Double.POSITIVE_INFINITY).conduct(false);
  }

  /** Returns the live page's port, 0 for any, if there is to be a page. */
  OptionalInt livePort() {
    if (port != null && (port < 0 || port > HIGHEST_PORT)) {
      throw new BadInputException("--ui-port " + port + " is no port; give 1 to " + HIGHEST_PORT);
    }
    return port != null ? OptionalInt.of(port) : ui ? OptionalInt.of(0) : OptionalInt.empty();
  }

  RunFolder folder() {
    return out == null ? RunFolder.fresh(Path.of("runs")) : new RunFolder(out);
  }

  RequireGainOption requiredGain() {
    return requiredGain;
  }

  boolean force() {
    return force.enabled();
  }

  boolean json() {
    return json.enabled();
  }
}
