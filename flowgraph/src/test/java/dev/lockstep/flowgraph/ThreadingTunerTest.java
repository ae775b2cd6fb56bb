package dev.lockstep.flowgraph;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThreadingTunerTest {
  private final ThreadingTuner tuner = new ThreadingTuner();

  /** Returns in how many of 200 time slices several threads ran. */
  private int parallelSlices(double soloRate, double parallelRate) {
    int count = 0;
    for (int sliceNanos = 0; sliceNanos < 200; sliceNanos++) {
      count += tuner.useThreads() ? 1 : 0;
      tuner.record(tuner.useThreads() ? parallelRate : soloRate);
    }
    return count;
  }

  @Test
  void theFasterWayRunsNearlyAlwaysAndTheChoiceFollowsTheMachine() {
    assertThat(parallelSlices(100, 180)).isGreaterThan(180);
    assertThat(parallelSlices(100, 60)).isLessThan(35);
    assertThat(parallelSlices(100, 180)).isGreaterThan(165);
  }

  @Test
  void aTieGoesToOneThread() {
    assertThat(parallelSlices(100, 102)).isLessThan(20);
  }
}
