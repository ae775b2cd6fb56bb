package dev.lockstep.cli.internal;

import picocli.CommandLine.Option;

/** The {@code --json} option, as a mixin. Print the object with {@link Terminal#json}. */
final class JsonOption {
  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean enabled;

  void enable() {
    enabled = true;
  }

  boolean enabled() {
    return enabled;
  }
}
