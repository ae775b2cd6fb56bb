package dev.lockstep.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TraceTest {
  private static final double GAP = Double.NaN;

  @Property(seed = "1", tries = 50)
  void aStraightLineOfAnyLengthStaysStraightAndSmall(
      @ForAll @IntRange(min = 8, max = 9999) int length) {
    Trace trace = new Trace(16);
    for (int n = 0; n < length; n++) {
      trace.add(n, 2 * n);
    }
    Curve curve = trace.curve();
    assertThat(curve.x()).hasSizeBetween(8, 16).isSorted();
    assertThat(curve.end()).isGreaterThan(0.8 * (length - 1));
    for (int i = 0; i < curve.x().length; i++) {
      assertThat(curve.y()[i]).isEqualTo(2 * curve.x()[i]);
    }
  }

  @Test
  void shortGapsAreBridgedAndLongOnesStay() {
    Curve curve = new Curve(new double[] {0, 1, 2, 3, 4, 5}, new double[] {1, GAP, 1, GAP, GAP, 1});
    assertThat(curve.bridged(1).x()).containsExactly(0, 2, 3, 4, 5);
  }

  @Test
  void aCurveIsInterpolatedInsideAndHeldOutside() {
    Curve curve = new Curve(new double[] {1, 3}, new double[] {10, 20});
    assertThat(new double[] {curve.at(0), curve.at(2), curve.at(3), curve.at(9)})
        .containsExactly(10, 15, 20, 20);
  }
}
