package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClosedLoopTest {
  private static final String OPPOSED = "air.phases=[0 deg, 100 deg, 170 deg, 280 deg]";

  @TempDir Path folder;
  private final Trace trace = new Trace();

  @ParameterizedTest
  @ValueSource(strings = {"one-bit", "tracking", "sweep", "training"})
  void everyAlgorithmFormsABeamAndTheReceiverKnowsHowGoodItIs(String algorithm) {
    LoopResult result = trace.run("algorithm=" + algorithm, "duration=0.5 s", OPPOSED);

    assertThat(result.gain()).isGreaterThan(0.97);
    assertThat(result.estimatedGain()).isCloseTo(result.gain(), within(0.01));
    assertThat(result.decibelsOverOne()).isCloseTo(20 * Math.log10(4), within(0.3));
    assertThat(result.slotsTo90()).isPresent();
    assertThat(trace.warnings).isEmpty();
  }

  @Test
  void withTheLinkCutThePhasorsStayWhereTheChannelPutThem() {
    LoopResult result =
        trace.run(
            "transmitters=2",
            "air.phases=[0 deg, 120 deg]",
            "feedback.loss=100%",
            "duration=0.5 s",
            "algorithm={type: one-bit, perturbation: \"uniform:pi/30\"}");

    assertThat(result.gain()).isCloseTo(Math.cos(Math.toRadians(60)), within(0.02));
    assertThat(result.slotsTo90()).isEmpty();
    assertThat(trace.warnings)
        .singleElement()
        .asString()
        .startsWith("all 2 transmitters hear no feedback");
  }

  @Test
  void theSameSeedGivesTheSameSlotsAndAnotherSeedOthers() {
    Trace same = new Trace();
    Trace other = new Trace();

    trace.run("duration=0.2 s", "feedback.loss=10%");
    same.run("duration=0.2 s", "feedback.loss=10%");
    other.run("duration=0.2 s", "feedback.loss=10%", "seed=2");

    assertThat(same.readings).hasSize(200).isEqualTo(trace.readings).isNotEqualTo(other.readings);
    assertThat(same.gains).isEqualTo(trace.gains);
  }

  @Test
  void eightInABeamClearTheErrorsOfOne() {
    LoopResult result =
        ClosedLoop.simulate(Experiment.of("transmitters=8", "air.snr=-4 dB", "duration=1.7 s"));

    double bitEnergyOverNoise = Math.pow(10, -0.4) * 8 / 2;
    assertThat(result.single().bitErrorRate())
        .isCloseTo(0.5 * Erf.erfc(Math.sqrt(bitEnergyOverNoise)), withinPercentage(20));
    assertThat(result.after().bits()).isGreaterThan(50_000);
    assertThat(result.after().bitErrorRate()).isLessThan(1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"matched", "power"})
  void inVersion1AMessageThatIsSilentHalfTheTimeIsSteeredInItsBursts(String estimator) {
    Path file = folder.resolve("bursts.sigmf-meta");
    IqBuffer burst = new IqBuffer(2880);
    Waveforms.shaped(Psk.QPSK.symbols(1), 10, 0.35).render(0, burst, 0, 1440);
    try (RecordingWriter out = RecordingWriter.create(file, WriteOptions.of(Metadata.of(48e3)))) {
      out.write(burst, 0, burst.length());
      out.finish();
    }

    LoopResult result =
        trace.run(
            "version=1",
            "message.type=recording",
            "message.path=" + file,
            "estimator.type=" + estimator,
            "duration=0.9 s",
            OPPOSED);

    assertThat(result.gain()).isGreaterThan(0.95);
    assertThat(trace.readings.stream().filter(slot -> slot.answer() != null).count())
        .isBetween(400L, 500L);
  }

  @Test
  void replayingTheReceivedSamplesGivesEveryDecisionAgain() {
    Plan plan = Trace.plan("clock=independent", "duration=0.8 s");
    Path file = folder.resolve("received.sigmf-meta");
    Trace live;
    try (RecordingWriter out = RecordingWriter.create(file, WriteOptions.of(Metadata.of(2e6)))) {
      live =
          new Trace() {
            @Override
            public void samples(IqBuffer samples, int offset, int count) {
              out.write(samples, offset, count);
            }
          };
      live.run(plan);
      out.finish();
    }

    try (RecordingReader in = RecordingReader.open(file);
        ClosedLoop replay = ClosedLoop.replay(plan, in)) {
      replay.run(trace);
    }

    assertThat(trace.readings).isEqualTo(live.readings).anyMatch(slot -> slot.answer() != null);
  }

  @Test
  void aStoppedRunIsJudgedByTheLastTenthOfWhatItDid() {
    Plan plan = Trace.plan("duration=1 h", OPPOSED);
    try (ClosedLoop loop = ClosedLoop.open(plan, Radios.Permission.RECEIVE_ONLY)) {
      LoopResult result =
          loop.run(
              new LoopObserver() {
                @Override
                public void slot(SlotReading reading, double trueGain) {
                  if (reading.slot() == 699) {
                    loop.stop();
                  }
                }
              });

      assertThat(result.complete()).isFalse();
      assertThat(result.slots()).isEqualTo(700);
      assertThat(result.gain()).isGreaterThan(0.97);
      assertThat(result.after().evm()).isLessThan(result.single().evm() / 3);
    }
  }

  @Test
  void checkpointsFindTheLastTenthOfAnyLength() {
    Checkpoints<Long> checkpoints = new Checkpoints<>();
    for (long slot = 20; slot < 100_000; slot++) {
      checkpoints.add(slot, slot);
      long tenth = Math.max(20, (slot + 1) * 9 / 10);
      assertThat(checkpoints.beforeLastTenth()).isBetween(tenth - slot / 256, tenth);
    }
  }
}
