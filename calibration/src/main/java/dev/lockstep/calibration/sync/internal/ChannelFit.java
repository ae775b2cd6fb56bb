package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One transmitter's channel across the band, from its tones. It is expanded in a {@link ToneBasis},
 * and each term is kept only as far as it has stood out from the noise. So a flat channel is
 * measured as well as if it were known to be flat, and echoes are followed where there are some.
 */
final class ChannelFit {
  /** Noise alone gives a term this much of its variance once in 8000 times. */
  private static final double SIGNIFICANT = 9;

  private static final double MEMORY_PILOTS = 16;

  /** A weight for each frequency is used from a gain in power of 2%, until it falls to 0.6%. */
  private static final double SHAPE_ON = 0.02;

  private static final double SHAPE_OFF = 0.006;

  private final IqBuffer tones;
  private final double[] termNoise;

  /** The channel across the message's band, as of the last reading. */
  final IqBuffer band = new IqBuffer(MessageBand.POINTS);

  private final PilotCode code;
  private final ToneBasis basis;
  private final boolean mayShape;
  private final IqBuffer terms;
  private final IqBuffer model;
  private final double[] usualPower;
  private final double[] kept;
  private final double[] shapeRad = new double[MessageBand.POINTS];
  private boolean shaped;
  private double shapedPower;
  private double flatPower;

  ChannelFit(PilotShape shape, PilotCode code, MessageBand messageBand, boolean mayShape) {
    this.code = code;
    this.mayShape = mayShape;
    basis = new ToneBasis(shape, code, messageBand);
    tones = new IqBuffer(shape.tones());
    model = new IqBuffer(shape.tones());
    termNoise = new double[basis.terms()];
    terms = new IqBuffer(basis.terms());
    usualPower = new double[basis.terms()];
    kept = new double[basis.terms()];
  }

  /** Fits this transmitter's tones in a period's spectrum, and adds each one's noise to a sum. */
  void load(IqBuffer spectrum, long frame, double[] noiseSums) {
    code.divide(spectrum, frame, tones);
    model.clear(0, model.length());
    for (int term = 0; term < terms.length(); term++) {
      float[] row = basis.atTones[term];
      float i = 0;
      float q = 0;
      for (int tone = 0; tone < row.length; tone++) {
        i += row[tone] * tones.i()[tone];
        q += row[tone] * tones.q()[tone];
      }
      terms.i()[term] = i;
      terms.q()[term] = q;
      add(row, i, q, model);
    }
    double scale = (double) tones.length() / (tones.length() - terms.length());
    for (int tone = 0; tone < tones.length(); tone++) {
      double i = tones.i()[tone] - model.i()[tone];
      double q = tones.q()[tone] - model.q()[tone];
      noiseSums[tone] += scale * (i * i + q * q);
    }
  }

  /** Returns the mean power of the fitted channel across all tones, less the noise in it. */
  double widePower() {
    double sum = 0;
    for (int term = 0; term < kept.length; term++) {
      sum += kept[term] > 0 ? Samples.energy(terms, term, 1) - termNoise[term] : 0;
    }
    return sum / tones.length();
  }

  /** Returns the reading, given the noise's variance at each tone and whether that is even. */
  PilotReading reading(double[] noise, boolean white) {
    double gainVariance = chooseTerms(noise, white);
    if (!white) {
      int[] chosen =
          IntStream.range(0, kept.length).filter(term -> term < 2 || kept[term] > 0).toArray();
      gainVariance = WeightedFit.apply(basis, chosen, tones, noise, terms);
    }
    combine(basis.inBand, kept, band);
    double i = 0;
    double q = 0;
    double power = 0;
    double size = 0;
    for (int point = 0; point < MessageBand.POINTS; point++) {
      double share = MessageBand.share(point);
      double cos = shaped ? Math.cos(shapeRad[point]) : 1;
      double sin = shaped ? Math.sin(shapeRad[point]) : 0;
      i += share * (band.i()[point] * cos + band.q()[point] * sin);
      q += share * (band.q()[point] * cos - band.i()[point] * sin);
      double square = band.i()[point] * band.i()[point] + band.q()[point] * band.q()[point];
      power += share * square;
      size += share * Math.sqrt(square);
    }

    double phaseRad = Math.atan2(q, i);
    if (power > SIGNIFICANT * gainVariance) {
      learn(size, phaseRad);
    }
    return new PilotReading(
        phaseRad,
        delaySamples(),
        power,
        Samples.energy(terms, 0, 1) / tones.length(),
        gainVariance,
        (i * i + q * q) / gainVariance,
        shaped ? Arrays.stream(shapeRad).boxed().toList() : List.of());
  }

  /** Weights each term as a Wiener filter would, and returns the noise that is left in the band. */
  private double chooseTerms(double[] noise, boolean white) {
    double left = 0;
    for (int term = 0; term < kept.length; term++) {
      double variance = white ? noise[0] : 0;
      for (int tone = 0; !white && tone < noise.length; tone++) {
        variance += basis.atTones[term][tone] * basis.atTones[term][tone] * noise[tone];
      }
      double now = Samples.energy(terms, term, 1);
      // Where other signals come and go, the noise is less well known, so more is asked of a new
      // term.
      double significant = (white ? 1 : 4) * SIGNIFICANT * variance;
      double usual =
          usualPower[term] > (white ? variance : Arrays.stream(noise).min().orElseThrow())
              ? usualPower[term]
              : 0;
      double power = Math.max(usual, now > significant ? now - variance : 0);
      kept[term] = term == 0 || (!white && power > 0) ? 1 : power / (power + variance);
      termNoise[term] = variance;
      left += kept[term] > 0 ? kept[term] * kept[term] * variance * basis.overlap(term, term) : 0;
    }
    return left;
  }

  private void learn(double size, double phaseRad) {
    for (int term = 1; term < kept.length; term++) {
      double news =
          kept[term] > 0 ? Math.max(0, Samples.energy(terms, term, 1) - termNoise[term]) : 0;
      usualPower[term] += (news - usualPower[term]) / MEMORY_PILOTS;
    }
    if (!mayShape) {
      return;
    }
    double i = 0;
    double q = 0;
    for (int point = 0; point < MessageBand.POINTS; point++) {
      i += MessageBand.share(point) * band.i()[point];
      q += MessageBand.share(point) * band.q()[point];
      shapeRad[point] =
          Math.IEEEremainder(Math.atan2(band.q()[point], band.i()[point]) - phaseRad, 2 * Math.PI);
    }
    shapedPower += (size * size - shapedPower) / MEMORY_PILOTS;
    flatPower += (i * i + q * q - flatPower) / MEMORY_PILOTS;
    shaped = 1 - flatPower / shapedPower > (shaped ? SHAPE_OFF : SHAPE_ON);
  }

  /** Returns the mean slope of the phase across the tones, with Kay's parabolic weights. */
  private double delaySamples() {
    double slopeKept = kept[1];
    kept[1] = 1;
    combine(basis.atTones, kept, model);
    kept[1] = slopeKept;
    double across = 0;
    double along = 0;
    float[] i = model.i();
    float[] q = model.q();
    for (int tone = 1; tone < i.length; tone++) {
      double weight = (double) tone * (i.length - tone);
      double step = 2 * Math.PI * (code.frequency(tone) - code.frequency(tone - 1));
      across += weight * (q[tone] * i[tone - 1] - i[tone] * q[tone - 1]);
      along += weight * step * (i[tone] * i[tone - 1] + q[tone] * q[tone - 1]);
    }
    return along > 0 ? -across / along : 0;
  }

  private void combine(float[][] rows, double[] weights, IqBuffer sum) {
    sum.clear(0, sum.length());
    for (int term = 0; term < rows.length; term++) {
      float weight = term == 0 ? 1 : (float) weights[term];
      if (weight > 0) {
        add(rows[term], weight * terms.i()[term], weight * terms.q()[term], sum);
      }
    }
  }

  private static void add(float[] row, float i, float q, IqBuffer sum) {
    float[] sumI = sum.i();
    float[] sumQ = sum.q();
    for (int n = 0; n < row.length; n++) {
      sumI[n] += i * row[n];
      sumQ[n] += q * row[n];
    }
  }
}
