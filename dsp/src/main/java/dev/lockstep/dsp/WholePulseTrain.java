package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.Simd;
import java.util.function.DoubleUnaryOperator;

/**
 * y[n] = Σ x[k]·pulse(n / L − k) for a whole L: one short filter for each of the L phases. A vector
 * holds one phase of many inputs, or where there are enough phases, many phases of one input.
 */
final class WholePulseTrain implements Waveform {
  private static final int CHUNK = 256;

  /** Two rows of the largest factor, which still fit the nearest cache. */
  private static final int ROWS_SAMPLES = 2048;

  private final Waveform source;
  private final int factor;
  private final int span;
  private final float[][] phases;

  /** For each {@link Simd#PAD} phases, their first taps, their second, and so on; or empty. */
  private final float[] byLane;

  @SuppressWarnings("ThreadLocalUsage") // Trains nest, so each needs scratch of its own.
  private final ThreadLocal<Scratch> scratch;

  /** The pulse is cut to {@code span} source samples, an even number, around time 0. */
  WholePulseTrain(Waveform source, int factor, DoubleUnaryOperator pulse, int span) {
    this.source = source;
    this.factor = factor;
    this.span = span;
    int before = span / 2 - 1;
    phases = new float[factor][span];
    for (int p = 0; p < factor; p++) {
      for (int k = 0; k < span; k++) {
        phases[p][k] = (float) pulse.applyAsDouble((double) p / factor + before - k);
      }
    }
    boolean wide = factor >= Simd.PAD && span % Convolution.GROUP == 0;
    byLane = new float[wide ? Simd.padded(factor) * span : 0];
    for (int p = 0; wide && p < factor; p++) {
      for (int k = 0; k < span; k++) {
        byLane[(p & -Simd.PAD) * span + k * Simd.PAD + p % Simd.PAD] = phases[p][k];
      }
    }
    scratch =
        ThreadLocal.withInitial(
            () ->
                new Scratch(new IqBuffer(CHUNK + span), new IqBuffer(Simd.ALIGNED + ROWS_SAMPLES)));
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    Scratch work = scratch.get();
    boolean wide =
        byLane.length > 0 && Kernel.PHASES.takesVectors(count * span / Convolution.GROUP);
    int most = wide ? ROWS_SAMPLES / Simd.padded(factor) : CHUNK;
    for (int done = 0; done < count; ) {
      long first = Math.floorDiv(start + done, factor);
      int skipped = Math.floorMod(start + done, factor);
      int run = Math.min(count - done, most * factor - skipped);
      int inputs = (skipped + run + factor - 1) / factor;
      source.render(first - span / 2 + 1, work.input(), 0, inputs + span - 1);
      if (wide) {
        fillRows(work.input().i(), work.sums().i(), inputs);
        fillRows(work.input().q(), work.sums().q(), inputs);
        joinRows(work.sums(), skipped, out, offset + done, run);
      } else {
        filterEachPhase(work, skipped, out, offset + done, run);
      }
      done += run;
    }
  }

  /** Writes a row of all phases, padded to whole vectors, for each input. */
  private void fillRows(float[] x, float[] rows, int inputs) {
    int row = Simd.padded(factor);
    for (int p = 0; p < factor; p += Species.LANES) {
      for (int k = 0; k < span; k += Convolution.GROUP) {
        int tap = (p & -Simd.PAD) * span + k * Simd.PAD + p % Simd.PAD;
        VectorConvolution.phases(byLane, tap, k > 0, x, k, rows, Simd.ALIGNED + p, row, inputs);
      }
    }
  }

  private void joinRows(IqBuffer rows, int skipped, IqBuffer out, int offset, int count) {
    int row = Simd.padded(factor);
    int unbroken = row == factor ? ROWS_SAMPLES : factor;
    for (int done = 0, at = Simd.ALIGNED, from = skipped; done < count; at += row, from = 0) {
      int run = Math.min(count - done, unbroken - from);
      rows.copyTo(at + from, out, offset + done, run);
      done += run;
    }
  }

  private void filterEachPhase(Scratch work, int skipped, IqBuffer out, int offset, int count) {
    for (int n = 0; n < Math.min(factor, count); n++) {
      int from = skipped + n < factor ? 0 : 1;
      float[] taps = phases[skipped + n - from * factor];
      int outputs = (count - n + factor - 1) / factor;
      IqBuffer sums = work.sums();
      Convolution.slide(taps, work.input().i(), from, sums.i(), 0, Simd.padded(outputs));
      Convolution.slide(taps, work.input().q(), from, sums.q(), 0, Simd.padded(outputs));
      spread(sums, out, offset + n, outputs);
    }
  }

  private void spread(IqBuffer sums, IqBuffer out, int offset, int count) {
    for (int n = 0; n < count; n++) {
      out.i()[offset + n * factor] = sums.i()[n];
      out.q()[offset + n * factor] = sums.q()[n];
    }
  }

  private record Scratch(IqBuffer input, IqBuffer sums) {}
}
