package dev.lockstep.cli.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.flowgraph.BadInputException;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariationTest {
  private static List<String> texts(String list) {
    return Variation.parse("key=" + list).values().stream().map(Value::text).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4, 8 ,16                    | 4;8;16
          -10..10..10dB,none          | -10dB;0dB;10dB;none
          0 ms .. 0.3 ms .. 0.1 ms    | 0ms;0.1ms;0.2ms;0.3ms
          3..1                        | 3;2;1
          2..20..x2                   | 2;4;8;16
          [1,2],{a: [3, 4], b: "x,]"} | [1,2];{a: [3, 4], b: "x,]"}
          ../a.cs8,it's.cs8           | ../a.cs8;it's.cs8
          """)
  void listsAndRangesAreWrittenOut(String typed, String expected) {
    assertThat(texts(typed)).containsExactly(expected.split(";", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,,2       | missing
          1s,1000ms  | twice
          0..1..0    | step
          0ms..1s    | one unit
          0..8..x2   | above 0
          0:5:20     | FROM..TO..STEP
          [1,2       | partner
          1..1e18    | too many
          """)
  void badListIsRefusedWithItsCause(String typed, String cause) {
    assertThatThrownBy(() -> texts(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Property(tries = 100, seed = "1")
  void rangeEqualsTheLoopThatItStandsFor(
      @ForAll @IntRange(min = -50, max = 50) int from,
      @ForAll @IntRange(max = 50) int span,
      @ForAll @IntRange(min = 1, max = 9) int step) {
    assertThat(texts(from + ".." + (from + span) + ".." + step))
        .isEqualTo(
            IntStream.iterate(from, n -> n <= from + span, n -> n + step)
                .mapToObj(Integer::toString)
                .toList());
  }

  @Property(tries = 300, seed = "1")
  void anyTextGivesValuesOrOneRefusal(
      @ForAll
          @Chars({'0', '1', '.', ',', '-', 'x', 'e', '[', ']', '"', ':', ' '})
          @StringLength(max = 9)
          String typed) {
    try {
      assertThat(texts(typed)).isNotEmpty().doesNotContain("");
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageStartingWith("--vary");
    }
  }

  @Test
  void quantitiesBecomeBareNumbersButPathsStayText() {
    assertThat(Variation.parse("k=20ms,2.4GHz,-10 dB,10%").values())
        .extracting(Value::cell)
        .containsExactly("0.02", "2400000000", "-10", "0.1");
    assertThat(Value.of("message.path", "2M").cell()).isEqualTo("2M");
  }

  @Test
  void theConfidenceIntervalIsStudents() {
    Mean mean = Mean.of(DoubleStream.of(1, 2, Double.NaN, 3, 4, 5));

    assertThat(mean.value()).isEqualTo(3);
    // The table of t gives 2.776 for four degrees of freedom.
    assertThat(mean.margin()).isCloseTo(2.776 * Math.sqrt(2.5 / 5), within(1e-3));
  }
}
