package com.example.clipper;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;

/** Limits a real stream: y[n] = min(max(x[n], −limit), limit). */
public final class Clipper extends SyncBlock<float[], float[]> {
  private final float limit;

  public Clipper(double limit) {
    super(StreamType.REAL, StreamType.REAL);
    this.limit = (float) limit;
  }

  @Override
  protected void process(float[] x, int from, float[] y, int to, int count) {
    for (int n = 0; n < count; n++) {
      y[to + n] = Math.min(Math.max(x[from + n], -limit), limit);
    }
  }
}
