package dev.lockstep.calibration.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.calibration.experiment.MessageSettings.Recording;
import dev.lockstep.calibration.experiment.MessageSettings.Symbols;
import dev.lockstep.calibration.experiment.MessageSettings.Tone;
import dev.lockstep.dsp.Psk;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentTest {
  private static final Path ROOT = Path.of(System.getProperty("lockstep.root"));
  private static final String SIMULATED =
      """
      frequency: 915 MHz
      sample_rate: 2 MS/s
      clock: independent  # or shared
      slot: 1 ms
      offset: -400k
      message: {type: qpsk, symbol_rate: 250 kHz}
      algorithm: {type: one-bit, perturbation: three-point:pi/30,0.3}
      calibration: {mode: off}
      estimator: {type: power, guard: 10%}
      feedback: {loss: 10%, latency: 90 ms, address: "[::1]:7000", keys: keys}
      record: {limit: none}
      air:
        snr: none
        phases: [pi/7, 10 deg]
        dc_offset: 0
        faults: [{type: slip, radio: receiver, at: 1 s}, {type: jump, radio: 1, at: 2 s}]
      receiver: {radio: sim}
      transmitters:
        - &first {radio: sim, gain: 3}
        - {<<: *first, phase: 30 deg, delay: 1.25 us}
      """;
  private static final String BOARDS =
      """
      sample_rate: 8M
      receiver: {radio: "hackrf:be0c0000", lna_gain: 24, filter: 5 MHz}
      transmitters:
        - {radio: hackrf:be0c0001, gain: 20, amp: on}
        - {radio: soapy:driver=lime,serial=1, antenna: BAND1, gain_elements: {PAD: 30}}
      """;

  @Test
  void everyKeyHasADefault() {
    Experiment experiment = Experiment.of();
    assertThat(experiment.transmitters()).hasSize(4);
    assertThat(experiment.isSimulated()).isTrue();
    assertThat(experiment.algorithm().create().name()).isEqualTo("tracking");
    assertThat(experiment.message()).isEqualTo(new Symbols(Psk.QPSK, 250e3, 0.35));
    assertThat(experiment.samples()).isEqualTo(4_000_000);
    assertThat(experiment.slotSeconds()).isEmpty();
    assertThat(experiment.recordLimitBytes()).hasValue(64_000_000);
    assertThat(experiment.air().clockErrorPpm()).isZero();
  }

  @Test
  void independentClocksBringTroublesThatCanEachBeOverridden() {
    Experiment experiment = Experiment.parse(SIMULATED, List.of());
    assertThat(experiment.air().clockErrorPpm()).isEqualTo(20);
    assertThat(experiment.air().eightBit()).isTrue();
    assertThat(experiment.air().dcOffset()).isZero();
    assertThat(experiment.transmitters().get(1).delaySeconds()).isEqualTo(1.25e-6);
  }

  @Test
  void changingATypeLeavesTheOldTypesKeysBehind() {
    Experiment changed =
        Experiment.parse(SIMULATED, List.of("message.type=tone", "algorithm.type=tracking"));
    assertThat(changed.message()).isEqualTo(new Tone(0));
    assertThat(changed.algorithm()).isEqualTo(new AlgorithmSettings("tracking", "optimal"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", SIMULATED, BOARDS, "message: {path: 'a, b #{c}', rate: 48k}"})
  void theResolvedFileLoadsToTheSameValueFromAnotherFolder(String yaml, @TempDir Path folder)
      throws IOException {
    Experiment experiment = Experiment.parse(yaml, List.of());
    Path file = Files.writeString(folder.resolve("resolved.yaml"), experiment.toYaml());
    assertThat(Experiment.load(file, List.of())).isEqualTo(experiment);
  }

  @Test
  void aRecordingIsFoundBesideTheFileThatNamesIt(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), "message: {path: a.cs8}");
    assertThat(((Recording) Experiment.load(file, List.of()).message()).path())
        .isEqualTo(folder.resolve("a.cs8"));
  }

  @ParameterizedTest
  @CsvSource({"shared-clock, 8", "independent-clocks, 4", "hackrf-boards, 2"})
  void theExamplesLoad(String name, int transmitters) {
    Path file = ROOT.resolve("examples/" + name + ".yaml");
    assertThat(Experiment.load(file, List.of()).transmitters()).hasSize(transmitters);
  }

  @Test
  void theManualNamesEveryKey() throws IOException {
    String manual = Files.readString(ROOT.resolve("docs/experiments.md"));
    for (String yaml : List.of(SIMULATED, BOARDS, "message: {path: a}")) {
      Pattern.compile("(?<=^|[ {\\n])([a-z_]+):\\s")
          .matcher(Experiment.parse(yaml, List.of()).toYaml())
          .results()
          .forEach(key -> assertThat(manual).containsPattern("[`.]" + key.group(1) + "[`.]"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          sample_rte=2M                       | did you mean 'sample_rate'?
          sample_rate=-2 MS/s                 | out of range
          sample_rate=1M                      | use 2 to 20 MS/s
          duration=2 MHz                      | unit of a frequency
          frequency=1,250 MHz                 | ambiguous
          transmitters=0                      | give 1 to 256
          transmitters=257                    | give 1 to 256
          transmitters.0.radio=sim            | cannot mix
          transmitters.0.radio=hackrf:0C0000  | names a radio twice
          transmitters.0.gain=48              | transmitters.0.gain: hackrf:be0c0001: gain 48
          receiver.gain=3                     | can only be auto
          message.symbol_rate=5M              | out of range
          message=recording                   | message.path: a value is required
          algorithm=one-bot                   | did you mean 'one-bit'?
          algorithm.perturbation=uniform:0.1  | sets its own steps
          offset=4 MHz                        | out of range
          feedback.loss=10                    | give 0% to 100%
          feedback.address=a b                | not an address
          air.gains=[1]                       | 1 values for 2 transmitters
          version=3                           | newer Lockstep
          """)
  void refusesWithTheCause(String override, String cause) {
    assertThatThrownBy(() -> Experiment.parse(BOARDS, List.of(override)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Property(seed = "5", tries = 1500)
  void cutAndMutatedFilesGiveAResultOrOneLine(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = (random.nextBoolean() ? SIMULATED : BOARDS).getBytes(StandardCharsets.UTF_8);
    String syntax = "{}[]:,-&*!|>'\"%#?\\\n\t 09e.";
    for (int n = random.nextInt(4); n > 0; n--) {
      int value =
          random.nextInt(4) == 0
              ? random.nextInt()
              : syntax.charAt(random.nextInt(syntax.length()));
      bytes[random.nextInt(bytes.length)] = (byte) value;
    }
    int length = random.nextInt(3) == 0 ? random.nextInt(bytes.length) : bytes.length;
    Experiment experiment;
    try {
      String text = TypedText.decode(Arrays.copyOf(bytes, length), "experiment");
      experiment = Experiment.parse(text, List.of());
    } catch (BadInputException e) {
      assertThat(e.getMessage()).hasLineCount(1).startsWith("experiment");
      return;
    }
    assertThat(Experiment.parse(experiment.toYaml(), List.of())).isEqualTo(experiment);
  }
}
