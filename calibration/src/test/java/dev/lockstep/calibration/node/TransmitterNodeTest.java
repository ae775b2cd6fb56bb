package dev.lockstep.calibration.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransmitterNodeTest {
  private final Plan plan =
      PlanTest.plan("transmitters=1", "calibration.mode=on", "feedback.timeout=100 ms");
  private final Ends ends = new Ends();
  private final TransmitterNode node = new TransmitterNode(plan, 0, ends, ends);

  @AfterEach
  void closeNode() {
    node.close();
  }

  /** Plays a time, and returns the energy sent in it. */
  private double play(double seconds) {
    ends.energy = 0;
    ends.limit += Math.round(seconds * 2e6);
    node.step();
    return ends.energy;
  }

  private void tell(long session, long slot, Sighting sighting) {
    ends.inbox.add(new Feedback(session, slot, true, null, null, List.of(sighting)));
    play(0.01);
  }

  @Test
  void isSilentUntilItHearsFeedbackAndAgainWhenThatStops() {
    assertThat(play(0.05)).isZero();

    tell(7, 0, new Sighting.Missing());
    assertThat(play(0.08)).isPositive();
    play(0.015);
    assertThat(play(0.05)).isZero();

    tell(7, 1, new Sighting.Missing());
    assertThat(play(0.01)).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"version=1", "version=2"})
  void withNoCalibrationAndNoReceiverItStaysSilent(String version) {
    Experiment experiment = Experiment.of(version, "calibration=off");
    Ends own = new Ends();
    own.limit = 400_000;
    try (TransmitterNode alone =
        new TransmitterNode(Plan.acrossHosts(experiment, Message.of(experiment)), 0, own, own)) {
      alone.step();
      assertThat(alone.samples()).isEqualTo(own.limit);
      assertThat(own.energy).isZero();
    }
  }

  @Test
  void repeatedFeedbackDoesNotKeepItOnTheAir() {
    for (int n = 0; n < 12; n++) {
      tell(7, 5, new Sighting.Missing());
    }

    assertThat(node.state()).isEqualTo(State.SILENT);
  }

  @Test
  void followsAFixAndStartsAfreshForANewReceiver() {
    tell(7, 0, new Sighting.Missing());
    tell(7, 1, new Sighting.Found(2, 50_000, 1000, 1));
    assertThat(node.state()).isEqualTo(State.PILOTS);

    tell(8, 0, new Sighting.Faint());
    assertThat(node.state()).isEqualTo(State.BEACON);
  }

  @Test
  void ignoresAFixForABeaconThatItNeverSent() {
    tell(7, 0, new Sighting.Missing());
    tell(7, 1, new Sighting.Found(1500, 50_000, 1000, 1));

    assertThat(node.state()).isEqualTo(State.BEACON);
  }

  private static final class Ends implements TransmitStream, TransmitterLink {
    final Queue<Feedback> inbox = new ArrayDeque<>();
    long limit;
    double energy;

    @Override
    public long limit() {
      return limit;
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      energy += Samples.energy(samples, offset, count);
      return count;
    }

    @Override
    public Feedback poll() {
      return inbox.poll();
    }

    @Override
    public long shortfalls() {
      return 0;
    }

    @Override
    public void report(TransmitterStatus status) {}

    @Override
    public void flush() {}

    @Override
    public void start() {}

    @Override
    public void close() {}
  }
}
