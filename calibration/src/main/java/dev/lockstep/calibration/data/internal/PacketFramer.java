package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.BODY_SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketCode.PREAMBLE_SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;
import static dev.lockstep.calibration.data.internal.PacketSymbols.LEAD_IN;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;

/**
 * Puts a preamble before each packet's symbols, and shapes them. Ports: {@code in}, {@code out}.
 */
final class PacketFramer implements Processor<byte[], IqBuffer> {
  private final Input<byte[]> in = new Input<>("in", StreamType.BYTE).anyRate();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final Resampler shaper;
  private final float level;
  private final byte[] packet = PacketCode.newSymbols();
  private final IqBuffer points = new IqBuffer(SYMBOLS);
  private int gathered;
  private int sent;
  private int size = LEAD_IN;
  private boolean trailing;

  PacketFramer(DataFormat format) {
    shaper = Resampler.shaping(format.samplesPerSymbol(), format.rolloff());
    level = (float) (format.rms() * Math.sqrt(0.5));
    out.sampleRate(format.sampleRateHz());
  }

  @Override
  public Input<byte[]> in() {
    return in;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public Status work() {
    int made = 0;
    for (int taken = 1; made == 0 && taken > 0; ) {
      if (sent == size) {
        refill();
      }
      taken = sent == size ? 0 : shaper.write(points, sent, size - sent);
      sent += taken;
      if (trailing && sent == size) {
        shaper.end();
      }
      made = shaper.read(out.buffer(), out.offset(), out.space());
    }
    out.produce(made);
    return Status.OK;
  }

  private void refill() {
    int count = Math.min(in.available(), BODY_SYMBOLS - gathered);
    if (count > 0) {
      System.arraycopy(in.buffer(), in.offset(), packet, PREAMBLE_SYMBOLS + gathered, count);
      in.consume(count);
      gathered += count;
    }
    if (gathered == BODY_SYMBOLS) {
      PacketSymbols.map(packet, 0, level, points, 0, SYMBOLS);
      gathered = 0;
      sent = 0;
      size = SYMBOLS;
    } else if (in.ended() && !trailing) {
      trailing = true;
      points.clear(0, LEAD_IN);
      sent = 0;
      size = LEAD_IN;
    }
  }
}
