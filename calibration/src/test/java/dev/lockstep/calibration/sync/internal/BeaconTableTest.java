package dev.lockstep.calibration.sync.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.dsp.IqBuffer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BeaconTableTest {
  @Property(tries = 30, seed = "1")
  void theTableGivesTheSamplesThatShapingDoes(
      @ForAll @IntRange(min = -100_000, max = 2_000_000_000) int start,
      @ForAll @IntRange(min = 2, max = 10) int halfChip) {
    Beacon beacon = new Beacon(3);
    IqBuffer tabled = new IqBuffer(50_000);
    IqBuffer exact = new IqBuffer(50_000);
    beacon.waveform(2 * halfChip).render(start, tabled, 0, tabled.length());
    beacon.shaped(2 * halfChip, false).render(start, exact, 0, exact.length());
    assertThat(tabled.i()).isEqualTo(exact.i());
    assertThat(tabled.q()).isEqualTo(exact.q());
  }
}
