package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.calibration.sync.internal.BeaconCorrelator;
import dev.lockstep.dsp.IqBuffer;
import java.util.Arrays;

/**
 * A run of slots that is long enough to be searched for beacons, and the correlator that does it.
 */
final class BeaconSnapshot {
  final BeaconCorrelator correlator;
  final Beacon[] beacons;
  private final IqBuffer samples;
  private long firstSample;
  private int filled;

  BeaconSnapshot(FrameLayout layout) {
    correlator = new BeaconCorrelator(layout.sampleRateHz(), layout.pilots().samplesPerChip());
    samples = new IqBuffer(correlator.snapshotSamples());
    beacons = new Beacon[layout.transmitters()];
    Arrays.setAll(beacons, Beacon::new);
  }

  /** Adds samples, with a span of them blanked. After a gap it starts afresh. */
  void add(long sample, IqBuffer in, int offset, int length, FrameLayout.Span blank) {
    if (sample != firstSample + filled) {
      firstSample = sample;
      filled = 0;
    }
    int count = Math.min(length, samples.length() - filled);
    in.copyTo(offset, samples, filled, count);
    int from = Math.min(count, blank.from());
    samples.clear(filled + from, Math.min(count, blank.end()) - from);
    filled += count;
  }

  boolean isFull() {
    return filled == samples.length();
  }

  /** Hands the samples to the correlator, and empties the snapshot. */
  void load(boolean whiten) {
    correlator.load(samples, firstSample, whiten);
    filled = 0;
  }

  void clear() {
    filled = 0;
  }
}
