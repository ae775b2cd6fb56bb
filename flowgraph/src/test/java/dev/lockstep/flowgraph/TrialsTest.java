package dev.lockstep.flowgraph;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TrialsTest {
  private final Trials trials = new Trials();

  /** Returns in how many of 200 spells several threads ran. */
  private int spreadSpells(double soloRate, double spreadRate) {
    int count = 0;
    for (int spell = 0; spell < 200; spell++) {
      count += trials.spread() ? 1 : 0;
      trials.record(trials.spread() ? spreadRate : soloRate);
    }
    return count;
  }

  @Test
  void theFasterWayRunsNearlyAlwaysAndTheChoiceFollowsTheMachine() {
    assertThat(spreadSpells(100, 180)).isGreaterThan(180);
    assertThat(spreadSpells(100, 60)).isLessThan(35);
    assertThat(spreadSpells(100, 180)).isGreaterThan(165);
  }

  @Test
  void aTieGoesToOneThread() {
    assertThat(spreadSpells(100, 102)).isLessThan(20);
  }
}
