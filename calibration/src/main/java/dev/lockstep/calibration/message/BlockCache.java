package dev.lockstep.calibration.message;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import java.util.Arrays;

/**
 * Keeps the last two million samples of a waveform, which spans the distance between the
 * transmitters and the receiver at 20 MS/s. Each block has its own lock, so a thread waits only for
 * a block that it needs itself, and no longer than rendering it would take.
 */
final class BlockCache implements Waveform {
  private static final int BLOCK_SAMPLES = 2048;
  private static final int BLOCKS = 1024;

  private final Waveform source;
  private final Block[] blocks = new Block[BLOCKS];

  BlockCache(Waveform source) {
    this.source = source;
    Arrays.setAll(blocks, n -> new Block());
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    for (int done = 0; done < count; ) {
      long number = Math.floorDiv(start + done, BLOCK_SAMPLES);
      int from = Math.floorMod(start + done, BLOCK_SAMPLES);
      int run = Math.min(count - done, BLOCK_SAMPLES - from);
      blocks[Math.floorMod(number, BLOCKS)].copy(number, from, out, offset + done, run);
      done += run;
    }
  }

  private final class Block {
    private final IqBuffer samples = new IqBuffer(BLOCK_SAMPLES);
    private long held = Long.MIN_VALUE;

    synchronized void copy(long number, int from, IqBuffer out, int offset, int count) {

      if (held != number) {
        held = Long.MIN_VALUE;
        source.render(number * BLOCK_SAMPLES, samples, 0, BLOCK_SAMPLES);
        held = number;
      }
      samples.copyTo(from, out, offset, count);
    }
  }
}
