package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.Fft;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits one gain and one delay to each even comb. Stored runs of version 1 replay only as long as
 * this arithmetic stays as it is.
 */
public final class FlatPilotReader implements PilotReader {
  private final PilotShape shape;
  private final Fft fft;
  private final IqBuffer spectrum;
  private final List<PilotCode> codes;
  private final IqBuffer channel;
  private double noisePower;
  private double otherPower;

  private record Fit(double real, double imaginary, double delaySamples) {
    double power() {
      return real * real + imaginary * imaginary;
    }
  }

  /** Makes a reader for bursts of one shape. */
  public FlatPilotReader(PilotShape shape) {
    this.shape = shape;
    fft = new Fft(shape.periodSamples());
    spectrum = new IqBuffer(shape.periodSamples());
    codes =
        IntStream.range(0, shape.transmitters())
            .mapToObj(index -> new PilotCode(shape, index, fft, spectrum))
            .toList();
    channel = new IqBuffer(shape.tones());
  }

  @Override
  public List<PilotReading> read(long frame, IqBuffer burst, int offset) {
    fft.forward(burst, offset + shape.marginSamples(), spectrum, 0);
    Fit[] fits = new Fit[codes.size()];
    double[] onTime = new double[fits.length];
    double fitted = 0;
    double total = 0;
    for (int index = 0; index < fits.length; index++) {
      PilotCode code = codes.get(index);
      code.divide(spectrum, frame, channel);
      fits[index] = gainAt(code, delay(code));
      onTime[index] = gainAt(code, 0).power();
      fitted += fits[index].power();
      total += Samples.energy(channel, 0, channel.length()) / channel.length();
    }
    // What the fits leave is noise: each takes one and a half of a comb's degrees of freedom.
    double toneVariance = Math.max(total - fitted, 1e-7 * total + 1e-30);
    toneVariance *= shape.tones() / (fits.length * (shape.tones() - 1.5));
    noisePower = toneVariance * Math.pow(PilotCode.toneSize(shape), 2) / shape.periodSamples();
    double energy = Samples.energy(burst, offset + shape.marginSamples(), fft.length());
    otherPower = Math.max(0, energy / fft.length() - fitted * PilotShape.RMS * PilotShape.RMS);
    double variance = noisePower / (PilotShape.RMS * PilotShape.RMS * shape.periodSamples());
    List<PilotReading> readings = new ArrayList<>(fits.length);
    for (int index = 0; index < fits.length; index++) {
      Fit fit = fits[index];
      readings.add(
          new PilotReading(
              Math.atan2(fit.imaginary, fit.real),
              fit.delaySamples,
              fit.power(),
              onTime[index],
              variance,
              fit.power() / variance,
              List.of()));
    }
    return readings;
  }

  @Override
  public double noisePower() {
    return noisePower;
  }

  @Override
  public double otherPower() {
    return otherPower;
  }

  /** Finds the delay from the phase between the comb's upper and lower halves. */
  private double delay(PilotCode code) {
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
    return -turn / (2 * Math.PI * (code.frequency(upper) - code.frequency(0)));
  }

  private Fit gainAt(PilotCode code, double delaySamples) {
    double i = 0;
    double q = 0;
    for (int tone = 0; tone < channel.length(); tone++) {
      double angle = 2 * Math.PI * code.frequency(tone) * delaySamples;
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      i += channel.i()[tone] * cos - channel.q()[tone] * sin;
      q += channel.i()[tone] * sin + channel.q()[tone] * cos;
    }
    return new Fit(i / channel.length(), q / channel.length(), delaySamples);
  }
}
