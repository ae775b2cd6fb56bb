package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.BeaconCorrelator;
import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Searches for beacons at the end of a frame, for at most a set number of correlations. A sweep of
 * all offsets that does not fit goes on in the next snapshot. The search thins out when it has been
 * in vain for a while, so a board that is gone for good costs the beam almost nothing.
 */
final class BudgetedSearch implements Search {
  /** A correlation takes some 20 µs, so these are about a half and a tenth of a frame. */
  private static final int BUDGET_BEFORE_MESSAGE = 400;

  private static final int BUDGET_UNDER_MESSAGE = 72;

  /** Above this rate the radios' samples leave less time, so the first budget shrinks with it. */
  private static final double FULL_BUDGET_RATE_HZ = 3e6;

  /** Larger arrays get a budget for each this many, as they need more than one computer anyway. */
  private static final int TRANSMITTERS_A_BUDGET = 16;

  /** A transmitter that is coming back does so within this time. */
  private static final double URGENT_SECONDS = 0.5;

  /**
   * After this long, those that were here before are looked for half as often. One look finds them.
   */
  private static final double GONE_SECONDS = 2;

  private static final int IDLE_FRAMES_BEFORE_MESSAGE = 2;
  private static final int IDLE_FRAMES_UNDER_MESSAGE = 12;

  private final FrameLayout layout;
  private final BeaconSnapshot snapshot;
  private final int steps;
  private final double[] lastOffsetHz;
  private List<Integer> wanted = List.of();
  private long changedFrame;
  private long resumeSlot;
  private long lastSlot = -1;
  private int nextNear;
  private int swept;
  private int nextStep;
  private int sweepsInVain;
  private boolean deep;

  BudgetedSearch(FrameLayout layout, double maxOffsetHz) {
    this.layout = layout;
    snapshot = new BeaconSnapshot(layout);
    steps = snapshot.correlator.stepsTo(maxOffsetHz);
    nextStep = -steps;
    lastOffsetHz = new double[layout.transmitters()];
    Arrays.fill(lastOffsetHz, Double.NaN);
  }

  @Override
  public void take(
      long slot, IqBuffer samples, int offset, SearchOrder order, Map<Integer, Sighting> found) {
    long frame = layout.frameOf(slot);
    if (slot != lastSlot + 1 || !order.missing.equals(wanted)) {
      wanted = order.missing;
      changedFrame = frame;
      resumeSlot = Math.min(resumeSlot, slot + 1);
      if (slot != lastSlot + 1) {
        snapshot.clear();
      }
    }
    lastSlot = slot;
    if (wanted.isEmpty() || slot < resumeSlot) {
      return;
    }
    if (!snapshot.isFull()) {
      snapshot.add(
          slot * layout.slotSamples(),
          samples,
          offset,
          layout.slotSamples(),
          layout.pilotsIn(slot));
    }
    if (snapshot.isFull() && layout.endsPilots(slot)) {
      double seconds = (frame - changedFrame) * layout.frameSeconds();
      boolean urgent = seconds < URGENT_SECONDS;
      snapshot.load(true);
      search(order, urgent, found);
      int idle = order.messageOn ? IDLE_FRAMES_UNDER_MESSAGE : IDLE_FRAMES_BEFORE_MESSAGE;
      if (seconds > GONE_SECONDS
          && wanted.stream().noneMatch(index -> Double.isNaN(lastOffsetHz[index]))) {
        idle *= 2;
      }
      resumeSlot = slot + 1 + (urgent ? 0 : (long) idle * layout.slotsPerFrame());
    }
  }

  private void search(SearchOrder order, boolean urgent, Map<Integer, Sighting> found) {
    int budgets = (layout.transmitters() - 1) / TRANSMITTERS_A_BUDGET + 1;
    double share = Math.min(1, FULL_BUDGET_RATE_HZ / layout.sampleRateHz());
    int before = Math.max(BUDGET_UNDER_MESSAGE, (int) (share * BUDGET_BEFORE_MESSAGE));
    int budget = budgets * (order.messageOn ? BUDGET_UNDER_MESSAGE : before);
    int left = budget;
    for (int seen = 0; seen < wanted.size() && left > budget / 3; seen++) {
      int index = wanted.get(Math.floorMod(nextNear++, wanted.size()));
      boolean known = !Double.isNaN(lastOffsetHz[index]);
      if (known || order.clocksLocked) {
        left -= BeaconCorrelator.NEAR_COST;
        keep(
            snapshot.correlator.near(snapshot.beacons[index], known ? lastOffsetHz[index] : 0),
            index,
            found);
      }
    }
    // One that was here a moment ago is still near its old offset.
    List<Integer> anywhere =
        wanted.stream()
            .filter(n -> !found.containsKey(n) && (!urgent || Double.isNaN(lastOffsetHz[n])))
            .toList();
    for (int seen = 0; seen < anywhere.size() && left >= BeaconCorrelator.NEAR_COST; seen++) {
      left -= sweep(anywhere, order.messageOn, left, found);
    }
  }

  /** Goes on with one transmitter's sweep, and returns what that cost. */
  private int sweep(
      List<Integer> anywhere, boolean messageOn, int budget, Map<Integer, Sighting> found) {
    if (!anywhere.contains(swept)) {
      moveOn(anywhere);
    }
    int periods = deep || messageOn ? BeaconCorrelator.SEARCHED_PERIODS : 1;
    int first = nextStep;
    int last = Math.min(steps, first + budget / periods - 1);
    // Half a sweep may not hold a peak's two sides, so the parts overlap by a step.
    nextStep = last;
    if (keep(
        snapshot.correlator.search(snapshot.beacons[swept], first, last, periods), swept, found)) {
      sweepsInVain = 0;
      moveOn(anywhere);
    } else if (last == steps) {
      if (++sweepsInVain >= anywhere.size()) {
        sweepsInVain = 0;
        deep = !deep;
      }
      moveOn(anywhere);
    }
    return (last - first + 1) * periods;
  }

  private void moveOn(List<Integer> anywhere) {
    swept = anywhere.stream().filter(index -> index > swept).findFirst().orElse(anywhere.get(0));
    nextStep = -steps;
  }

  private boolean keep(
      BeaconCorrelator.@Nullable Fix fix, int index, Map<Integer, Sighting> found) {
    if (fix != null) {
      lastOffsetHz[index] = fix.offsetHz();
      found.put(index, Search.sighting(fix));
    }
    return fix != null;
  }
}
