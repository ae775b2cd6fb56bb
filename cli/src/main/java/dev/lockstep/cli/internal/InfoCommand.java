package dev.lockstep.cli.internal;

import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.PowerMeter;
import dev.lockstep.sdrdriver.recording.internal.PowerSum;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "info",
    description = "Show a recording's type, rate, length and power, and where each came from.")
final class InfoCommand extends Subcommand {
  private static final int ANNOTATIONS_SHOWN = 10;

  @Parameters(paramLabel = "FILE", description = "A recording; - is standard input.")
  private Path file = Path.of("-");

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private JsonOption json = new JsonOption();

  /**
   * Reads the usual forms of this command without the parser, which takes longer to start than the
   * rest does to run. Returns null for any other command line, and so leaves every mistake to it.
   */
  static @Nullable InfoCommand ofPlain(String... arguments) {
    if (arguments.length == 0 || !arguments[0].equals("info")) {
      return null;
    }
    InfoCommand command = new InfoCommand();
    List<String> files = new ArrayList<>();
    Iterator<String> words = List.of(arguments).listIterator(1);
    while (words.hasNext()) {
      String word = words.next();
      if (isValue(word)) {
        files.add(word);
      } else if (word.equals("--json") && !command.json.enabled()) {
        command.json.enable();
      } else {
        String value = words.hasNext() ? words.next() : "";
        if (!isValue(value) || !command.recording.setText(word, value)) {
          return null;
        }
      }
    }
    if (files.size() != 1) {
      return null;
    }
    try {
      command.file = Path.of(files.get(0));
      return command;
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private static boolean isValue(String word) {
    return !word.isEmpty() && !word.startsWith("-");
  }

  @Override
  void run(Terminal terminal) {
    try (FrameReader reader = recording.open(file)) {
      PowerSum powerSum;
      try (Progress progress = terminal.progress("Reading", reader.length().orElse(0))) {
        powerSum = PowerMeter.of(reader, progress::update);
      }
      reader.warnings().forEach(terminal::warn);
      RecordingFacts facts = new RecordingFacts(reader, powerSum);
      if (json.enabled()) {
        terminal.json(facts.json());
        return;
      }
      facts.text().forEach((name, value) -> terminal.line("%-17s %s", name, value));
      list(reader.metadata().annotations(), terminal);
    }
  }

  private static void list(List<Annotation> annotations, Terminal terminal) {
    if (!annotations.isEmpty()) {
      terminal.line("%-17s %d", "Annotations", annotations.size());
    }
    for (Annotation note :
        annotations.subList(0, Math.min(ANNOTATIONS_SHOWN, annotations.size()))) {
      String length = note.sampleCount() == null ? "" : " +" + note.sampleCount();
      terminal.line("  %-15s %s", note.sampleStart() + length, RecordingFacts.caption(note));
    }
    if (annotations.size() > ANNOTATIONS_SHOWN) {
      terminal.line("  and %d more", annotations.size() - ANNOTATIONS_SHOWN);
    }
  }
}
