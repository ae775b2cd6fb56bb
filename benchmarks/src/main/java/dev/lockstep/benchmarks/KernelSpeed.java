package dev.lockstep.benchmarks;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each hot kernel alone, on one core. An operation is one sample. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(KernelSpeed.SAMPLES)
public class KernelSpeed {
  static final int SAMPLES = 2048;

  private final IqBuffer x = new IqBuffer(SAMPLES + FractionalDelay.TAPS);
  private final IqBuffer y = new IqBuffer(SAMPLES);
  private final byte[] bytes = new byte[2 * SAMPLES];
  private final Oscillator oscillator = new Oscillator(0.01);
  private final FractionalDelay delay = new FractionalDelay(0.3);
  private final GaussianNoise noise = new GaussianNoise(1, 0.1);
  private final FirFilter fir = new FirFilter(Taps.rootRaisedCosine(8, 0.35, 16), 8);
  private final Fft fft = new Fft(SAMPLES);
  private final Waveform qpsk = Waveforms.shaped(Psk.QPSK.symbols(1), 8, 0.35);

  /** Makes the input. */
  public KernelSpeed() {
    noise.render(0, x, 0, x.length());
  }

  @Benchmark
  public void rotate() {
    oscillator.rotate(x, 0, y, 0, SAMPLES);
  }

  @Benchmark
  public void delay() {
    delay.apply(x, FractionalDelay.BEFORE, y, 0, SAMPLES);
  }

  @Benchmark
  public int fir129By8() {
    return fir.process(x, 0, y, 0, SAMPLES);
  }

  @Benchmark
  public void noise() {
    noise.render(0, y, 0, SAMPLES);
  }

  @Benchmark
  public void qpsk() {
    qpsk.render(0, y, 0, SAMPLES);
  }

  @Benchmark
  public double correlate() {
    return Samples.correlate(x, 0, x, 1, SAMPLES).getReal();
  }

  @Benchmark
  public void gain() {
    Samples.scale(x, 0, 0.6, 0.8, y, 0, SAMPLES);
  }

  @Benchmark
  public void fft() {
    fft.forward(x, 0, y, 0);
  }

  @Benchmark
  public int encodeCs8() {
    return SampleFormat.CS8.encode(x, 0, bytes, 0, SAMPLES);
  }

  @Benchmark
  public void decodeCs8() {
    SampleFormat.CS8.decode(bytes, 0, y, 0, SAMPLES);
  }

  /** The plain forms. */
  @Fork(value = 1, jvmArgsAppend = "-Dlockstep.vector=false")
  public static class Plain extends KernelSpeed {}

  /** The vector forms at the width of a Raspberry Pi or an Apple processor. */
  @Fork(
      value = 1,
      jvmArgsAppend = {"-XX:MaxVectorSize=16", "-Dlockstep.vector=true"})
  public static class Bits128 extends KernelSpeed {}
}
