package dev.lockstep.sdrdriver.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioAddress.HackRf;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioAddressTest {
  private static final HackRf BOARD = new HackRf("abc");

  private static RadioSettings.Builder usual() {
    return RadioSettings.builder(915e6, 8e6);
  }

  private static void assertRefused(
      RadioAddress address, RadioSettings.Builder settings, String remedy) {
    assertThatThrownBy(() -> address.check(settings.build()))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(address + ": ")
        .hasMessageContaining(remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "' SIM '|sim",
        "HackRF: BE0C0001|hackrf:be0c0001",
        "hackrf|hackrf",
        "soapy: driver = lime, serial=1D3A|soapy:driver=lime,serial=1D3A"
      })
  void anAddressIsReadAsPeopleTypeIt(String typed, String canonical) {
    assertThat(RadioAddress.parse(typed)).hasToString(canonical);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "usrp|is not a radio",
        "sim:3|is not a radio",
        "hackrf:xyz|hex digits",
        "soapy:serial=1|names no driver",
        "soapy:driver=|names no driver"
      })
  void aWrongAddressGetsItsReason(String typed, String reason) {
    assertThatThrownBy(() -> RadioAddress.parse(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Property(tries = 300, seed = "1")
  void anyTextIsRefusedOrGivesAnAddressThatReadsBack(
      @ForAll @IntRange(max = 3) int kind,
      @ForAll @StringLength(max = 8) @Chars({'a', 'F', '0', ' ', ',', '=', ':', '\n', 'µ'})
          String rest) {
    RadioAddress address;
    try {
      address =
          RadioAddress.parse(List.of("sim", "hackrf:", "soapy:", "soapy:driver=").get(kind) + rest);
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining(";");
      return;
    }
    assertThat(RadioAddress.parse(address.toString())).isEqualTo(address);
  }

  @Test
  void aHackRfTakesItsWholeRange() {
    assertThatCode(() -> BOARD.check(new RadioSettings(1e6, 2e6))).doesNotThrowAnyException();
    assertThatCode(
            () ->
                BOARD.check(
                    RadioSettings.builder(6e9, 20e6)
                        .txGainDb(47)
                        .lnaGainDb(40)
                        .vgaGainDb(62)
                        .filterHz(1.75e6)
                        .build()))
        .doesNotThrowAnyException();
  }

  @Test
  void whatARadioWouldRoundOrIgnoreIsRefused() {
    assertRefused(BOARD, usual().frequencyHz(7e9), "1 to 6000 MHz");
    assertRefused(BOARD, usual().frequencyHz(Double.NaN), "NaN");
    assertRefused(BOARD, usual().sampleRateHz(1e6), "2 to 20 MS/s");
    assertRefused(BOARD, usual().txGainDb(-1), "0 to 47 dB");
    assertRefused(BOARD, usual().lnaGainDb(20), "use 16 or 24 dB");
    assertRefused(BOARD, usual().vgaGainDb(15), "use 14 or 16 dB");
    assertRefused(BOARD, usual().filterHz(4e6), "3.5, 5, 5.5");
    assertRefused(BOARD, usual().antenna("RX2"), "SoapySDR");
    assertRefused(BOARD, usual().queueSeconds(0.001), "5 to 1000 ms");
    assertRefused(
        RadioAddress.parse("soapy:driver=lime"),
        usual().trigger(true),
        "no clock output or trigger");
  }

  @Test
  void onlyARealRadioNeedsPermission() {
    assertThatThrownBy(() -> Permission.RECEIVE_ONLY.requireTransmit(BOARD))
        .hasMessageContaining("--transmit");
    assertThatCode(() -> Permission.RECEIVE_ONLY.requireTransmit(RadioAddress.parse("sim")))
        .doesNotThrowAnyException();
  }

  @Test
  void aSerialMustFitExactlyOneBoard() {
    List<String> serials = List.of("00a12345678", "00b12345678", "000cafe0abc");
    assertThat(HackRfContext.choose(BOARD, serials)).isEqualTo(2);
    assertThatThrownBy(() -> HackRfContext.choose(new HackRf("5678"), serials))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("hackrf:a12345678, hackrf:b12345678");
    assertThatThrownBy(() -> HackRfContext.choose(new HackRf("f"), serials))
        .hasMessageContainingAll("not plugged in", "hackrf:cafe0abc");
    assertThatThrownBy(() -> HackRfContext.choose(BOARD, List.of("")))
        .hasMessageContaining("permission");
    assertThatThrownBy(() -> HackRfContext.choose(BOARD, List.of()))
        .hasMessageContaining("no HackRF");
  }

  @Test
  void everyOverallGainSplitsIntoStagesThatAHackRfHas() {
    for (int db = -10; db <= 120; db++) {
      for (String model : List.of("HackRF One", "HackRF Pro")) {
        HackRfGain gain = HackRfGain.split(db, Quirks.of(model));
        RadioSettings settings = usual().lnaGainDb(gain.lnaDb()).vgaGainDb(gain.vgaDb()).build();
        BOARD.check(settings);
        new SettingsValidator(BOARD, settings).checkModel(model);
        int most = model.endsWith("Pro") ? 94 : 102;
        assertThat(gain.totalDb()).isEqualTo(Math.max(0, Math.min(most, db - db % 2)));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1.75", "3, 2.5", "4, 3.5", "8, 6", "10, 8", "20, 15"})
  void theAutomaticFilterPassesThreeQuartersOfTheBand(double rate, double widthMhz) {
    assertThat(
            new SettingsValidator(BOARD, usual().sampleRateHz(rate * 1e6).build()).hackRfFilterHz())
        .isEqualTo(widthMhz * 1e6);
  }
}
