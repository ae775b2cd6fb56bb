package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.PilotFinder;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Looks through the frame after a pilot has vanished, for where it has gone. */
final class SlipSearch implements Search {
  /** Each search takes about a millisecond. The rest wait for the next frame. */
  static final int MAX_SEARCHES = 4;

  /** Two slips that agree this closely are the receiver's own. */
  private static final double AGREEMENT_SAMPLES = 2;

  private final FrameLayout layout;
  private @Nullable PilotFinder finder;
  private final List<Integer> tried = new ArrayList<>();
  private long nextSlot = -1;

  SlipSearch(FrameLayout layout) {
    this.layout = layout;
  }

  @Override
  public void take(
      long slot, IqBuffer samples, int offset, SearchOrder order, Map<Integer, Sighting> found) {
    if (order.slipped.isEmpty() || !PilotFinder.suits(layout.pilots(), layout.frameSamples())) {
      return;
    }
    finder = finder == null ? new PilotFinder(layout.pilots(), layout.frameSamples()) : finder;
    if (slot % layout.slotsPerFrame() == 0) {
      finder.clear();
    } else if (slot != nextSlot) {
      return;
    }
    nextSlot = slot + 1;
    finder.add(samples, offset, layout.slotSamples());
    if (nextSlot % layout.slotsPerFrame() != 0) {
      return;
    }
    finder.load();
    Sighting.Slipped previous = null;
    // Those not yet tried go first, so that a few which cannot be found do not use up every turn.
    tried.retainAll(order.slipped);
    List<Integer> turns = new ArrayList<>(order.slipped);
    turns.removeAll(tried);
    turns.addAll(tried);
    for (Integer index : turns.subList(0, Math.min(MAX_SEARCHES, turns.size()))) {
      tried.remove(index);
      tried.add(index);
      Sighting.Slipped slip = find(finder, index, layout.frameOf(slot));
      // A transmitter's stream only ever falls behind. Pilots come early if the receiver's has.
      if (slip == null || (slip.lateSamples() < 0 && !order.allSlipped)) {
        continue;
      }
      found.put(index, slip);
      if (order.allSlipped && previous != null && agree(previous, slip)) {
        order.slipped.forEach(each -> found.putIfAbsent(each, slip));
        return;
      }
      previous = slip;
    }
  }

  static boolean agree(Sighting.Slipped one, Sighting.Slipped other) {
    return Math.abs(one.lateSamples() - other.lateSamples()) < AGREEMENT_SAMPLES;
  }

  /** A pilot that is early or a little late is this frame's; a later one is the last frame's. */
  private Sighting.@Nullable Slipped find(PilotFinder loaded, int index, long frame) {
    PilotFinder.Find own = loaded.find(index, frame);
    PilotFinder.Find late = frame == 0 ? null : loaded.find(index, frame - 1);
    long start = frame * layout.frameSamples();
    if (late != null && (own == null || late.strength() > own.strength())) {
      // The correlation is circular, so a burst that began before the frame shows at its end.
      boolean wrapped = late.sample() > loaded.period() - layout.pilots().samples();
      double sample = late.sample() - (wrapped ? loaded.period() : 0);
      return new Sighting.Slipped(frame - 1, start - layout.pilotStart(frame - 1) + sample);
    }
    return own == null
        ? null
        : new Sighting.Slipped(frame, start - layout.pilotStart(frame) + own.sample());
  }
}
