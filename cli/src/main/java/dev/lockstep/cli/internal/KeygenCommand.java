package dev.lockstep.cli.internal;

import dev.lockstep.calibration.network.LinkKeys;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes the keys of a deployment. */
@Command(name = "keygen", description = "Make the keys that guard feedback between hosts.")
final class KeygenCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder to make; 'keys' by default.")
  private Path out = Path.of("keys");

  @Option(
      names = "--transmitters",
      paramLabel = "N",
      description = "How many transmitters get a key; 16 by default.")
  private int transmitters = 16;

  @Mixin private ForceOption force = new ForceOption();

  @Override
  void run(Terminal terminal) {
    LinkKeys.generate(out, transmitters, force.enabled());
    terminal.line("Wrote keys for a receiver and %d transmitters to %s.", transmitters, out);
    terminal.line(
        "Name that folder as feedback.keys in the experiment, and give each host its part:");
    terminal.line("  the receiver:   receiver.key_secret and every txI.key");
    terminal.line("  transmitter I:  txI.key_secret and receiver.key");
  }
}
