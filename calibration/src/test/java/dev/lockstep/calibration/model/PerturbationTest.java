package dev.lockstep.calibration.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.lockstep.flowgraph.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PerturbationTest {
  @Test
  void readsEachFamilyAsPeopleTypeIt() {
    assertThat(Perturbation.parse("uniform:pi/30"))
        .isEqualTo(new Perturbation.Uniform(Math.PI / 30));
    assertThat(Perturbation.parse(" Two_Point : 0.1 rad"))
        .isEqualTo(new Perturbation.TwoPoint(0.1));
    assertThat(Perturbation.parse("three-point:π/4, 25%"))
        .isEqualTo(new Perturbation.ThreePoint(Math.PI / 4, 0.25));
    assertThat(Perturbation.parse("OPTIMAL")).isEqualTo(Perturbation.OPTIMAL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "uniform",
        "uniform:0",
        "uniform:-1",
        "uniform:4",
        "uniform:NaN",
        "uniform:pi/0",
        "uniform:0,1",
        "three-point:0.1",
        "three-point:0.1,0.6",
        "optimal:0.1",
        "normal:0.1"
      })
  void refusesWhatItCannotUse(String text) {
    assertThatThrownBy(() -> Perturbation.parse(text)).isInstanceOf(BadInputException.class);
  }

  @Property(seed = "1", tries = 300)
  void anyValueGivesAResultOrOneLine(
      @ForAll
          @StringLength(max = 8)
          @Chars({'0', '1', '.', ',', 'e', '-', 'p', 'i', '/', ':', '\n'})
          String value) {
    for (String family : new String[] {"uniform:", "three-point:", ""}) {
      Throwable thrown = catchThrowable(() -> Perturbation.parse(family + value));
      if (thrown != null) {
        assertThat(thrown).isInstanceOf(BadInputException.class).hasMessageNotContaining("\n");
      }
    }
  }
}
