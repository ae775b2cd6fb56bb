package dev.lockstep.benchmarks;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.SampleFormat;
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

/**
 * What a transmitter does to each sample, on one core: a 16-tap delay, a rotation and cs8. Delay,
 * phase and frequency all change before each run of samples. An operation is one sample.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(TransmitChain.SAMPLES)
public class TransmitChain {
  static final int SAMPLES = 1000;

  private final IqBuffer message = new IqBuffer(SAMPLES + FractionalDelay.TAPS);
  private final IqBuffer signal = new IqBuffer(SAMPLES);
  private final byte[] bytes = new byte[2 * SAMPLES];
  private final FractionalDelay delay = new FractionalDelay(0);
  private final Oscillator oscillator = new Oscillator();
  private int slot;

  /** Makes the message. */
  public TransmitChain() {
    Waveforms.scaled(Waveforms.shaped(Psk.QPSK.symbols(1), 8, 0.35), 0.5)
        .render(0, message, 0, message.length());
  }

  /** With the Vector API. */
  @Benchmark
  public int vector() {
    return transmit();
  }

  /** As a program runs that lacks the incubator flag. */
  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-Dlockstep.vector=false")
  public int plain() {
    return transmit();
  }

  private int transmit() {
    double change = (++slot & 1023) / 1024.0;
    delay.setFraction(change);
    oscillator.setPhase(change);
    oscillator.setFrequency(0.01 + 0.001 * change);
    delay.apply(message, FractionalDelay.BEFORE, signal, 0, SAMPLES);
    oscillator.rotate(signal, 0, signal, 0, SAMPLES);
    return SampleFormat.CS8.encode(signal, 0, bytes, 0, SAMPLES);
  }
}
