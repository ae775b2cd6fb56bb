package com.example.clipper;

import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.Convert;
import dev.lockstep.flowgraph.blocks.FrequencyShift;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.WaveformSource;
import java.util.Locale;

/** Shifts a 3 kHz tone to 1 kHz, clips it and prints the last period. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    ArraySink<float[]> sink = new ArraySink<>(StreamType.REAL);
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(WaveformSource.tone(StreamType.COMPLEX, 9e3, 3e3, 1, 0))
          .through(new Head<>(StreamType.COMPLEX, 9000))
          .through(new FrequencyShift(-2e3))
          .through(Convert.realPart())
          .through(new Clipper(0.8))
          .to(sink);
      graph.run();
    }
    float[] clipped = sink.items();
    for (int n = clipped.length - 9; n < clipped.length; n++) {
      System.out.printf(Locale.ROOT, "%.3f%n", clipped[n]);
    }
  }
}
