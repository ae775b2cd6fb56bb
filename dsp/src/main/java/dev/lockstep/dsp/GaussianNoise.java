package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;

/**
 * Seeded white complex Gaussian noise. A sample depends only on the seed and its index, so any
 * chunking gives the same noise. It is the Box-Muller transform of two hashes of the index, and its
 * tail reaches 22 times the mean power. Thread-safe.
 */
public final class GaussianNoise implements Waveform {
  static final int STRIDE = 0x9e3779b9;
  static final int MIX_1 = 0x21f0aaad;
  static final int MIX_2 = 0x735a2d97;
  static final int ROOT_HALF_BITS = 0x3f3504f3;
  static final int MANTISSA_BITS = 23;
  static final int UNIFORM_BITS = 31;
  static final float LN_2 = 0.6931472f;

  /** Each block of samples has hash keys of its own, so the 32-bit hashes never run out. */
  private static final int BLOCK = 1024;

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private final long seed;
  private final float power;

  /** Makes noise whose mean |x|² is {@code power}, half of it in I and half in Q. */
  public GaussianNoise(long seed, double power) {
    this.seed = seed;
    this.power = (float) Preconditions.within("noise power", power, 0, 1e30);
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    out.clear(offset, count);
    addTo(start, out, offset, count);
  }

  /** Adds samples {@code start} to {@code start + count - 1} to what {@code out} holds. */
  public void addTo(long start, IqBuffer out, int offset, int count) {
    Scratch scratch = SCRATCH.get();
    for (int done = 0; done < count; ) {
      long block = Math.floorDiv(start + done, BLOCK);
      int first = Math.floorMod(start + done, BLOCK);
      int run = Math.min(count - done, BLOCK - first);
      hash(SplitMix64.of(seed, 2 * block), first, scratch.bits, Simd.padded(run));
      radii(scratch.bits, power, scratch.radii, Simd.padded(run));
      hash(SplitMix64.of(seed, 2 * block + 1), first, scratch.bits, Simd.padded(run));
      Phasors.addPolar(scratch.radii, scratch.bits, out, offset + done, run);
      done += run;
    }
  }

  static void hash(long key, int first, int[] bits, int count) {
    int start = (int) key + first * STRIDE;
    int salt = (int) (key >>> 32);
    int n = Kernel.NOISE_HASH.takesVectors(count) ? VectorNoise.hash(start, salt, bits, count) : 0;
    for (; n < count; n++) {
      int x = start + n * STRIDE;
      x = ((x ^ (x >>> 16)) * MIX_1) ^ salt;
      x = (x ^ (x >>> 15)) * MIX_2;
      x = (x ^ (x >>> 15)) * MIX_1;
      bits[n] = x ^ (x >>> 16);
    }
  }

  /** Computes √(−power·ln u). With u = m·2^e and m near 1, ln m is 2·atanh((m − 1) / (m + 1)). */
  static void radii(int[] bits, float power, float[] radii, int count) {
    int n =
        Kernel.NOISE_RADII.takesVectors(count) ? VectorNoise.radii(bits, power, radii, count) : 0;
    for (; n < count; n++) {
      int uniform = Float.floatToRawIntBits((float) (bits[n] >>> 1) + 0.5f);
      int exponent = (uniform - ROOT_HALF_BITS) >> MANTISSA_BITS;
      float m = Float.intBitsToFloat(uniform - (exponent << MANTISSA_BITS));
      float z = (m - 1) / (m + 1);
      float s = z * z;
      float log = (((s * (2f / 7) + 2f / 5) * s + 2f / 3) * s + 2) * z;
      radii[n] = (float) Math.sqrt(((float) (UNIFORM_BITS - exponent) * LN_2 - log) * power);
    }
  }

  private static final class Scratch {
    final int[] bits = new int[BLOCK];
    final float[] radii = new float[BLOCK];
  }
}
