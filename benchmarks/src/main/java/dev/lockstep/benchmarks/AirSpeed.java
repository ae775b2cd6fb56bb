package dev.lockstep.benchmarks;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.SimulatedAir;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The simulated air on one core, with its writes and reads. An operation is one sample of one
 * transmitter, so a cost that is linear in their number gives a level score.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(AirSpeed.STEP * AirSpeed.MOST_TRANSMITTERS)
@SuppressWarnings("NullAway.Init")
public class AirSpeed {
  static final int STEP = 1024;
  static final int MOST_TRANSMITTERS = 256;

  /** How many transmitters there are. */
  @Param({"4", "16", "256"})
  public int transmitters;

  /** Whether the radios have clock errors, wander, leak, DC and 8-bit converters. */
  @Param({"false", "true"})
  public boolean troubles;

  private final IqBuffer message = new IqBuffer(2 * STEP);
  private final IqBuffer heard = new IqBuffer(STEP);
  private final List<TransmitStream> streams = new ArrayList<>();
  private SimulatedAir air;
  private ReceiveStream receiver;

  /** For JMH. */
  public AirSpeed() {}

  /** Builds the air and starts every radio. */
  @Setup
  public void start() {
    AirSettings.Builder settings = AirSettings.builder();
    if (troubles) {
      settings
          .clockErrorPpm(20)
          .whiteFm(AirSettings.CRYSTAL_WHITE_FM)
          .randomWalkFm(AirSettings.CRYSTAL_RANDOM_WALK_FM);
      settings.carrierLeak(0.018).dcOffset(0.02).eightBit(true);
    }
    RadioSettings tuning = new RadioSettings(915e6, 2e6);
    air = new SimulatedAir(settings.build(), transmitters, tuning, STEP, 1);
    new GaussianNoise(1, 0.1).render(0, message, 0, message.length());
    receiver = air.receiver().receive(tuning);
    receiver.start();
    for (int k = 0; k < transmitters; k++) {
      streams.add(air.transmitter(k).transmit(tuning));
      streams.get(k).start();
    }
  }

  /** Writes, advances and reads. */
  @Benchmark
  public int carry() {
    int read = 0;
    for (int step = 0; step < MOST_TRANSMITTERS / transmitters; step++) {
      for (TransmitStream stream : streams) {
        stream.write(message, 0, message.length());
      }
      air.advance(STEP);
      read += receiver.read(heard, 0, STEP);
    }
    return read;
  }
}
