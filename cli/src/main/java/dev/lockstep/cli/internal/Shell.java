package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.flowgraph.internal.TypingWarnings;
import dev.lockstep.flowgraph.settings.Spelling;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses the arguments, runs one command, and turns whatever it throws into one line. */
@Command(
    name = "lockstep",
    description = "Makes N software-defined radios transmit one message as one antenna.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footer = {
      "",
      "Start with 'lockstep run': four simulated transmitters form a beam.",
      "'lockstep COMMAND --help' describes a command.",
      "Exit status: 0 success, 1 a failure while running, 2 bad input."
    })
final class Shell {
  private static final int CLOSED_PIPE = 141;
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          StudyCommand.class,
          CompareCommand.class,
          CalibrateCommand.class,
          ReplayCommand.class,
          GenerateCommand.class,
          DevicesCommand.class,
          InitCommand.class,
          InfoCommand.class,
          AnalyzeCommand.class,
          ConvertCommand.class,
          TheoryCommand.class,
          SimulateCommand.class,
          FiguresCommand.class,
          GraphCommand.class,
          BlocksCommand.class,
          RxCommand.class,
          TxCommand.class,
          AirCommand.class,
          KeygenCommand.class,
          CompletionCommand.class);

  private final Terminal terminal;
  private final Set<Path> plugins = new LinkedHashSet<>();
  private volatile boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 1002,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      order = 1001,
      description = "Add the stack trace to an error, and show what radio drivers log.")
  boolean debugOption;

  Shell(Terminal terminal) {
    this.terminal = terminal;
  }

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      scope = ScopeType.INHERIT,
      order = 1000,
      description = "Load blocks and algorithms from a jar. Repeatable.")
  void addPlugins(List<Path> jars) {
    plugins.addAll(jars);
  }

  /** Returns this build's version. */
  static String version() {
    return Objects.requireNonNullElse(
        Shell.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** Runs the command that the arguments name and returns the exit status. */
  int execute(String... arguments) {
    // Read here, because it must also apply when parsing fails.
    debug = Arrays.asList(arguments).contains("--debug");
    System.setProperty("lockstep.debug", Boolean.toString(debug));
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      try {
        // The parser takes longer to start than the JVM.
        InfoCommand info = InfoCommand.ofPlain(arguments);
        if (asksForVersion(arguments)) {
          showVersion();
        } else if (info != null) {
          run("info", info, loader);
        } else {
          dispatch(parse(helpAsOption(arguments)), loader);
        }
      } finally {
        terminal.out().flush();
      }
      return 0;
    } catch (Exception | Error e) {
      return report(e);
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
    }
  }

  /** Prints the failure and returns its exit status. */
  int report(Throwable thrown) {
    if (terminal.stopRequested() && Failure.isInterruption(thrown)) {
      terminal.note("lockstep: stopped before the end");
      return 0;
    }
    if (Failure.isClosedPipe(thrown) && !debug) {
      return CLOSED_PIPE;
    }
    Failure failure = Failure.of(thrown);
    terminal.note("lockstep: " + failure.message());
    if (debug) {
      terminal.trace(thrown);
    }
    return failure.status();
  }

  private void dispatch(ParseResult parsed, ClassLoader loader) throws Exception {
    CommandLine chosen =
        (parsed.hasSubcommand() ? parsed.subcommand() : parsed).commandSpec().commandLine();
    if (version) {
      showVersion();
    } else if (!help && chosen.getCommand() instanceof Subcommand command) {
      run(chosen.getCommandName(), command, loader);
    } else {
      chosen.usage(terminal.out(), Help.Ansi.OFF);
    }
  }

  private void run(String name, Subcommand command, ClassLoader loader) throws Exception {
    FileGuard guard = FileGuard.open(name);
    TypingWarnings warnings = TypingWarnings.sendTo(terminal::warn);
    try (guard;
        warnings) {
      if (!plugins.isEmpty()) {
        Thread.currentThread().setContextClassLoader(Plugins.open(plugins, loader, terminal));
      }
      command.run(terminal);
    }
  }

  /** Returns whether the arguments surely name a command that neither writes nor transmits. */
  static boolean writesNothing(String... arguments) {
    return asksForVersion(arguments) || InfoCommand.ofPlain(arguments) != null;
  }

  private static boolean asksForVersion(String... arguments) {
    return arguments.length == 1 && List.of("-V", "--version").contains(arguments[0]);
  }

  private void showVersion() {
    String java = System.getProperty("java.version");
    terminal.out().println("lockstep " + version() + " (Java " + java + ")");
  }

  /** Returns a parser that knows the command of that name, or if there is none, all of them. */
  CommandLine parser(String commandName) {
    CommandLine parser = new CommandLine(this);
    // Reading every command's options takes longer than most commands run.
    List<Class<?>> named = COMMANDS.stream().filter(c -> isNamed(c, commandName)).toList();
    for (Class<?> command : named.isEmpty() ? COMMANDS : named) {
      parser.addSubcommand(command);
    }
    return parser;
  }

  private ParseResult parse(String... arguments) {
    CommandLine parser = parser(arguments.length > 0 ? arguments[0] : "");
    parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    parser.setOverwrittenOptionsAllowed(true).setUsageHelpLongOptionsMaxWidth(26);
    try {
      return parser.parseArgs(arguments);
    } catch (ParameterException e) {
      throw new BadInputException(explain(e), e);
    }
  }

  private static String explain(ParameterException e) {
    String command = e.getCommandLine().getCommandSpec().qualifiedName();
    String cause = String.valueOf(e.getMessage());
    if (e.getCause() instanceof BadInputException bad) {
      String where = e.getArgSpec() instanceof OptionSpec o ? o.longestName() + ": " : "";
      return where + bad.getMessage();
    }
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      boolean topLevel = e.getCommandLine().getParent() == null;
      String kind = topLevel ? "unknown command" : "unexpected argument";
      cause = (unmatched.isUnknownOption() ? "unknown option" : kind) + " '" + word + "'";
      CommandSpec spec = e.getCommandLine().getCommandSpec();
      Set<String> choices =
          unmatched.isUnknownOption() ? spec.optionsMap().keySet() : spec.subcommands().keySet();
      cause +=
          Spelling.nearest(word.split("=", 2)[0], choices)
              .map(nearest -> " (did you mean '" + nearest + "'?)")
              .orElse("");
    }
    return cause.substring(0, 1).toLowerCase(Locale.ROOT)
        + cause.substring(1)
        + "; see '"
        + command
        + " --help'";
  }

  /** Reads {@code help run} as {@code run --help}. */
  private static String[] helpAsOption(String... arguments) {
    if (arguments.length == 0 || !arguments[0].equals("help")) {
      return arguments;
    }
    return arguments.length == 1 ? new String[] {"--help"} : new String[] {arguments[1], "--help"};
  }

  /** Looks at the class's name first, because reading an annotation is slow. */
  private static boolean isNamed(Class<?> command, String word) {
    return command.getSimpleName().equalsIgnoreCase(word + "Command")
        && command.getAnnotation(Command.class).name().equals(word);
  }
}
