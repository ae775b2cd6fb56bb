package dev.lockstep.sdrdriver.radio;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.SimulatedAir;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RadioBlocksTest {
  private static final RadioSettings TUNING = new RadioSettings(915e6, 1e6);
  private static final int STEP = 500;
  private static final int HEARD = 10_000;

  private final List<String> warnings = new ArrayList<>();

  /** Sends a ramp over a perfect air, which moves on by {@code fifthStep} in its fifth step. */
  private float[] sendRamp(int fifthStep) {
    AirSettings perfect =
        AirSettings.builder()
            .snrDb(Double.POSITIVE_INFINITY)
            .phasesRad(List.of(0.0))
            .delaysSeconds(List.of(0.0))
            .build();
    SimulatedAir air = new SimulatedAir(perfect, 1, TUNING, STEP, 1);
    IqBuffer ramp = new IqBuffer(100_000);
    for (int n = 0; n < ramp.length(); n++) {
      ramp.i()[n] = n * 1e-5f;
    }
    ArraySink<IqBuffer> heard = new ArraySink<>(COMPLEX);
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(new ArraySource<>(COMPLEX, ramp, 1e6))
          .to(
              new RadioSink(() -> air.transmitter(0), rate -> new RadioSettings(915e6, rate))
                  .warnings(warnings::add));
      graph
          .from(new RadioSource(air::receiver, TUNING))
          .through(new Head<>(COMPLEX, HEARD))
          .to(heard);
      for (int step = 0; step <= HEARD / STEP; step++) {
        graph.step();
        air.advance(step == 4 ? fifthStep : STEP);
      }
    }
    assertThat(air.truth().channels().get(0).onAir()).isFalse();
    return heard.items().i();
  }

  @Test
  void aStreamCrossesTheAirUnchanged() {
    float[] heard = sendRamp(STEP);
    for (int n = 0; n < HEARD; n++) {
      assertThat(heard[n]).isCloseTo(n * 1e-5f, within(1e-6f));
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLateStreamGoesOnAfterAGapAndLosesNothing() {
    float[] heard = sendRamp(3000);
    int sentBeforeGap = 5 * STEP + 8;
    int resumed = 4 * STEP + 3000 + STEP + 8;
    assertThat(heard[resumed - 1]).isCloseTo(0, within(1e-6f));
    assertThat(heard[resumed]).isCloseTo(sentBeforeGap * 1e-5f, within(1e-6f));
    assertThat(warnings).singleElement().asString().contains("late");
  }
}
