package dev.lockstep.cli.internal;

import dev.lockstep.flowgraph.graphfile.BlockCatalog;
import dev.lockstep.flowgraph.graphfile.BlockType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Finds what the last word of a command line could become, from the commands' own declarations. It
 * runs no command and loads no plugin. Where it finds nothing, the shell offers file names.
 */
final class Completer {
  private static final Pattern WORD =
      Pattern.compile("(?:[^\\s'\"\\\\]|\\\\.|'[^']*+'?|\"[^\"]*+\"?)++");
  private static final Pattern QUOTING = Pattern.compile("\\\\(.)|'([^']*)'?|\"([^\"]*)\"?");

  /** A shell gets only words that need no quoting, since they may come from a file. */
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_.=-]+");

  private final List<String> words = new ArrayList<>();
  private final String partial;
  private final Shell shell;

  Completer(Shell shell, String line) {
    this.shell = shell;
    WORD.matcher(line)
        .results()
        .forEach(word -> words.add(QUOTING.matcher(word.group()).replaceAll("$1$2$3")));
    boolean between = line.isEmpty() || line.matches("(?s).*(?<!\\\\)\\s");
    partial = between ? "" : words.remove(words.size() - 1);
  }

  /** Returns whole words. One that ends in a dot or an equals sign is to be continued. */
  List<String> candidates() {
    return offers()
        .filter(word -> word.startsWith(partial) && PLAIN.matcher(word).matches())
        .distinct()
        .sorted()
        .toList();
  }

  private Stream<String> offers() {
    CommandLine parser = shell.parser(words.size() > 1 ? words.get(1) : "");
    if (words.size() < 2 || (words.size() == 2 && words.get(1).equals("help"))) {
      return partial.startsWith("-")
          ? options(parser.getCommandSpec())
          : parser.getSubcommands().keySet().stream();
    }
    CommandLine command = parser.getSubcommands().get(words.get(1));
    if (command == null) {
      return Stream.empty();
    }
    CommandSpec spec = command.getCommandSpec();
    List<String> operands = new ArrayList<>();
    List<String> assignments = new ArrayList<>();
    OptionSpec awaited = null;
    for (String word : words.subList(2, words.size())) {
      if (awaited != null ? awaited.longestName().equals("--set") : word.startsWith("--set=")) {
        assignments.add(word.replaceFirst("^--set=", ""));
      } else if (awaited == null && !word.startsWith("-")) {
        operands.add(word);
      }
      awaited = awaited == null ? takingValue(spec, word) : null;
    }
    String prefix = "";
    if (awaited == null && partial.startsWith("--") && partial.contains("=")) {
      prefix = partial.substring(0, partial.indexOf('=') + 1);
      awaited = takingValue(spec, partial.substring(0, partial.indexOf('=')));
    }
    if (awaited == null) {
      return partial.startsWith("-") ? options(spec) : operands(spec, operands.size());
    }
    if (!List.of("--set", "--vary").contains(awaited.longestName())) {
      return constants(awaited).map(prefix::concat);
    }
    Path file =
        operands.isEmpty()
            ? null
            : Path.of(operands.get(0).replaceFirst("^~/", System.getProperty("user.home") + "/"));
    String typed = partial.substring(prefix.length());
    return (spec.name().equals("graph")
            ? SettingKeys.ofGraph(file, typed)
            : SettingKeys.ofExperiment(file, assignments, typed))
        .map(prefix::concat);
  }

  private static @Nullable OptionSpec takingValue(CommandSpec spec, String word) {
    OptionSpec option = spec.optionsMap().get(word);
    return option != null && option.arity().max() > 0 ? option : null;
  }

  private static Stream<String> options(CommandSpec spec) {
    return spec.options().stream().filter(option -> !option.hidden()).map(OptionSpec::longestName);
  }

  private static Stream<String> operands(CommandSpec spec, int index) {
    if (spec.name().equals("blocks")) {
      return BlockCatalog.load().byTitle().values().stream()
          .flatMap(List::stream)
          .map(BlockType::name);
    }
    return spec.positionalParameters().stream().skip(index).limit(1).flatMap(Completer::constants);
  }

  private static Stream<String> constants(ArgSpec argument) {
    List<String> constants = new ArrayList<>();
    if (argument.completionCandidates() != null) {
      argument.completionCandidates().forEach(name -> constants.add(name.toLowerCase(Locale.ROOT)));
    }
    return constants.stream();
  }
}
