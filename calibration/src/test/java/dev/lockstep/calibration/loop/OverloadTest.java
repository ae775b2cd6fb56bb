package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OverloadTest {
  private final Overload overload = new Overload(1000, 20);

  @Test
  void aLumpThatWaitsIsNoBacklog() {
    for (long handled = 0; handled < 5000; handled += 10) {
      assertThat(overload.isBehind(handled, 20)).isFalse();
    }
    assertThat(overload.isTooSlow(0)).isFalse();
  }

  @Test
  void workGivesWayAtOnceAndComesBackAfterACalmSpell() {
    assertThat(overload.isBehind(100, 21)).isTrue();
    assertThat(overload.isBehind(140, 0)).isTrue();
    assertThat(overload.isBehind(150, 0)).isFalse();
  }

  @Test
  void aBacklogIsRememberedForAQuarterOfASecondAfterIt() {
    assertThat(overload.wasLatelyBehind()).isFalse();
    overload.isBehind(100, 21);
    overload.isBehind(390, 0);
    assertThat(overload.wasLatelyBehind()).isTrue();
    overload.isBehind(400, 0);
    assertThat(overload.wasLatelyBehind()).isFalse();
  }

  @Test
  void rarePausesAreForgiven() {
    for (long handled = 0; handled < 60_000; handled += 10) {
      overload.isBehind(handled, handled % 1000 < 100 ? 90 : 0);
      assertThat(overload.isTooSlow(2)).isFalse();
    }
  }

  @Test
  void lastingLatenessOrRepeatedShortfallsAreTooSlow() {
    assertThat(overload.isTooSlow(5)).as("at the start").isFalse();
    overload.isBehind(2000, 0);
    assertThat(overload.isTooSlow(7)).isFalse();
    assertThat(overload.isTooSlow(8)).isTrue();
    for (long handled = 2000; handled <= 2600; handled += 10) {
      overload.isBehind(handled, 90);
    }
    assertThat(overload.isTooSlow(0)).isTrue();
  }
}
