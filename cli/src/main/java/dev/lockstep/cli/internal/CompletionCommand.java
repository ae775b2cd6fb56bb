package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.flowgraph.BadInputException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a shell's completion script, and answers that script at each press of Tab. */
@Command(
    name = "completion",
    description = "Print a script that makes Tab complete commands, options and keys.",
    footer = {
      "",
      "In ~/.bashrc:                source <(lockstep completion bash)",
      "In ~/.zshrc, after compinit: source <(lockstep completion zsh)"
    })
final class CompletionCommand extends Subcommand {
  enum Dialect {
    BASH,
    ZSH
  }

  @Parameters(paramLabel = "SHELL", arity = "0..1", description = "bash or zsh.")
  @Nullable Dialect shell;

  @Option(names = "--line", hidden = true, description = "The command line up to the cursor.")
  @Nullable String line;

  @Override
  void run(Terminal terminal) {
    if (line != null) {
      new Completer(new Shell(terminal), line).candidates().forEach(terminal.out()::println);
    } else if (shell == null) {
      throw new BadInputException("name the shell: 'lockstep completion bash' or zsh");
    } else {
      String script = "completion." + shell.name().toLowerCase(Locale.ROOT);
      terminal.out().print(Text.resource(CompletionCommand.class, script));
    }
  }
}
