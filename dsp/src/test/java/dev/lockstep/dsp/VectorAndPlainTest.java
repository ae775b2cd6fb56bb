package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.dsp.internal.Simd;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A run of one sample takes only the plain loop, so it is the reference for a long run. */
class VectorAndPlainTest {
  private static final int MARGIN = 40;

  private interface Run {
    void run(IqBuffer x, IqBuffer y, int offset, int count);
  }

  private static final float[] TAPS = Signals.random(9, 19).i();
  private static final IqBuffer TABLE = Signals.random(8, Simd.PAD);
  private static final List<Run> KERNELS =
      List.of(
          (x, y, at, n) -> Samples.scale(x, at, 0.3, -1.7, y, at, n),
          (x, y, at, n) -> Samples.scale(y, at, 0.3, -1.7, y, at, n),
          (x, y, at, n) -> Interpolation.cubic(TAPS, x.i(), at, y.i(), at, n),
          (x, y, at, n) -> Samples.scale(x.i(), at, 0.3, y.q(), at, n),
          (x, y, at, n) -> Samples.addScaled(x, at, 0.3, -1.7, y, at, n),
          (x, y, at, n) -> Samples.add(x, at, y, at, y, at, n),
          (x, y, at, n) -> Samples.multiply(x, at, y, at, y, at, n),
          (x, y, at, n) -> Samples.multiply(x.i(), at, x.q(), at, y.i(), at, n),
          (x, y, at, n) -> Samples.magnitude(x, at, y.i(), at, n),
          (x, y, at, n) -> Samples.angle(x, at, y.i(), at, n),
          (x, y, at, n) -> Phasors.rotate(TABLE, TABLE, at, x, at, y, at, n),
          (x, y, at, n) -> Convolution.slide(TAPS, x.i(), at, y.i(), at, n),
          (x, y, at, n) -> new FractionalDelay(0.3).apply(x, at + 8, y, at, n),
          (x, y, at, n) -> new GaussianNoise(5, 2).addTo(at, y, at, n));

  @BeforeEach
  @BeforeProperty
  void takeTheVectorForms() {
    setForms(true);
  }

  @AfterEach
  @AfterProperty
  void takeThePlainForms() {
    setForms(false);
  }

  private static void setForms(boolean vector) {
    for (Kernel kernel : Kernel.values()) {
      kernel.form().set(vector);
    }
  }

  @Test
  void aSignalKeepsItsBitsWhicheverKernelsHaveChangedForm() {
    long allVector = KernelReport.checksum();
    setForms(false);
    assertThat(KernelReport.checksum()).isEqualTo(allVector);
    Random random = new Random(4);
    for (int mix = 0; mix < 3; mix++) {
      for (Kernel kernel : Kernel.values()) {
        kernel.form().set(random.nextBoolean());
      }
      assertThat(KernelReport.checksum()).isEqualTo(allVector);
    }
  }

  @Property(tries = 30, seed = "1")
  void everyKernelGivesTheSameBitsAndTouchesNothingElse(
      @ForAll long seed,
      @ForAll @IntRange(max = 20) int offset,
      @ForAll @IntRange(max = 150) int count) {
    IqBuffer x = Signals.random(seed, offset + count + MARGIN);
    for (Run kernel : KERNELS) {
      IqBuffer whole = Signals.random(~seed, x.length());
      IqBuffer single = Signals.random(~seed, x.length());
      kernel.run(x, whole, offset, count);
      for (int n = 0; n < count; n++) {
        kernel.run(x, single, offset + n, 1);
      }
      Signals.assertSameBits(whole, single);
    }
  }

  @Property(tries = 80, seed = "2")
  void conversionsAgreeOnAnyBitPattern(
      @ForAll long seed, @ForAll SampleFormat format, @ForAll @IntRange(max = 150) int count) {
    Random random = new Random(seed);
    IqBuffer x = Signals.random(seed, count + 1);
    for (int n = 0; n < count; n += 2) {
      float wild = Float.intBitsToFloat(random.nextInt());
      x.q()[n] = Float.isNaN(wild) || n % 14 == 0 ? Float.NaN : wild;
    }
    int size = format.bytesPerSample();
    byte[] whole = new byte[3 + count * size + 64];
    byte[] single = whole.clone();
    int clipped = 0;
    for (int n = 0; n < count; n++) {
      clipped += format.encode(x, 1 + n, single, 3 + n * size, 1);
    }
    assertThat(format.encode(x, 1, whole, 3, count)).isEqualTo(clipped);
    assertThat(whole).isEqualTo(single);

    random.nextBytes(whole);
    IqBuffer decodedWhole = new IqBuffer(count + MARGIN);
    IqBuffer decodedSingle = new IqBuffer(count + MARGIN);
    format.decode(whole, 3, decodedWhole, 1, count);
    for (int n = 0; n < count; n++) {
      format.decode(whole, 3 + n * size, decodedSingle, 1 + n, 1);
    }
    Signals.assertSameBits(decodedWhole, decodedSingle);
  }

  @Test
  void phasorTablesAgree() {
    IqBuffer table = new IqBuffer(64);
    Phasors.fill(77, 123_456_789, table, 64);
    for (int n = 0; n < table.length(); n++) {
      assertThat(table.i()[n]).isEqualTo(Phasors.cos(77 + n * 123_456_789));
      assertThat(table.q()[n]).isEqualTo(Phasors.sin(77 + n * 123_456_789));
    }
  }

  @Property(tries = 60, seed = "3")
  void quantizingAgreesWhenAtMostOneValueClips(
      @ForAll long seed, @ForAll SampleFormat format, @ForAll @IntRange(max = 199) int spoilt) {
    IqBuffer x = Signals.random(seed, 200);
    Samples.scale(x, 0, 0.2, 0, x, 0, 200);
    float[] edges = {0, -1, 1, 127.4f / 128, -128.6f / 128, 1e30f, -1e30f, Float.NaN};
    (spoilt % 2 == 0 ? x.i() : x.q())[spoilt] = edges[Math.floorMod(seed, edges.length)];
    byte[] whole = new byte[200 * format.bytesPerSample()];
    byte[] single = whole.clone();
    int clipped = 0;
    for (int n = 0; n < 200; n++) {
      clipped += format.encode(x, n, single, n * format.bytesPerSample(), 1);
    }
    assertThat(format.encode(x, 0, whole, 0, 200)).isEqualTo(clipped);
    assertThat(whole).isEqualTo(single);
  }

  @Test
  void dotProductsSumInTheSameOrder() {
    IqBuffer x = Signals.random(3, 400);
    double[] plain = new double[Simd.PAD];
    double[] vector = new double[Simd.PAD];
    Samples.dotLanes(x.i(), 1, x.q(), 2, plain, 320);
    VectorArithmetic.dotLanes(x.i(), 1, x.q(), 2, vector, 320);
    assertThat(vector).isEqualTo(plain);
  }

  @Test
  void noiseHashesAndRadiiAgree() {
    int[] bits = new int[64];
    float[] radii = new float[64];
    GaussianNoise.hash(-987_654_321_123L, 5, bits, 64);
    GaussianNoise.radii(bits, 2, radii, 64);
    for (int n = 0; n < 64; n++) {
      int[] bit = new int[1];
      float[] radius = new float[1];
      GaussianNoise.hash(-987_654_321_123L, 5 + n, bit, 1);
      GaussianNoise.radii(bit, 2, radius, 1);
      assertThat(bit[0]).isEqualTo(bits[n]);
      assertThat(radius[0]).isEqualTo(radii[n]);
    }
  }
}
