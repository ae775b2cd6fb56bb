package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --ui} and {@code --ui-port}, as a mixin. */
final class LivePageOptions {
  private static final int HIGHEST_PORT = 65535;

  @Option(names = "--ui", description = "Serve a live page, to this computer only.")
  private boolean ui;

  @Option(
      names = "--ui-port",
      paramLabel = "PORT",
      description = "Serve the live page on this port. By default, any free one.")
  private @Nullable Integer port;

  /** Returns the live page's port, 0 for any, if there is to be a page. */
  OptionalInt port() {
    if (port != null && (port < 0 || port > HIGHEST_PORT)) {
      throw new BadInputException("--ui-port " + port + " is no port; give 1 to " + HIGHEST_PORT);
    }
    return port != null ? OptionalInt.of(port) : ui ? OptionalInt.of(0) : OptionalInt.empty();
  }
}
