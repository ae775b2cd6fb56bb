package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.BeaconCorrelator;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Version 1's beacon search, which subtracts the message that it knows. Stored runs replay only as
 * long as it finds each transmitter in the same slot, so its pace must stay as it is.
 */
final class SubtractingSearch implements Search {
  private static final int NEAR_SEARCHES = 8;
  private static final double PAUSE_SECONDS = 0.008;
  private static final int MAX_PAUSES = 12;

  private final FrameLayout layout;
  private final double maxOffsetHz;
  private final BeaconSnapshot snapshot;
  private final IqBuffer rest;
  private final IqBuffer message;
  private final double[] lastOffsetHz;
  private final int[] misses;
  private long resumeSample;
  private int nextNear;
  private int nextWide;

  SubtractingSearch(FrameLayout layout, double maxOffsetHz) {
    this.layout = layout;
    this.maxOffsetHz = maxOffsetHz;
    snapshot = new BeaconSnapshot(layout);
    rest = new IqBuffer(layout.slotSamples());
    message = new IqBuffer(layout.slotSamples());
    lastOffsetHz = new double[layout.transmitters()];
    misses = new int[layout.transmitters()];
  }

  @Override
  public void take(
      long slot, IqBuffer samples, int offset, SearchOrder order, Map<Integer, Sighting> found) {
    long sample = slot * rest.length();
    if (sample < resumeSample) {
      return;
    }
    samples.copyTo(offset, rest, 0, rest.length());
    int start = layout.pilotsIn(slot).end();
    if (order.messageOn) {
      // The phases change a little way into the slot, where a frame's pilots begin.
      start = Math.max(start, (int) layout.pilotStart(0));
      int count = rest.length() - start;
      layout.renderKnown(
          FrameLayout.Part.PROBE, slot, start - layout.probe(slot).from(), message, start, count);
      Measurement fit = AmplitudeEstimator.matched(rest, start, message, start, count);
      Samples.addScaled(message, start, -fit.real(), -fit.imaginary(), rest, start, count);
    }
    snapshot.add(sample, rest, 0, rest.length(), new FrameLayout.Span(0, start));
    if (snapshot.isFull()) {
      snapshot.load(false);
      IntPredicate missing = index -> order.missing.contains(index) && !found.containsKey(index);
      searchNear(missing, found);
      resumeSample =
          sample + Math.round(searchWide(missing, found) * PAUSE_SECONDS * layout.sampleRateHz());
    }
  }

  private void searchNear(IntPredicate missing, Map<Integer, Sighting> found) {
    for (int tried = 0, seen = 0; tried < NEAR_SEARCHES && seen < misses.length; seen++) {
      int index = nextNear;
      nextNear = (index + 1) % misses.length;
      if (missing.test(index)) {
        tried++;
        keep(snapshot.correlator.near(snapshot.beacons[index], lastOffsetHz[index]), index, found);
      }
    }
  }

  /** Searches every offset for one transmitter, and returns how many pauses to make after it. */
  private int searchWide(IntPredicate missing, Map<Integer, Sighting> found) {
    for (int seen = 0; seen < misses.length; seen++) {
      int index = nextWide;
      nextWide = (index + 1) % misses.length;
      if (missing.test(index)) {
        misses[index] = Math.min(MAX_PAUSES, misses[index] + 3);
        keep(snapshot.correlator.anywhere(snapshot.beacons[index], maxOffsetHz), index, found);
        return Math.max(1, misses[index]);
      }
    }
    return 1;
  }

  private void keep(BeaconCorrelator.@Nullable Fix fix, int index, Map<Integer, Sighting> found) {
    if (fix != null) {
      lastOffsetHz[index] = fix.offsetHz();
      misses[index] = 0;
      found.put(index, Search.sighting(fix));
    }
  }
}
