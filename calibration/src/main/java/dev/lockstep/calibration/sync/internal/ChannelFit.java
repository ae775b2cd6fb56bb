package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.Arrays;
import java.util.List;

/**
 * One transmitter's channel across the band, from its tones. It is expanded in a {@link ToneBasis},
 * and each term is kept only as far as it has stood out from the noise. So a flat channel is
 * measured as well as if it were known to be flat, and echoes are followed where there are some.
 */
final class ChannelFit {
  /** Noise alone gives a term this much of its variance once in 8000 times. */
  private static final double SIGNIFICANT = 9;

  private static final double MEMORY_PILOTS = 16;

  /**
   * Neither noise nor fading lifts a tone's power this far over the median once in 60,000 times.
   */
  private static final float SPIKE = 16;

  /** A weight for each frequency is used from a gain in power of 2%, until it falls to 0.6%. */
  private static final double SHAPE_ON = 0.02;

  private static final double SHAPE_OFF = 0.006;

  /** The channel at each tone. */
  final IqBuffer tones;

  /** The squared error of the fit at each tone, scaled to have the noise's variance. */
  final float[] errors;

  private final PilotCode code;
  private final ToneBasis basis;
  private final boolean mayShape;
  private final IqBuffer terms;
  private final IqBuffer model;
  private final IqBuffer band = new IqBuffer(MessageBand.POINTS);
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
    errors = new float[shape.tones()];
    terms = new IqBuffer(basis.terms());
    usualPower = new double[basis.terms()];
    kept = new double[basis.terms()];
  }

  /** Takes this transmitter's tones from a period's spectrum, and fits them. */
  void load(IqBuffer spectrum, long frame) {
    code.divide(spectrum, frame, tones);
    dropSpikes();
    fit();
  }

  /** A fit would bend towards a tone far above the rest, so that takes its neighbour's value. */
  private void dropSpikes() {
    Samples.magnitudeSquared(tones, 0, errors, 0, errors.length);
    Arrays.sort(errors);
    float limit = SPIKE * errors[errors.length / 2];
    if (errors[errors.length - 1] <= limit) {
      return;
    }
    Samples.magnitudeSquared(tones, 0, errors, 0, errors.length);
    int good = 0;
    while (errors[good] > limit) {
      good++;
    }
    for (int tone = 0; tone < errors.length; tone++) {
      good = errors[tone] > limit ? good : tone;
      tones.copyTo(good, tones, tone, 1);
    }
  }

  /** Replaces each tone whose error is above a limit, and fits again. Returns whether any was. */
  boolean blank(double limit) {
    boolean any = false;
    for (int tone = 0; tone < errors.length; tone++) {
      any |= errors[tone] > limit;
    }
    if (!any) {
      return false;
    }
    // The full fit has bent towards the interference, so the usual terms stand in for it.
    combine(basis.atTones, kept, model);
    for (int tone = 0; tone < errors.length; tone++) {
      if (errors[tone] > limit) {
        model.copyTo(tone, tones, tone, 1);
      }
    }
    fit();
    return true;
  }

  private void fit() {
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
    float scale = (float) errors.length / (errors.length - terms.length());
    for (int tone = 0; tone < errors.length; tone++) {
      float i = tones.i()[tone] - model.i()[tone];
      float q = tones.q()[tone] - model.q()[tone];
      errors[tone] = scale * (i * i + q * q);
    }
  }

  /** Returns the mean power of the fitted channel across all tones, less the noise in it. */
  double widePower(double noise) {
    return (Samples.energy(terms, 0, terms.length()) - terms.length() * noise) / errors.length;
  }

  /** Returns the reading, given the noise's variance at one tone. */
  PilotReading reading(double noise) {
    // A pilot that is not where it should be fits badly, however quiet the band is.
    double own = 0;
    for (float error : errors) {
      own += error / errors.length;
    }
    double variance = own > noise * (1 + 6 / Math.sqrt(errors.length / 2.0)) ? own : noise;
    chooseTerms(variance);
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
    double gainVariance = variance * noiseGain();
    double phaseRad = Math.atan2(q, i);
    if (power > SIGNIFICANT * gainVariance) {
      learn(variance, size, phaseRad);
    }
    return new PilotReading(
        phaseRad,
        delaySamples(),
        power,
        Samples.energy(terms, 0, 1) / errors.length,
        gainVariance,
        (i * i + q * q) / gainVariance,
        shaped ? Arrays.stream(shapeRad).boxed().toList() : List.of());
  }

  /** Weights each term as a Wiener filter would, by its power over the noise. */
  private void chooseTerms(double variance) {
    kept[0] = 1;
    for (int term = 1; term < kept.length; term++) {
      double now = Samples.energy(terms, term, 1);
      double usual = usualPower[term] > variance ? usualPower[term] : 0;
      double power = Math.max(usual, now > SIGNIFICANT * variance ? now - variance : 0);
      kept[term] = power / (power + variance);
    }
  }

  /** Returns the noise's mean power across the message's band, over its variance at one tone. */
  private double noiseGain() {
    double sum = 0;
    for (int term = 0; term < kept.length; term++) {
      for (int point = 0; kept[term] > 0 && point < MessageBand.POINTS; point++) {
        double weight = kept[term] * basis.inBand[term][point];
        sum += MessageBand.share(point) * weight * weight;
      }
    }
    return sum;
  }

  private void learn(double variance, double size, double phaseRad) {
    for (int term = 1; term < kept.length; term++) {
      // A burst of interference says little about the channel, so it counts for little.
      double now = Samples.energy(terms, term, 1);
      double news = now > SIGNIFICANT * variance || kept[term] > 0 ? now - variance : 0;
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
