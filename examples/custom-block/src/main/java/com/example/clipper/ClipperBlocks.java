package com.example.clipper;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.List;

/** Offers the clipper to graph files. META-INF/services names this class. */
public final class ClipperBlocks implements BlockProvider {
  @Override
  public List<BlockType> blockTypes() {
    Parameter<Double> limit =
        Parameter.positive("limit", Quantity.NUMBER, "The largest magnitude.").or("1");
    return List.of(
        BlockType.named("clipper", "Limits a real stream.")
            .input("in", StreamType.REAL)
            .output("out", StreamType.REAL)
            .parameters(limit)
            .factory(arguments -> new Clipper(arguments.get(limit))));
  }
}
