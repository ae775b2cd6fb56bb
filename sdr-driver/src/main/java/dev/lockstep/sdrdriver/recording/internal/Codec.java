package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns stored frames into samples and back: sample = (level − zero) / scale. Each call takes at
 * most {@link #chunkFrames} frames. The commonest types go through the vector kernels.
 */
final class Codec {
  private static final int CHUNK_VALUES = 1 << 15;
  private static final Map<Datatype, SampleFormat> KERNELS =
      Map.of(
          Datatype.CS8, SampleFormat.CS8,
          Datatype.CU8, SampleFormat.CU8,
          Datatype.CS16, SampleFormat.CS16,
          Datatype.CF32, SampleFormat.CF32);

  private final Datatype datatype;
  private final int channels;
  private final int frameValues;
  private final double zero;
  private final double scale;
  private final double lowest;
  private final double highest;
  private final @Nullable SampleFormat kernel;
  private double[] levels = new double[0];

  private Codec(Datatype datatype, int channels, double zero, double scale, boolean standard) {
    this.datatype = datatype;
    this.channels = channels;
    this.zero = zero;
    this.scale = scale;
    frameValues = channels * (datatype.complex() ? 2 : 1);
    lowest = datatype.encoding().isUnsigned() ? 0 : -halfRange(datatype);
    highest = lowest + 2 * halfRange(datatype) - 1;
    kernel = standard && channels == 1 ? KERNELS.get(datatype) : null;
  }

  /** Returns the usual scaling, which for unsigned 8 bits is the RTL-SDR's, about 127.5. */
  static Codec of(Datatype datatype, int channels) {
    double scale = datatype.encoding() == Encoding.U8 ? 127.5 : halfRange(datatype);
    return new Codec(datatype, channels, datatype.encoding().isUnsigned() ? scale : 0, scale, true);
  }

  /** Returns WAV's scaling, in which unsigned 8 bits lie about 128. */
  static Codec forWav(Datatype datatype, int channels) {
    return datatype.encoding() == Encoding.U8
        ? new Codec(datatype, channels, 128, 128, false)
        : of(datatype, channels);
  }

  /** Returns the scaling of signed words of which only the low {@code bits} are used. */
  static Codec ofLowBits(Datatype datatype, int channels, int bits) {
    return new Codec(datatype, channels, 0, Math.scalb(1.0, bits - 1), false);
  }

  Datatype datatype() {
    return datatype;
  }

  int channels() {
    return channels;
  }

  int frameBytes() {
    return channels * datatype.bytesPerSample();
  }

  int chunkFrames() {
    return Math.max(1, CHUNK_VALUES / frameValues);
  }

  double zero() {
    return zero;
  }

  double scale() {
    return scale;
  }

  /** Says whether the levels are integers that use only part of their word. */
  boolean isNarrow() {
    return scale < halfRange(datatype) - 1;
  }

  @Nullable SampleFormat kernel() {
    return kernel;
  }

  void decode(byte[] bytes, int frames, int channel, IqBuffer target, int offset) {
    if (kernel != null) {
      kernel.decode(bytes, 0, target, offset, frames);
      return;
    }
    if (isPlainFloats()) {
      floats(bytes).get(target.i(), offset, frames);
      Arrays.fill(target.q(), offset, offset + frames, 0);
      return;
    }
    double[] values = decodeValues(bytes, frames);
    float[] i = target.i();
    float[] q = target.q();
    boolean complex = datatype.complex();
    for (int n = 0, at = complex ? 2 * channel : channel; n < frames; n++, at += frameValues) {
      i[offset + n] = (float) values[at];
      q[offset + n] = complex ? (float) values[at + 1] : 0;
    }
  }

  /** Returns every value of the frames, in stored order, in an array that the next call reuses. */
  double[] decodeValues(byte[] bytes, int frames) {
    double[] values = levels();
    int count = frames * frameValues;
    SampleValues.read(datatype, bytes, values, count);
    double step = 1 / scale;
    for (int n = 0; n < count; n++) {
      values[n] = (values[n] - zero) * step;
    }
    return values;
  }

  /** Stores samples of one channel, and returns how many values were saturated or NaN. */
  int encode(IqBuffer source, int offset, int frames, byte[] bytes) {
    if (kernel != null) {
      return kernel.encode(source, offset, bytes, 0, frames);
    }
    if (isPlainFloats()) {
      floats(bytes).put(source.i(), offset, frames);
      return 0;
    }
    double[] values = levels();
    for (int n = 0; n < frames; n++) {
      values[n * frameValues] = source.i()[offset + n];
      if (datatype.complex()) {
        values[n * frameValues + 1] = source.q()[offset + n];
      }
    }
    return encodeValues(values, frames, bytes);
  }

  /** Stores whole frames, using up {@code values}; returns how many were saturated or NaN. */
  int encodeValues(double[] values, int frames, byte[] bytes) {
    int count = frames * frameValues;
    int clipped = 0;
    if (!datatype.encoding().isFloat()) {
      for (int n = 0; n < count; n++) {
        double level = Math.rint(values[n] * scale + zero);
        if (!(level >= lowest && level <= highest)) {
          clipped++;
          level = Double.isNaN(level) ? Math.rint(zero) : level < lowest ? lowest : highest;
        }
        values[n] = level;
      }
    }
    SampleValues.write(datatype, values, bytes, count);
    return clipped;
  }

  private boolean isPlainFloats() {
    return channels == 1 && datatype.equals(Datatype.F32);
  }

  private static FloatBuffer floats(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }

  private double[] levels() {
    if (levels.length == 0) {
      levels = new double[chunkFrames() * frameValues];
    }
    return levels;
  }

  private static double halfRange(Datatype datatype) {
    Encoding encoding = datatype.encoding();
    return encoding.isFloat() ? 1 : Math.scalb(1.0, 8 * encoding.bytes() - 1);
  }
}
