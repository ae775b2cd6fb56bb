package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.sync.internal.FlatPilotReader;
import dev.lockstep.calibration.sync.internal.MessageBand;
import dev.lockstep.calibration.sync.internal.PilotReader;
import dev.lockstep.calibration.sync.internal.PilotReading;
import dev.lockstep.calibration.sync.internal.WidebandPilotReader;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * Measures each transmitter's level, phase and delay in each frame's pilots, and how its phase runs
 * across the band if the layout has weights for that. Ports: {@code in} (the deframer's pilots),
 * {@code out}.
 *
 * <p>{@code graph.from(deframer.pilots()).through(new PilotMeter(layout))}
 */
public final class PilotMeter implements Processor<IqBuffer, PilotReport[]> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Output<PilotReport[]> out = new Output<>("out", PilotReport.STREAM);
  private final PilotReader reader;
  private final int burst;

  /** Makes a meter for that layout. */
  public PilotMeter(FrameLayout layout) {
    burst = layout.pilots().samples();
    reader =
        layout.version() == 1
            ? new FlatPilotReader(layout.pilots())
            : new WidebandPilotReader(
                layout.pilots(), new MessageBand(layout.messageBand()), layout.precoderTaps() > 0);
    in.require(burst);
    out.sampleRate(1 / layout.frameSeconds());
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<PilotReport[]> out() {
    return out;
  }

  @Override
  public Status work() {
    for (; in.available() >= burst && out.space() > 0; in.consume(burst)) {
      long frame = out.position();
      boolean finite = Double.isFinite(Samples.energy(in.buffer(), in.offset(), burst));
      List<PilotReading> readings =
          finite ? reader.read(frame, in.buffer(), in.offset()) : List.of();
      Items.put(out, new PilotReport(frame, readings, reader.noisePower(), reader.otherPower()));
    }
    return Status.OK;
  }
}
