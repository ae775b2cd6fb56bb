package dev.lockstep.calibration.node;

import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.calibration.sync.internal.BeaconSearch;
import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/**
 * Collects snapshots and shares the search among missing transmitters. The work for each snapshot
 * is bounded, and thins out for one that stays away, so that the beam's feedback is never held up
 * long.
 */
final class BeaconHunt {
  /** Two crystals of ±20 ppm, and some to spare. */
  private static final double MAX_CLOCK_ERROR = 50e-6;

  private static final int NEAR_SEARCHES = 8;
  private static final double PAUSE_SECONDS = 0.008;
  private static final int MAX_PAUSES = 12;

  private final Plan plan;
  private final BeaconSearch search;
  private final IqBuffer snapshot;
  private final Beacon[] beacons;
  private final double[] lastOffsetHz;
  private final int[] misses;
  private int filled;
  private long firstSample;
  private long resumeSample;
  private int nextNear;
  private int nextWide;

  BeaconHunt(Plan plan) {
    this.plan = plan;
    search = new BeaconSearch(plan.sampleRateHz(), plan.pilots().samplesPerChip());
    snapshot = new IqBuffer(search.snapshotSamples());
    beacons = new Beacon[plan.transmitters()];
    Arrays.setAll(beacons, Beacon::new);
    lastOffsetHz = new double[beacons.length];
    misses = new int[beacons.length];
  }

  /** Returns whether the slot that begins at a sample should be added. */
  boolean wants(long sample) {
    return sample >= resumeSample;
  }

  /** Adds one slot, less the known signals, and searches if that completes a snapshot. */
  void add(
      long sample, IqBuffer rest, IntPredicate missing, ObjIntConsumer<BeaconSearch.Fix> found) {
    if (sample != firstSample + filled) {
      firstSample = sample;
      filled = 0;
    }
    int count = Math.min(rest.length(), snapshot.length() - filled);
    rest.copyTo(0, snapshot, filled, count);
    filled += count;
    if (filled == snapshot.length()) {
      search.load(snapshot, firstSample);
      searchNear(missing, found);
      int pauses = searchWide(missing, found);
      filled = 0;
      resumeSample = sample + Math.round(pauses * PAUSE_SECONDS * plan.sampleRateHz());
    }
  }

  private void searchNear(IntPredicate missing, ObjIntConsumer<BeaconSearch.Fix> found) {
    for (int tried = 0, seen = 0; tried < NEAR_SEARCHES && seen < beacons.length; seen++) {
      int index = nextNear;
      nextNear = (index + 1) % beacons.length;
      if (missing.test(index)) {
        tried++;
        BeaconSearch.Fix fix = search.near(beacons[index], lastOffsetHz[index]);
        if (fix != null) {
          take(fix, index, found);
        }
      }
    }
  }

  /** Searches every offset for one transmitter, and returns how many pauses to make after it. */
  private int searchWide(IntPredicate missing, ObjIntConsumer<BeaconSearch.Fix> found) {
    for (int seen = 0; seen < beacons.length; seen++) {
      int index = nextWide;
      nextWide = (index + 1) % beacons.length;
      if (missing.test(index)) {
        double maxOffsetHz = MAX_CLOCK_ERROR * plan.experiment().frequencyHz();
        BeaconSearch.Fix fix = search.anywhere(beacons[index], maxOffsetHz);
        if (fix == null) {
          misses[index] = Math.min(MAX_PAUSES, misses[index] + 3);
          return misses[index];
        }
        take(fix, index, found);
        break;
      }
    }
    return 1;
  }

  private void take(BeaconSearch.Fix fix, int index, ObjIntConsumer<BeaconSearch.Fix> found) {
    lastOffsetHz[index] = fix.offsetHz();
    misses[index] = 0;
    found.accept(fix, index);
  }
}
