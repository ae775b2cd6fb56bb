package dev.lockstep.cli.internal;

import picocli.CommandLine.Option;

/** The {@code --force} option, as a mixin. */
final class ForceOption {
  @Option(names = "--force", description = "Replace output that exists already.")
  private boolean enabled;

  boolean enabled() {
    return enabled;
  }
}
