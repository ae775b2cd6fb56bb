package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.recording.Datatype;
import java.util.function.LongConsumer;

/**
 * Changes how samples are stored, and nothing else but a gain. Whatever the output type can hold
 * arrives exactly: equal types are copied, and wide ones pass through doubles.
 */
final class Transcoder {
  private final FrameReader reader;
  private final FrameWriter writer;
  private final Codec from;
  private final Codec to;
  private final double gain;
  private final int chunkFrames;
  private final byte[] bytes;
  private final IqBuffer samples;
  private final double[] picked;
  private PowerSum powerSum = PowerSum.NONE;

  Transcoder(FrameReader reader, FrameWriter writer, double gain) {
    this.reader = reader;
    this.writer = writer;
    this.gain = gain;
    from = reader.codec();
    to = writer.codec();
    chunkFrames = Math.min(from.chunkFrames(), to.chunkFrames());
    bytes = new byte[chunkFrames * from.frameBytes()];
    samples = new IqBuffer(chunkFrames);
    picked = new double[chunkFrames * to.channels() * 2];
  }

  /** Moves up to {@code count} frames. The power sum's energy is NaN if they were only copied. */
  PowerSum run(long count, LongConsumer progress) {
    long done = 0;
    for (int frames;
        (frames = reader.readBytes(bytes, (int) Math.min(chunkFrames, count - done))) > 0; ) {
      powerSum = powerSum.plus(move(frames));
      done += frames;
      progress.accept(done);
    }
    return powerSum;
  }

  private PowerSum move(int frames) {
    Datatype in = from.datatype();
    Datatype out = to.datatype();
    boolean sameShape =
        gain == 1 && from.channels() == to.channels() && in.complex() == out.complex();
    boolean eightBits = in.encoding().bytes() == 1 && out.encoding().bytes() == 1;
    if (sameShape
        && !in.encoding().isFloat()
        && !from.isNarrow()
        && (in.equals(out) || eightBits)) {
      // Signed and unsigned bytes differ by 128. Rescaling by 127.5 would merge two levels.
      for (int n = in.equals(out) ? 0 : frames * from.frameBytes(); n > 0; n--) {
        bytes[n - 1] ^= (byte) 0x80;
      }
      writer.writeBytes(bytes, frames);
      return new PowerSum(frames, 0, Double.NaN);
    }
    if (sameShape && from.kernel() != null && to.kernel() != null) {
      from.decode(bytes, frames, 0, samples, 0);
      double energy = Samples.energy(samples, 0, frames);
      if (Double.isFinite(energy)) {
        writer.write(samples, 0, frames);
        return new PowerSum(frames, 0, energy);
      }
    }
    PowerSum moved = pick(from.decodeValues(bytes, frames), frames);
    if (sameShape && in.equals(out) && !from.isNarrow()) {
      writer.writeBytes(bytes, frames);
    } else {
      writer.writeValues(picked, frames);
    }
    return moved;
  }

  private PowerSum pick(double[] values, int frames) {
    int inParts = from.datatype().complex() ? 2 : 1;
    int outParts = to.datatype().complex() ? 2 : 1;
    boolean all = from.channels() == to.channels();
    int step = inParts * (all ? 1 : from.channels());
    boolean holdsNaN = to.datatype().encoding().isFloat();
    int count = frames * to.channels();
    long notFinite = 0;
    double energy = 0;
    for (int n = 0, at = all ? 0 : inParts * reader.channel(); n < count; n++, at += step) {
      double i = values[at] * gain;
      double q = inParts == 2 ? values[at + 1] * gain : 0;
      if (Double.isFinite(i) && Double.isFinite(q)) {
        energy += i * i + q * q;
      } else {
        notFinite++;
        i = holdsNaN ? i : 0;
        q = holdsNaN ? q : 0;
      }
      picked[n * outParts] = i;
      if (outParts == 2) {
        picked[2 * n + 1] = q;
      }
    }
    return new PowerSum(count, notFinite, energy);
  }
}
