package dev.lockstep.flowgraph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.flowgraph.TestBlocks.Echo;
import dev.lockstep.flowgraph.TestBlocks.Regroup;
import dev.lockstep.flowgraph.blocks.ArraySource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockTesterTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4096})
  void aBlockSeesItsHistory(int chunk) {
    Echo echo = new Echo(2);
    BlockTester test =
        new BlockTester(echo).chunkSize(chunk).feed(echo.in(), new float[] {1, 2, 3, 4, 5});
    assertThat(test.run().output(echo.out())).containsExactly(1, 2, 4, 6, 8);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4096})
  void aRateChangeMovesTagsAndFlushesItsTail(int chunk) {
    Regroup block = new Regroup(1, 3);
    BlockTester test =
        new BlockTester(block)
            .chunkSize(chunk)
            .sampleRate(300)
            .feed(block.in(), TestBlocks.ramp(8), new Tag(4, "burst", true))
            .run();
    assertThat(test.output(block.out())).containsExactly(3, 12, 13);
    assertThat(test.tags(block.out())).containsExactly(new Tag(2, "burst", true));
    assertThat(test.outputRate(block.out())).isEqualTo(100);
  }

  @Test
  void anEndlessSourceStopsAtTheLimit() {
    ArraySource<float[]> source = TestBlocks.source(1, 2).repeat();
    assertThat(new BlockTester(source).limit(3).run().output(source.out()))
        .containsExactly(1, 2, 1);
  }
}
