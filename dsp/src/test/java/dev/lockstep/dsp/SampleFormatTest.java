package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SampleFormatTest {
  private static final IqBuffer EDGES =
      new IqBuffer(
          new float[] {-1, 0.5f, 1e30f, Float.NaN},
          new float[] {1, -0.004f, Float.NEGATIVE_INFINITY, -2e7f});

  @Test
  void signedBytesRoundAndSaturate() {
    byte[] bytes = new byte[8];
    assertThat(SampleFormat.CS8.encode(EDGES, 0, bytes, 0, 4)).isEqualTo(5);
    assertThat(bytes).containsExactly(-128, 127, 64, -1, 127, -128, 0, -128);
  }

  @Test
  void unsignedBytesReachBothEnds() {
    byte[] bytes = new byte[8];
    assertThat(SampleFormat.CU8.encode(EDGES, 0, bytes, 0, 4)).isEqualTo(4);
    assertThat(bytes).containsExactly(0, 255, 191, 127, 255, 0, 128, 0);
  }

  @Test
  void wordsAndFloatsAreLittleEndian() {
    byte[] bytes = new byte[8];
    SampleFormat.CS16.encode(EDGES, 0, bytes, 0, 2);
    assertThat(bytes).containsExactly(0, 0x80, 0xff, 0x7f, 0, 0x40, 0x7d, 0xff);
    SampleFormat.CF32.encode(EDGES, 0, bytes, 0, 1);
    assertThat(bytes).containsExactly(0, 0, 0x80, 0xbf, 0, 0, 0x80, 0x3f);
  }

  @ParameterizedTest
  @EnumSource(names = {"CS8", "CU8", "CS16"})
  void everyLevelSurvivesARoundTrip(SampleFormat format) {
    byte[] bytes = new byte[20_000];
    new Random(1).nextBytes(bytes);
    IqBuffer x = new IqBuffer(bytes.length / format.bytesPerSample());
    format.decode(bytes, 0, x, 0, x.length());
    byte[] again = new byte[bytes.length];
    assertThat(format.encode(x, 0, again, 0, x.length())).isZero();
    assertThat(again).isEqualTo(bytes);
  }
}
