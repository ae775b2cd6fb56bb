package dev.lockstep.cli.internal.study;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Share {@code number}, from 1, of {@code count}. Runs are dealt in turn, to even out the work. */
public record Shard(int number, int count) {
  /** All of a study. */
  public static final Shard WHOLE = new Shard(1, 1);

  private static final Pattern FORM = Pattern.compile(" *(\\d{1,9}) */ *(\\d{1,9}) *");

  /** Reads {@code I/N}. */
  public static Shard parse(String text) {
    Matcher form = FORM.matcher(text);
    if (form.matches()) {
      Shard shard = new Shard(Integer.parseInt(form.group(1)), Integer.parseInt(form.group(2)));
      if (shard.number >= 1 && shard.number <= shard.count) {
        return shard;
      }
    }
    throw new BadInputException(
        "--shard " + TypedText.quote(text) + ": write I/N with I from 1 to N, such as 2/8");
  }

  boolean has(int run) {
    return run % count == number - 1;
  }
}
