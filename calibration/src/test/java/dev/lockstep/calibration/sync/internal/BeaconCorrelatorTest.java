package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BeaconCorrelatorTest {
  private static final double RATE = 2e6;
  private static final int CHIP = 4;

  private final BeaconCorrelator search = new BeaconCorrelator(RATE, CHIP);
  private final IqBuffer snapshot = new IqBuffer(search.snapshotSamples());

  @Property(tries = 6, seed = "1")
  void findsEachOfFourBeaconsWithItsDelayAndOffset(@ForAll long seed) {
    Random random = new Random(seed);
    double[] delays = random.doubles(4, -8e6, -1e4).toArray();
    double[] offsets = random.doubles(4, -36e3, 36e3).toArray();
    new GaussianNoise(seed, 0.2).render(0, snapshot, 0, snapshot.length());
    for (int n = 0; n < 4; n++) {
      Channels.add(new Beacon(n).waveform(CHIP), delays[n], 1, n, offsets[n] / RATE, snapshot);
    }

    search.load(snapshot, 1000, false);

    for (int n = 0; n < 4; n++) {
      BeaconCorrelator.Fix fix = search.anywhere(new Beacon(n), 40e3);
      assertThat(fix).isNotNull();
      long sent = Beacon.periodStart(fix.period(), (long) -delays[n] + 500_000, CHIP);
      assertThat(fix.sample() - 1000 - sent).isCloseTo(delays[n], within(0.4));
      assertThat(fix.offsetHz()).isCloseTo(offsets[n], within(5 * fix.offsetErrorHz()));
      assertThat(fix.offsetErrorHz()).isLessThan(2);
    }
  }

  @Test
  void doesNotTakeOneTransmitterForAnother() {
    Channels.add(new Beacon(0).waveform(CHIP), -123.4, 1, 0, 0, snapshot);

    search.load(snapshot, 0, false);

    assertThat(search.near(new Beacon(0), 0)).isNotNull();
    for (int other = 1; other < 20; other++) {
      assertThat(search.anywhere(new Beacon(other), 5e3)).isNull();
    }
  }

  @Test
  void findsNothingInSilenceOrInABeaconThatHasOnlyJustBegun() {
    search.load(snapshot, 0, false);
    assertThat(search.anywhere(new Beacon(0), 5e3)).isNull();

    Channels.add(new Beacon(0).waveform(CHIP), -123.4, 1, 0, 0, snapshot);
    snapshot.clear(0, snapshot.length() / 2);
    search.load(snapshot, 0, false);
    assertThat(search.near(new Beacon(0), 0)).isNull();
  }
}
