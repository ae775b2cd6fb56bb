package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams the decisions back out of {@code slots.csv}, also after a spreadsheet has saved it. */
public final class LoggedSlots implements AutoCloseable {
  private static final int LONGEST_LINE = 4096;
  private static final List<String> COLUMNS = List.of("slot", "step", "feedback_bits", "amplitude");

  private final Path path;
  private final Reader reader;
  private final StringBuilder text = new StringBuilder();
  private String separator = ",";
  private int[] places = {};
  private List<String> names = List.of();
  private List<String> cells = List.of();
  private long lineNumber;
  private @Nullable Row ahead;

  /** One logged slot. Its amplitude is NaN if none was measured. */
  public record Row(long slot, Feedback.@Nullable Answer answer, double amplitude) {}

  /** Opens the file and reads its header. */
  public LoggedSlots(Path path) {
    this.path = path;
    try {
      InputStream in = new BufferedInputStream(Files.newInputStream(path));
      in.mark(1);
      boolean utf16 = in.read() >= 0xFE;
      in.reset();
      reader =
          new BufferedReader(
              new InputStreamReader(in, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
    try {
      readHeader();
      ahead = next();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns a slot's row, or null if it was not logged. Ask in rising order. */
  public @Nullable Row find(long slot) {
    while (ahead != null && ahead.slot() < slot) {
      Row passed = ahead;
      ahead = next();
      if (ahead != null && ahead.slot() <= passed.slot()) {
        throw damaged("the slots are out of order");
      }
    }
    return ahead != null && ahead.slot() == slot ? ahead : null;
  }

  /** Returns whether there is a row for {@link #text} and {@link #number} to read. */
  public boolean hasRow() {
    return ahead != null;
  }

  /** Moves on by one row. */
  public void advance() {
    ahead = next();
  }

  /** Returns a cell of the present row, which is empty if the file has no such column. */
  public String text(String column) {
    int place = names.indexOf(column);
    return place < 0 || place >= cells.size() ? "" : cells.get(place);
  }

  /** Returns a number of the present row, or NaN if it is not known. */
  public double number(String column) {
    String cell = text(column).replace(',', '.');
    try {
      return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
    } catch (NumberFormatException e) {
      throw damaged(column + " is not a number");
    }
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  private void readHeader() {
    String header = line().toLowerCase(Locale.ROOT);
    if (header.startsWith("sep=")) {
      header = line().toLowerCase(Locale.ROOT);
    }
    separator = header.contains(";") ? ";" : header.contains("\t") ? "\t" : ",";
    names = cells(header);
    places = COLUMNS.stream().mapToInt(names::indexOf).toArray();
    if (!names.containsAll(COLUMNS)) {
      throw damaged("the header lacks one of " + String.join(", ", COLUMNS));
    }
  }

  private @Nullable Row next() {
    String line = line();
    if (line.isEmpty()) {
      return null;
    }
    cells = cells(line);
    try {
      String step = cells.get(places[1]);
      String amplitude = cells.get(places[3]).replace(',', '.');
      return new Row(
          Long.parseLong(cells.get(places[0])),
          step.isEmpty()
              ? null
              : new Feedback.Answer(Long.parseLong(step), Long.parseLong(cells.get(places[2]))),
          amplitude.isEmpty() ? Double.NaN : Double.parseDouble(amplitude));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw damaged("a number is missing or unreadable");
    }
  }

  private List<String> cells(String line) {
    return Stream.of(line.split(separator, -1)).map(c -> c.replace("\"", "").strip()).toList();
  }

  /** Returns the next line that holds a value, or the empty text at the end of the file. */
  private String line() {
    text.setLength(0);
    lineNumber++;
    try {
      for (int c = reader.read(); c >= 0; c = reader.read()) {
        if (c != '\n' && c != '\r') {
          text.append(c == 0xFEFF ? "" : Character.toString(c));
        } else if (holdsAValue()) {
          break;
        } else {
          text.setLength(0);
        }
        if (text.length() > LONGEST_LINE) {
          throw damaged("it is longer than " + LONGEST_LINE + " characters");
        }
      }
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
    return holdsAValue() ? text.toString() : "";
  }

  private boolean holdsAValue() {
    return text.chars().anyMatch(Character::isLetterOrDigit);
  }

  private BadInputException damaged(String cause) {
    return new BadInputException(
        path + ", row " + lineNumber + ": " + cause + "; restore the file that the run wrote");
  }
}
