package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ViterbiDecoderTest {
  @Test
  void aSingleOneGivesTheGenerators() {
    byte[] coded = new byte[ConvolutionalCode.codedBits(1)];
    ConvolutionalCode.encode(new byte[] {(byte) 0x80}, coded);
    int first = 0;
    int second = 0;
    for (int n = 0; n < 7; n++) {
      first = first << 1 | coded[2 * n];
      second = second << 1 | coded[2 * n + 1];
    }
    assertThat(Integer.toOctalString(first) + " " + Integer.toOctalString(second))
        .isEqualTo("171 133");
  }

  /** The free distance is 10. */
  @Property(tries = 60, seed = "1")
  void anyFourWrongBitsAreCorrected(
      @ForAll @IntRange(min = 1, max = 600) int bytes, @ForAll long seed) {
    Random random = new Random(seed);
    byte[] block = new byte[bytes];
    random.nextBytes(block);
    byte[] soft = soft(block, 0, random);
    int near = random.nextInt(soft.length);
    for (int n = 0; n < 4; n++) {
      int at = (near + random.nextInt(14)) % soft.length;
      soft[at] = (byte) -soft[at];
    }
    byte[] decoded = new byte[bytes];
    new ViterbiDecoder(bytes).decode(soft, decoded);
    assertThat(decoded).isEqualTo(block);
  }

  @Property(tries = 40, seed = "2")
  void noOtherByteFitsTheSoftBitsBetter(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] soft = soft(new byte[] {(byte) seed}, 2, random);
    byte[] decoded = new byte[1];
    new ViterbiDecoder(1).decode(soft, decoded);
    for (int other = 0; other < 256; other++) {
      assertThat(fit(decoded, soft)).isGreaterThanOrEqualTo(fit(new byte[] {(byte) other}, soft));
    }
  }

  @Test
  void whereStretchesMeetThePathIsNoWorseThanTheOneSent() {
    Random random = new Random(3);
    ViterbiDecoder decoder = new ViterbiDecoder(528);
    byte[] block = new byte[528];
    byte[] decoded = new byte[528];
    int wrong = 0;
    for (int trial = 0; trial < 30; trial++) {
      random.nextBytes(block);
      byte[] soft = soft(block, 0.78, random);
      decoder.decode(soft, decoded);
      assertThat(fit(decoded, soft)).isGreaterThanOrEqualTo(fit(block, soft));
      wrong += Arrays.equals(block, decoded) ? 0 : 1;
    }
    assertThat(wrong).isBetween(10, 29);
  }

  private static byte[] soft(byte[] block, double noise, Random random) {
    byte[] bits = new byte[ConvolutionalCode.codedBits(block.length)];
    ConvolutionalCode.encode(block, bits);
    for (int n = 0; n < bits.length; n++) {
      double value = 24 * (1 - 2 * bits[n] + noise * random.nextGaussian());
      bits[n] = (byte) Math.max(-127, Math.min(127, value));
    }
    return bits;
  }

  private static int fit(byte[] block, byte[] soft) {
    byte[] bits = new byte[soft.length];
    ConvolutionalCode.encode(block, bits);
    int sum = 0;
    for (int n = 0; n < bits.length; n++) {
      sum += soft[n] * (1 - 2 * bits[n]);
    }
    return sum;
  }
}
