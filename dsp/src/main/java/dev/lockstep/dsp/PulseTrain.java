package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;

/**
 * y[n] = Σ x[k]·pulse(n·step − k) for any step, by Farrow's method. Between two source samples the
 * output is a polynomial in time, and each of its coefficients is a filter of the source.
 */
final class PulseTrain implements Waveform {
  private static final int TERMS = 8;
  private static final int CHUNK = 256;
  private static final int MAX_WHOLE_FACTOR = 1024;

  private final Waveform source;
  private final double step;
  private final int span;
  private final float[][] filters;

  @SuppressWarnings("ThreadLocalUsage") // Trains nest, so each needs scratch of its own.
  private final ThreadLocal<Scratch> scratch;

  private PulseTrain(Waveform source, double step, DoubleUnaryOperator pulse, int span) {
    this.source = source;
    this.step = step;
    this.span = span;
    double[] nodes = new double[TERMS];
    Arrays.setAll(nodes, n -> -0.5 * StrictMath.cos(Math.PI * n / (TERMS - 1)));
    filters = new float[TERMS][span];
    for (int k = 0; k < span; k++) {
      double middle = span / 2.0 - 0.5 - k;
      double[] values = Arrays.stream(nodes).map(t -> pulse.applyAsDouble(middle + t)).toArray();
      double[] coefficients = new PolynomialFunctionLagrangeForm(nodes, values).getCoefficients();
      for (int term = 0; term < TERMS; term++) {
        filters[term][k] = (float) coefficients[term];
      }
    }
    scratch =
        ThreadLocal.withInitial(
            () -> new Scratch(new IqBuffer(CHUNK + span), new IqBuffer(TERMS * CHUNK)));
  }

  /** Returns the train with {@code factor} outputs to an input. The span is an even number. */
  static Waveform of(Waveform source, double factor, DoubleUnaryOperator pulse, int span) {
    return factor == Math.rint(factor) && factor <= MAX_WHOLE_FACTOR
        ? new WholePulseTrain(source, (int) factor, pulse, span)
        : new PulseTrain(source, 1 / factor, pulse, span);
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    Scratch work = scratch.get();
    IqBuffer input = work.input();
    IqBuffer terms = work.terms();
    int most = (int) Math.min(1 << 20, Math.max(1, (CHUNK - 2) / step));
    for (int done = 0; done < count; done += most) {
      int run = Math.min(count - done, most);
      double first = Math.floor((double) (start + done) * step);
      int inputs = (int) ((double) (start + done + run - 1) * step - first) + 1;
      source.render((long) first - span / 2 + 1, input, 0, inputs + span - 1);
      int padded = Simd.padded(inputs);
      for (int term = 0; term < TERMS; term++) {
        Convolution.slide(filters[term], input.i(), 0, terms.i(), term * CHUNK, padded);
        Convolution.slide(filters[term], input.q(), 0, terms.q(), term * CHUNK, padded);
      }
      evaluate(terms, start + done, first, out, offset + done, run);
    }
  }

  private void evaluate(
      IqBuffer terms, long start, double first, IqBuffer out, int offset, int count) {
    double index = (double) start;
    for (int n = 0; n < count; n++, index++) {
      double time = index * step;
      double whole = Math.floor(time);
      int at = (int) (whole - first) & (CHUNK - 1); // The mask only spares the range checks.
      float t = (float) (time - whole - 0.5);
      out.i()[offset + n] = polynomial(terms.i(), at, t);
      out.q()[offset + n] = polynomial(terms.q(), at, t);
    }
  }

  private static float polynomial(float[] terms, int at, float t) {
    float square = t * t;
    float low = terms[at] + terms[at + CHUNK] * t;
    low += (terms[at + 2 * CHUNK] + terms[at + 3 * CHUNK] * t) * square;
    float high = terms[at + 4 * CHUNK] + terms[at + 5 * CHUNK] * t;
    high += (terms[at + 6 * CHUNK] + terms[at + 7 * CHUNK] * t) * square;
    return low + high * (square * square);
  }

  private record Scratch(IqBuffer input, IqBuffer terms) {}
}
