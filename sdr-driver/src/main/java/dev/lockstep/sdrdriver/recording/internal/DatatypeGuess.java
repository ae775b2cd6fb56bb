package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges which type headerless bytes most likely are.
 *
 * <p>Integers read as floats have absurd exponents, so sane floats are floats. Among the integer
 * types, the right one makes the samples smallest and most predictable, and so would compress them
 * most. The guess is only ever a suggestion.
 */
final class DatatypeGuess {
  private static final int BLOCK_BYTES = 1024;
  private static final int BLOCKS = 64;
  private static final int GLANCED_BLOCKS = 8;
  private static final int MIN_BYTES = 64;
  private static final List<Datatype> INTEGERS =
      Stream.of("cs8", "cu8", "cs16", "cu16", "cs32").map(Datatype::parse).toList();
  private static final List<Datatype> FLOATS = List.of(Datatype.CF32, Datatype.parse("cf64"));

  private final List<byte[]> blocks = new ArrayList<>();
  private final double[] levels = new double[BLOCK_BYTES];

  private DatatypeGuess() {}

  /** Looks at blocks spread over a file from {@code start} on, or at the start of a pipe. */
  static DatatypeGuess of(Input input, long start) throws IOException {
    DatatypeGuess guess = new DatatypeGuess();
    if (input.canSeek()) {
      long step = Math.max(BLOCK_BYTES, (input.length() - start) / BLOCKS / 16 * 16);
      for (int n = 0; n < BLOCKS; n++) {
        guess.add(input.peek(start + n * step, BLOCK_BYTES));
      }
    } else {
      byte[] bytes = input.peek(start, BLOCKS * BLOCK_BYTES);
      for (int at = 0; at < bytes.length; at += BLOCK_BYTES) {
        guess.add(Arrays.copyOfRange(bytes, at, Math.min(at + BLOCK_BYTES, bytes.length)));
      }
    }
    return guess;
  }

  /** Returns the likeliest type, or null if the bytes are too few, all zero or just noise. */
  @Nullable Datatype likeliest() {
    if (blocks.isEmpty()) {
      return null;
    }
    for (Datatype type : FLOATS) {
      if (saneShare(type) > 0.9) {
        return type;
      }
    }
    Datatype best = null;
    double most = 0.05;
    for (Datatype type : INTEGERS) {
      double saved = bitsSavedPerByte(type);
      if (saved > most + 0.01) {
        best = type;
        most = saved;
      }
    }
    return best;
  }

  /** Returns another type only if the stated one makes nonsense of the data and it does not. */
  @Nullable Datatype clearlyBetterThan(Datatype stated) {
    if (!stated.complex() || blocks.size() < 2) {
      return null;
    }
    // Most files are what they say, so the other types are tried only if this one fits badly.
    if (glance().fits(stated) || fits(stated)) {
      return null;
    }
    boolean isFloat = stated.encoding().isFloat();
    double saved = isFloat ? 0 : bitsSavedPerByte(stated);
    Datatype best = likeliest();
    if (best == null || best.equals(stated)) {
      return null;
    }
    boolean clear =
        isFloat || (best.encoding().isFloat() ? saved < 0.75 : bitsSavedPerByte(best) > saved + 1);
    return clear ? best : null;
  }

  private boolean fits(Datatype type) {
    return type.encoding().isFloat() ? saneShare(type) >= 0.6 : bitsSavedPerByte(type) >= 1.5;
  }

  /** Returns a guess from a few of the blocks, spread over all of them. */
  private DatatypeGuess glance() {
    DatatypeGuess few = new DatatypeGuess();
    for (int n = 0; n < blocks.size(); n += Math.max(1, blocks.size() / GLANCED_BLOCKS)) {
      few.blocks.add(blocks.get(n));
    }
    return few;
  }

  private void add(byte[] block) {
    for (int n = 0; block.length >= MIN_BYTES && n < block.length; n++) {
      if (block[n] != 0) {
        blocks.add(block);
        return;
      }
    }
  }

  /** Returns the share of the non-zero floats whose size a signal could have. */
  private double saneShare(Datatype type) {
    int sane = 0;
    int seen = 0;
    for (byte[] block : blocks) {
      int count = block.length / type.encoding().bytes();
      SampleValues.read(type, block, levels, count);
      for (int n = 0; n < count; n++) {
        double size = Math.abs(levels[n]);
        // The default NaN is a float's own; integers make NaNs with all kinds of bits.
        boolean mute = size == 0 || Double.doubleToRawLongBits(size) == 0x7ff8L << 48;
        seen += mute ? 0 : 1;
        sane += size > (type.encoding() == Encoding.F32 ? 1e-18 : 1e-30) && size < 1e10 ? 1 : 0;
      }
    }
    return seen == 0 ? 1 : (double) sane / seen;
  }

  /** Returns what an ideal coder would save if it predicted each sample from the one before. */
  private double bitsSavedPerByte(Datatype type) {
    int bytes = type.encoding().bytes();
    double zero = Codec.of(type, 1).zero();
    double saved = 0;
    for (byte[] block : blocks) {
      int count = block.length / type.bytesPerSample() * 2;
      SampleValues.read(type, block, levels, count);
      double power = 0;
      double lagI = 0;
      double lagQ = 0;
      for (int n = 2; n < count; n += 2) {
        double i = levels[n] - zero;
        double q = levels[n + 1] - zero;
        double lastI = levels[n - 2] - zero;
        double lastQ = levels[n - 1] - zero;
        power += (i * i + q * q + lastI * lastI + lastQ * lastQ) / 2;
        lagI += i * lastI + q * lastQ;
        lagQ += q * lastI - i * lastQ;
      }
      double residual = power == 0 ? 0 : power - (lagI * lagI + lagQ * lagQ) / power;
      double variance = Math.max(residual / (count - 2), 0) + 1.0 / 12;
      double bits = Math.log(2 * Math.PI * Math.E * variance) / Math.log(4);
      saved += Math.max(0, 8 - bits / bytes);
    }
    return saved / blocks.size();
  }
}
