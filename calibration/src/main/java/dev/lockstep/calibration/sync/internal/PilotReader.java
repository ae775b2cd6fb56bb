package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.List;
import java.util.stream.IntStream;

/** Measures every transmitter's gain, phase and delay in one received pilot burst. */
public final class PilotReader {

  private final PilotShape shape;
  private final Fft fft;
  private final IqBuffer spectrum;
  private final List<PilotCode> codes;
  private final IqBuffer channel;
  private final Reading[] readings;
  private final Reading[] onTime;
  private double noisePower;
  private double otherPower;

  /**
   * One transmitter's pilot.
   *
   * @param real the in-phase part of its gain, at the middle of the band
   * @param imaginary the quadrature part
   * @param delaySamples how late it came; right up to one chip either way
   */
  public record Reading(double real, double imaginary, double delaySamples) {
    /** Returns the squared gain, noise included. */
    public double power() {
      return real * real + imaginary * imaginary;
    }

    /** Returns the phase on arrival. */
    public double phaseRad() {
      return Math.atan2(imaginary, real);
    }
  }

  /** Makes a reader for bursts of one shape. */
  public PilotReader(PilotShape shape) {
    this.shape = shape;
    fft = new Fft(shape.periodSamples());
    spectrum = new IqBuffer(shape.periodSamples());
    codes =
        IntStream.range(0, shape.transmitters())
            .mapToObj(index -> new PilotCode(shape, index, fft, spectrum))
            .toList();
    channel = new IqBuffer(shape.tones());
    readings = new Reading[shape.transmitters()];
    onTime = new Reading[shape.transmitters()];
  }

  /** Reads a frame's whole burst, margins included. */
  public void read(long frame, IqBuffer burst) {
    fft.forward(burst, shape.marginSamples(), spectrum, 0);
    double fitted = 0;
    double total = 0;
    for (int index = 0; index < readings.length; index++) {
      gather(index, frame);
      readings[index] = gainAt(index, delay(index));
      onTime[index] = gainAt(index, 0);
      fitted += readings[index].power();
      total += Samples.energy(channel, 0, channel.length()) / channel.length();
    }
    // What the fits leave is noise: each takes one and a half of a comb's degrees of freedom.
    double toneVariance = Math.max(total - fitted, 1e-7 * total + 1e-30);
    toneVariance *= shape.tones() / (readings.length * (shape.tones() - 1.5));
    noisePower = toneVariance * Math.pow(PilotCode.toneSize(shape), 2) / shape.periodSamples();
    double power = Samples.energy(burst, shape.marginSamples(), fft.length()) / fft.length();
    otherPower = Math.max(0, power - fitted * PilotShape.RMS * PilotShape.RMS);
  }

  /** Returns one transmitter's part of the last burst. */
  public Reading reading(int transmitter) {
    return readings[transmitter];
  }

  /** Returns the same with no delay fitted. Under the noise, a fit would inflate the gain. */
  public Reading readingOnTime(int transmitter) {
    return onTime[transmitter];
  }

  /** Returns the power per sample of white noise as dense as that in the last burst's band. */
  public double noisePower() {
    return noisePower;
  }

  /** Returns the power of all but the pilots in the last burst: noise, DC and carrier leak. */
  public double otherPower() {
    return otherPower;
  }

  /** Returns the variance of each reading's complex gain. */
  public double variance() {
    return noisePower / (PilotShape.RMS * PilotShape.RMS * shape.periodSamples());
  }

  /** Divides one comb by what was sent, which leaves the channel at each tone. */
  private void gather(int transmitter, long frame) {
    IqBuffer sent = codes.get(transmitter).tones(frame);
    float scale = (float) (1 / PilotCode.toneSize(shape));
    for (int tone = 0; tone < sent.length(); tone++) {
      int bin = Math.floorMod(shape.bin(transmitter, tone), spectrum.length());
      float i = spectrum.i()[bin] * scale;
      float q = spectrum.q()[bin] * scale;
      channel.i()[tone] = i * sent.i()[tone] + q * sent.q()[tone];
      channel.q()[tone] = q * sent.i()[tone] - i * sent.q()[tone];
    }
  }

  /** Finds the delay from the phase between the comb's upper and lower halves. */
  private double delay(int transmitter) {
    int half = channel.length() / 2;
    int upper = channel.length() - half;
    double lowI = 0;
    double lowQ = 0;
    double highI = 0;
    double highQ = 0;
    for (int tone = 0; tone < half; tone++) {
      lowI += channel.i()[tone];
      lowQ += channel.q()[tone];
      highI += channel.i()[upper + tone];
      highQ += channel.q()[upper + tone];
    }
    double turn = Math.atan2(highQ * lowI - highI * lowQ, highI * lowI + highQ * lowQ);
    return -turn / (radiansPerSample(transmitter, upper) - radiansPerSample(transmitter, 0));
  }

  private Reading gainAt(int transmitter, double delaySamples) {
    double i = 0;
    double q = 0;
    for (int tone = 0; tone < channel.length(); tone++) {
      double angle = radiansPerSample(transmitter, tone) * delaySamples;
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      i += channel.i()[tone] * cos - channel.q()[tone] * sin;
      q += channel.i()[tone] * sin + channel.q()[tone] * cos;
    }
    return new Reading(i / channel.length(), q / channel.length(), delaySamples);
  }

  private double radiansPerSample(int transmitter, int tone) {
    return 2 * Math.PI * shape.bin(transmitter, tone) / spectrum.length();
  }
}
