package dev.lockstep.dsp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * Warms the kernels in a JVM of its own, then prints their form, those still boxing, and a
 * checksum.
 */
final class KernelReport {
  private KernelReport() {}

  public static void main(String[] arguments) {
    Kernels.warmUp();
    long boxing =
        Kernels.vectorized()
            ? Arrays.stream(Kernel.values()).filter(kernel -> !kernel.form().compile()).count()
            : 0;
    System.out.println(Kernels.vectorized() + " " + boxing + " " + checksum());
  }

  /** Takes one signal through every kernel. */
  static long checksum() {
    int length = 3001;
    Waveform shaped = Waveforms.resampled(Waveforms.shaped(Psk.QPSK.symbols(1), 4, 0.35), 3, 2);
    IqBuffer x = new IqBuffer(length);
    IqBuffer y = new IqBuffer(length);
    shaped.render(-77, x, 0, length);
    new GaussianNoise(2, 0.1).addTo(0, x, 0, length);
    new Oscillator(0.0371).rotate(x, 0, x, 0, length);
    for (int decimation : new int[] {1, 6, 8, 32}) {
      new FirFilter(Taps.lowPass(0.1, 0.0135), decimation).process(x, 0, y, 0, length);
      Samples.addScaled(y, 0, 0.3, 0.1, x, 0, length);
    }
    new FractionalDelay(0.3).apply(x, 8, y, 0, length - 16);
    for (int factor : new int[] {32, 41}) {
      Waveforms.shaped(Psk.QPSK.symbols(3), factor, 0.35).render(-1003, x, 0, length);
      Samples.addScaled(x, 0, Samples.roughEnergy(x, 1, 777) / 1000, 0, y, 0, length);
    }
    FractionalDelay cubic = FractionalDelay.upTo(0.05);
    cubic.setFraction(0.6);
    cubic.apply(y, 8, x, 0, length - 16);
    Samples.multiply(x, 0, y, 0, y, 0, length);
    Samples.scale(y, 0, 0.3, 0.2, y, 0, length);
    Samples.angle(x, 0, y.i(), 0, length / 2);
    Samples.magnitude(x, 0, y.q(), 0, length / 2);
    new Fft(2048).inverse(y, 5, y, 3);
    Samples.addScaled(x, 0, 0.2, 0, y, 0, length);
    CRC32 sum = new CRC32();
    byte[] bytes = new byte[8 * length];
    for (SampleFormat format : SampleFormat.values()) {
      sum.update(format.encode(y, 0, bytes, 0, length));
      sum.update(bytes);
      format.decode(bytes, 0, x, 0, length);
      sum.update(
          ByteBuffer.allocate(8)
              .putDouble(Samples.correlate(x, 0, y, 0, length).getReal())
              .array());
    }
    byte[] block = new byte[300];
    new ViterbiDecoder(block.length).decode(bytes, block);
    sum.update(block);
    return sum.getValue();
  }
}
