package dev.lockstep.dsp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FormSwitchTest {
  private static final int ENOUGH = 100_000_000;

  private int runs;
  private int[] boxed = {};

  @Test
  void aShortJobNeverRunsTheVectorForm() {
    FormSwitch form = FormSwitch.of(1, count -> runs++);
    for (int call = 0; call < 100; call++) {
      assertThat(form.takesVectors(1000)).isFalse();
    }
    assertThat(runs).isZero();
  }

  @Test
  void aBusyKernelChangesFormOnlyOnceItHasStoppedAllocating() {
    FormSwitch form = FormSwitch.of(1, count -> boxed = ++runs < 100 ? new int[count] : boxed);
    assertThat(form.takesVectors(ENOUGH)).isEqualTo(Simd.available());
    assertThat(runs >= 100).isEqualTo(Simd.available());
  }

  @Test
  void aKernelThatNeverCompilesStaysPlainAndIsTriedLessAndLessOften() {
    FormSwitch form = FormSwitch.of(1, count -> boxed = new int[++runs % 2 + 1]);
    assertThat(form.takesVectors(ENOUGH)).isFalse();
    int oneTry = runs;
    for (int call = 0; call < 1000; call++) {
      assertThat(form.takesVectors(ENOUGH)).isFalse();
    }
    assertThat(runs).isBetween(2 * oneTry, 10 * oneTry);
  }
}
