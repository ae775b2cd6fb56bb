package dev.lockstep.cli.internal;

import dev.lockstep.calibration.node.Event;
import dev.lockstep.cli.internal.page.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Shows a run's events on standard error. A warning is shown once however often it comes, and what
 * has repeated is counted below the result. Any thread may call it.
 */
final class Announcer implements Consumer<Event> {
  private static final int MOST_KINDS = 200;

  /** A transmitter that keeps dropping out would fill the screen with its returns. */
  private static final int MOST_REPEATS_OF_A_NOTE = 3;

  private final Terminal terminal;
  private final boolean live;
  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  private record Tally(Event first, long count) {}

  /** Shows warnings as they come if {@code live}, and otherwise only in {@link #conclude}. */
  Announcer(Terminal terminal, boolean live) {
    this.terminal = terminal;
    this.live = live;
  }

  @Override
  public synchronized void accept(Event event) {
    // Events that differ only in a measured value are of one kind.
    String kind = event.text().replaceAll("(?<![\\w.:])-?\\d+\\.\\d+", "#");
    if (tallies.size() == MOST_KINDS && !tallies.containsKey(kind)) {
      return;
    }
    long count =
        tallies.merge(kind, new Tally(event, 1), (old, next) -> new Tally(old.first, old.count + 1))
            .count;
    if (event.warning() ? live && count == 1 : count <= MOST_REPEATS_OF_A_NOTE) {
      show(new Tally(event, 1));
    }
  }

  /** Shows the warnings that were held back or have repeated, but for one that has been said. */
  synchronized void conclude(@Nullable String said) {
    for (Tally tally : tallies.values()) {
      if (tally.first.warning()
          && (tally.count > 1 || (!live && !tally.first.text().equals(said)))) {
        show(tally);
      }
    }
  }

  private void show(Tally tally) {
    String time = Text.fixed(tally.first.seconds(), 2, " s");
    String text =
        tally.first.text()
            + (tally.count == 1
                ? " (at " + time + ")"
                : " (" + tally.count + " times, from " + time + ")");
    terminal.note(tally.first.warning() ? "warning: " + text : text);
  }
}
