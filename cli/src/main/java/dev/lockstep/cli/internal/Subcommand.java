package dev.lockstep.cli.internal;

/**
 * One command. It returns for status 0, throws {@code BadInputException} for status 2, and throws
 * anything else for status 1; the shell prints the message as one line.
 *
 * <pre>{@code
 * @Command(name = "count", description = "Count the samples in a file.")
 * final class CountCommand extends Subcommand {
 *   @Mixin JsonOption json = new JsonOption();
 *
 *   @Override
 *   void run(Terminal terminal) throws IOException {
 *     terminal.out().println(...);
 *   }
 * }
 * }</pre>
 *
 * <p>{@code --help}, {@code --debug} and {@code --plugin} belong to every command already.
 */
abstract class Subcommand {
  /** Does the work. Plugin jars are on the thread's context class loader by now. */
  abstract void run(Terminal terminal) throws Exception;
}
