package dev.lockstep.calibration.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The contract between the halves. */
class HalvesTest {
  @Test
  void oneBitAnswersOneOnlyToANewBest() {
    ReceiverHalf receiver = FeedbackAlgorithms.named("one-bit").receiver(new LoopSetup(4, 1, 0));
    long[] slot = {0};
    assertThat(
            DoubleStream.of(2, 1, 2, 3, Double.NaN, 2.5, 3.1)
                .mapToLong(y -> receiver.answer(slot[0]++, Measurement.of(0, y, 0))))
        .containsExactly(1L, 0L, 0L, 1L, 0L, 0L, 1L);
  }

  @Test
  void oneBitKeepsAStepOnlyIfItHelped() {
    LoopSetup setup = new LoopSetup(4, 1, 0);
    TransmitterHalf half =
        FeedbackAlgorithms.named("one-bit", "uniform:0.5").transmitters(setup, 2, 1);
    assertThat(half.phases(0)).containsExactly(0);
    float kept = 0;
    for (int slot = 1; slot < 30; slot++) {
      float tried = kept + 0.5f * setup.random(2, slot);
      assertThat(half.phases(slot)).containsExactly(tried);
      half.feedback(slot, slot % 3 == 0 ? 1 : 0);
      kept = slot % 3 == 0 ? tried : kept;
      assertThat(half.keptPhases()).containsExactly(kept);
    }
  }

  @Property(seed = "1", tries = 20)
  void aTransmitterActsAloneAsInAGroupWhateverItHears(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int n,
      @ForAll @IntRange(max = 9) int delay) {
    for (String name : FeedbackAlgorithms.names()) {
      Random random = new Random(seed);
      LoopSetup setup = new LoopSetup(n, seed, delay);
      int index = random.nextInt(n);
      TransmitterHalf group = FeedbackAlgorithms.named(name).transmitters(setup, 0, n);
      TransmitterHalf alone = FeedbackAlgorithms.named(name).transmitters(setup, index, 1);
      long start = random.nextBoolean() ? 0 : 5_000_000_000L;
      for (long slot = start; slot < start + 300; slot++) {
        if (random.nextInt(10) > 0) {
          assertThat(alone.phases(slot)[0]).isFinite().isEqualTo(group.phases(slot)[index]);
        }
        long payload = random.nextBoolean() ? random.nextLong() : 1;
        if (slot >= delay && random.nextInt(10) > 0) {
          group.feedback(slot - delay, payload);
          alone.feedback(slot - delay, payload);
        }
      }
      assertThat(alone.keptPhases()[0]).isEqualTo(group.keptPhases()[index]);
    }
  }

  @Property(seed = "1", tries = 10)
  void oneBitAlgorithmsSendOneBitFromTheMagnitudeAloneInAnyUnit(@ForAll long seed) {
    for (String name : new String[] {"one-bit", "tracking", "sweep"}) {
      Random random = new Random(seed);
      LoopSetup setup = new LoopSetup(6, seed, 2);
      ReceiverHalf first = FeedbackAlgorithms.named(name).receiver(setup);
      ReceiverHalf second = FeedbackAlgorithms.named(name).receiver(setup);
      for (int slot = 0; slot < 300; slot++) {
        double y = 3 + random.nextDouble();
        assertThat(first.answer(slot, new Measurement(y, 0, y, 0.01)))
            .isBetween(0L, 1L)
            .isEqualTo(second.answer(slot, new Measurement(0, 0, y / 1024, 0.01 / 1024 / 1024)));
      }
    }
  }

  @Test
  void anUnknownNameIsRefusedWithTheChoices() {
    assertThatThrownBy(() -> FeedbackAlgorithms.named("onebit"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("one-bit");
  }

  @Test
  void onlyOneBitTakesAFixedStep() {
    assertThat(FeedbackAlgorithms.named(" Tracking", "optimal").name()).isEqualTo("tracking");
    assertThatThrownBy(() -> FeedbackAlgorithms.named("sweep", "uniform:0.1"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("sets its own steps");
  }
}
