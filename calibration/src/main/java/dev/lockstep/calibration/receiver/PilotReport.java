package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.sync.internal.PilotReading;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/** What one frame's pilots showed. It does not change once it is sent. */
public final class PilotReport {
  /** The type of a stream of reports, one item a frame. */
  public static final StreamType<PilotReport[]> STREAM = StreamType.objects(PilotReport.class);

  final long frame;
  final List<PilotReading> readings;
  final double noisePower;
  final double otherPower;

  PilotReport(long frame, List<PilotReading> readings, double noisePower, double otherPower) {
    this.frame = frame;
    this.readings = readings;
    this.noisePower = noisePower;
    this.otherPower = otherPower;
  }

  /** Returns a transmitter's received amplitude over the amplitude that it sends. */
  public double level(int transmitter) {
    PilotReading reading = readings.get(transmitter);
    return Math.sqrt(Math.max(0, reading.power() - reading.variance()));
  }

  /** Returns a transmitter's phase on arrival. */
  public double phaseRad(int transmitter) {
    return readings.get(transmitter).phaseRad();
  }

  /** Returns how late a transmitter arrived. */
  public double delaySamples(int transmitter) {
    return readings.get(transmitter).delaySamples();
  }

  /** Returns the power per sample of white noise as dense as that in the pilots' band. */
  public double noisePower() {
    return noisePower;
  }
}
