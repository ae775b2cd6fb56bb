package dev.lockstep.flowgraph.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.flowgraph.BadInputException;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FREQUENCY | 915M         | 915e6
          FREQUENCY | 915 MHz      | 915e6
          FREQUENCY | 915mhz       | 915e6
          FREQUENCY | 9.15e8       | 915e6
          FREQUENCY | 915_000_000  | 915e6
          FREQUENCY | 915 000 000  | 915e6
          FREQUENCY | 915,000,000  | 915e6
          FREQUENCY | 2,4 GHz      | 2.4e9
          FREQUENCY | −1 MHz       | -1e6
          RATE      | 2 MS/s       | 2e6
          RATE      | 250 kBd      | 250e3
          TIME      | 1.25 µs      | 1.25e-6
          TIME      | 1.25μs       | 1.25e-6
          TIME      | 10 min       | 600
          ANGLE     | 90°          | 1.5707963267948966
          ANGLE     | pi/30        | 0.10471975511965977
          ANGLE     | -2*π/3       | -2.0943951023931953
          DECIBELS  | -3 dB        | -3
          PPM       | 500 ppb      | 0.5
          SHARE     | 10 %         | 0.1
          COUNT     | 010          | 10
          SIZE      | 64 MiB       | 67108864
          """)
  void readsWhatPeopleType(Quantity quantity, String text, double expected) {
    assertThat(quantity.parse(text)).isCloseTo(expected, within(Math.ulp(expected)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FREQUENCY | 1,250 MHz | write 1250 MHz or 1.250 MHz
          FREQUENCY | 915 ms    | unit of a time
          FREQUENCY | 915 mHz   | milli
          FREQUENCY | 915m      | milli
          FREQUENCY | 1e999     | too large
          FREQUENCY | NaN       | not a frequency
          FREQUENCY | 10⁶       | does not fit
          FREQUENCY | 9 15      | not a frequency
          TIME      | 2 MHz     | unit of a frequency
          ANGLE     | 30        | 30 deg or 30 rad
          ANGLE     | pi/0      | divides by zero
          DECIBELS  | 20 dBm    | does not fit
          """)
  void refusesWithTheReason(Quantity quantity, String text, String reason) {
    assertThatThrownBy(() -> quantity.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void wholeNumbersAreExactOverAllOfLong() {
    assertThat(Quantity.COUNT.parseWhole("9223372036854775807")).isEqualTo(Long.MAX_VALUE);
    assertThatThrownBy(() -> Quantity.COUNT.parseWhole("1e19")).hasMessageContaining("too large");
    assertThatThrownBy(() -> Quantity.COUNT.parseWhole("2.5")).hasMessageContaining("not a whole");
  }

  @Test
  void writesHandyUnits() {
    assertThat(Quantity.FREQUENCY.format(915e6)).isEqualTo("915 MHz");
    assertThat(Quantity.TIME.format(1.25e-6)).isEqualTo("1.25 us");
    assertThat(Quantity.ANGLE.format(Quantity.ANGLE.parse("30°"))).isEqualTo("30 deg");
  }

  @Property(seed = "1", tries = 500)
  void writtenValuesReadBackExactly(@ForAll Quantity quantity, @ForAll long bits) {
    double value = bits % 2 == 0 ? Double.longBitsToDouble(bits) : bits / 1e7;
    Assume.that(Double.isFinite(value) && value != 0);
    assertThat(quantity.parse(quantity.format(value))).isEqualTo(value);
  }

  @Property(seed = "2", tries = 1000)
  void anyTextGivesAFiniteValueOrOneLine(
      @ForAll Quantity quantity,
      @ForAll
          @StringLength(max = 8)
          @Chars({'0', '1', '9', '.', ',', '_', ' ', 'e', '-', 'M', 'p', 'i', '/', '\n'})
          String text) {
    try {
      assertThat(quantity.parse(text)).isFinite();
    } catch (BadInputException e) {
      assertThat(e.getMessage()).hasLineCount(1);
    }
  }
}
