package dev.lockstep.calibration.internal.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.sdrdriver.radio.Radios;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckupTest {
  private static final String SMALL = "sample_rate=1 MS/s;transmitters=3;";

  @Test
  void eachOscillatorsNoiseIsSeparatedDespiteDriftGapsAndSlips() {
    Experiment experiment = Experiment.of("transmitters=3", "clock=independent");
    Plan plan = Plan.forCalibration(experiment, Message.of(experiment));
    double step = plan.layout().frameSeconds();
    double[] whiteFm = {1e-20, 4e-20, 1e-20, 2e-20};
    double[] walkFm = {2e-17, 2e-17, 1e-16, 4e-17};
    double[] time = new double[4];
    double[] rate = {1e-5, -2e-5, 0, 3e-6};
    double toRad = 2 * Math.PI * experiment.frequencyHz();
    Random random = new Random(1);
    Examination data = new Examination(plan, LoopObserver.NONE);
    for (long frame = 0; frame < 20_000; frame++) {
      for (int n = 0; n < 4; n++) {
        double turn = Math.sqrt(walkFm[n] * step) * random.nextGaussian() + n * 1e-8 * step;
        double variance = whiteFm[n] * step + walkFm[n] * Math.pow(step, 3) / 12;
        time[n] += (rate[n] + turn / 2) * step + Math.sqrt(variance) * random.nextGaussian();
        rate[n] += turn;
      }
      data.levels.put(frame, new double[] {1, 1, 1});
      for (int n = 0; n < 3; n++) {
        long track = n == 1 ? frame / 3000 : 0;
        double rad = toRad * (time[n] - time[3]) + 1000 * track;
        double ownSeconds = frame * step + time[n] - time[3] - 0.005 * track;
        double speed = toRad * (rate[n] - rate[3]) / (1 + rate[n] - rate[3]);
        if (random.nextDouble() > 0.02) {
          data.clock(new ClockReading(n, frame, track, ownSeconds, 0, rad, 1e-6, rad, speed, 0));
        }
      }
    }

    List<Oscillator> found = CorneredHat.separate(data);

    for (int n = 0; n < 4; n++) {
      for (double tau : new double[] {0.02, 0.06, 0.2}) {
        double expected = Math.sqrt(whiteFm[n] / tau + walkFm[n] * tau / 3);
        assertThat(found.get(n).at(tau)).isCloseTo(expected, withinPercentage(10));
      }
      assertThat(found.get(n).whiteFm()).isCloseTo(whiteFm[n], withinPercentage(25));
      assertThat(found.get(n).randomWalkFm()).isCloseTo(walkFm[n], withinPercentage(25));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "clock=independent;algorithm=direct;frequency=2.45 GHz;feedback.delay=10 ms | 10 MHz",
        "algorithm=direct;air.multipath={profile: tdl-a, delay_spread: 2 us};duration=0.6 s | echoes"
      })
  void theExpectedGainIsWhatARunReaches(String keys, String remedy) {
    Experiment experiment = Experiment.of((SMALL + keys).split(";", -1));
    Forecast forecast = examine(experiment).forecast();

    assertThat(forecast.gain()).as("%s", forecast).isCloseTo(trueGain(experiment), within(0.03));
    assertThat(forecast.remedies().get(0).action()).contains(remedy);
  }

  @Test
  void version1IsForecastToo() {
    Experiment experiment = Experiment.of((SMALL + "version=1;duration=0.6 s").split(";", -1));

    assertThat(examine(experiment).forecast().gain())
        .isCloseTo(ClosedLoop.simulate(experiment).gain(), within(0.02));
  }

  @Test
  void transmittersHeldOutOfPhaseGiveTheSumOfTheirPhasors() {
    Forecast forecast =
        examine(
                Experiment.parse(
                    "transmitters: [{radio: sim}, {radio: sim, phase: 90 deg}]",
                    List.of("algorithm=direct", "duration=0.3 s")))
            .forecast();

    assertThat(forecast.gain()).isCloseTo(Math.sqrt(0.5), within(0.01));
    assertThat(forecast.remedies().get(0).action()).contains("same phase");
  }

  @Test
  void crystalsThatARunWouldNotFollowGiveNoGain() {
    String keys = SMALL + "clock=independent;calibration=off;duration=0.6 s";
    Forecast forecast = examine(Experiment.of(keys.split(";", -1))).forecast();

    assertThat(forecast.gain()).isNaN();
    assertThat(forecast.remedies().get(0).action()).isEqualTo("set calibration to on");
  }

  /** Returns the RMS gain of all the steered slots, which scatters less than a run's last tenth. */
  private static double trueGain(Experiment experiment) {
    DoubleSummaryStatistics powers = new DoubleSummaryStatistics();
    try (Message message = Message.of(experiment);
        ClosedLoop loop =
            ClosedLoop.open(Plan.of(experiment, message), Radios.Permission.RECEIVE_ONLY)) {
      loop.run(
          new LoopObserver() {
            @Override
            public void slot(SlotReading reading, double gain) {
              if (reading.stage() == Stage.STEERING && Double.isFinite(gain)) {
                powers.accept(gain * gain);
              }
            }
          });
    }
    return Math.sqrt(powers.getAverage());
  }

  private static Checkup examine(Experiment experiment) {
    try (Message message = Message.of(experiment);
        ClosedLoop loop =
            ClosedLoop.open(
                Plan.forCalibration(experiment, message), Radios.Permission.RECEIVE_ONLY)) {
      Examination data = new Examination(loop.plan(), LoopObserver.NONE);
      loop.measureFor(Examination.MAX_SECONDS).run(data);
      return Checkup.of(data, experiment);
    }
  }
}
