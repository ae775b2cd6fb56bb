package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Drives an air on which every transmitter sends the same tone. */
final class AirFixture {
  static final double RATE = 2e6;
  static final RadioSettings TUNING = new RadioSettings(915e6, RATE);
  static final int STEP = 1000;
  static final double LEVEL = 0.5;

  final SimulatedAir air;
  final ReceiveStream receiver;
  final List<TransmitStream> transmitters = new ArrayList<>();
  final long[] written;
  private final double cyclesPerSample;

  AirFixture(AirSettings.Builder settings, int count, double cyclesPerSample) {
    this.cyclesPerSample = cyclesPerSample;
    air = new SimulatedAir(settings.build(), count, TUNING, STEP, 7);
    written = new long[count];
    receiver = air.receiver().receive(TUNING);
    receiver.start();
    for (int k = 0; k < count; k++) {
      transmitters.add(air.transmitter(k).transmit(TUNING));
      transmitters.get(k).start();
    }
  }

  /** Returns settings with no noise, and no phase or delay on any channel. */
  static AirSettings.Builder clean(int count) {
    return AirSettings.builder()
        .snrDb(Double.POSITIVE_INFINITY)
        .phasesRad(Collections.nCopies(count, 0.0))
        .delaysSeconds(Collections.nCopies(count, 0.0));
  }

  static Complex at(IqBuffer samples, int n) {
    return new Complex(samples.i()[n], samples.q()[n]);
  }

  static Complex polar(double magnitude, double radians) {
    return new Complex(magnitude * Math.cos(radians), magnitude * Math.sin(radians));
  }

  Complex tone(double sample) {
    return polar(LEVEL, 2 * Math.PI * cyclesPerSample * sample);
  }

  void fill(int k) {
    IqBuffer samples = new IqBuffer((int) (transmitters.get(k).limit() - written[k]));
    for (int n = 0; n < samples.length(); n++) {
      Complex value = tone(written[k] + n);
      samples.i()[n] = (float) value.getReal();
      samples.q()[n] = (float) value.getImaginary();
    }
    written[k] += transmitters.get(k).write(samples, 0, samples.length());
  }

  IqBuffer run(int samples) {
    return run(samples, STEP);
  }

  /** Advances the air and returns all that the receiver got. */
  IqBuffer run(int samples, int step) {
    for (int done = 0; done < samples; done += step) {
      for (int k = 0; k < written.length; k++) {
        fill(k);
      }
      air.advance(Math.min(step, samples - done));
    }
    return drain(samples);
  }

  IqBuffer drain(int most) {
    IqBuffer heard = new IqBuffer(most);
    IqBuffer got = new IqBuffer(receiver.read(heard, 0, most));
    heard.copyTo(0, got, 0, got.length());
    return got;
  }
}
