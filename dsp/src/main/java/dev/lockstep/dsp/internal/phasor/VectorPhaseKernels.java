package dev.lockstep.dsp.internal.phasor;

import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C10;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C12;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C2;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C4;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C6;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.C8;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.FIXED_STEP;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.FIXER;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.FIXER_BITS;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.ROUNDER;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S1;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S11;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S3;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S5;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S7;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.S9;
import static dev.lockstep.dsp.internal.phasor.PlainPhaseKernels.TURNS_PER_RADIAN;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels in the Vector API. A vector that crosses a method boundary may be boxed, and the JIT
 * inlines only so much, so each loop stands alone and spells out its hash or its polynomial.
 */
final class VectorPhaseKernels implements PhaseKernels {
  /** The width of all other kernels: JDK 17 boxes vectors once a process mixes two. */
  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.vectorBitSize() > 512
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final Class<? extends FloatVector> FLOAT =
      FLOATS.vectorType().asSubclass(FloatVector.class);
  private static final int LANES = FLOATS.length();
  private static final int[] SPREAD_BY_LANE =
      IntStream.range(0, LANES).map(lane -> lane * Draws.SPREAD).toArray();

  /** This many terms of up to 2²⁰ fit in an int. */
  private static final int BLOCK = 1024;

  @Override
  public void addUniform(long key, int first, float scale, float[] in, float[] out) {
    int bound = in.length & -LANES;
    for (int i = 0; i < bound; i += LANES) {
      var x =
          IntVector.fromArray(INTS, SPREAD_BY_LANE, 0).add((first + i) * Draws.SPREAD + (int) key);
      x = x.lanewise(XOR, x.lanewise(LSHR, 16)).mul(Draws.FIRST_MIX).add((int) (key >>> 32));
      x = x.lanewise(XOR, x.lanewise(LSHR, 15)).mul(Draws.SECOND_MIX);
      var u = FLOAT.cast(x.convertShape(I2F, FLOATS, 0)).mul(Draws.TO_UNIT);
      u.mul(scale).add(FloatVector.fromArray(FLOATS, in, i)).intoArray(out, i);
    }
    PlainPhaseKernels.addUniformFrom(bound, key, first, scale, in, out);
  }

  @Override
  public void addSigns(long key, int first, float step, float share, float[] in, float[] out) {
    int bound = in.length & -LANES;
    for (int i = 0; i < bound; i += LANES) {
      var x =
          IntVector.fromArray(INTS, SPREAD_BY_LANE, 0).add((first + i) * Draws.SPREAD + (int) key);
      x = x.lanewise(XOR, x.lanewise(LSHR, 16)).mul(Draws.FIRST_MIX).add((int) (key >>> 32));
      x = x.lanewise(XOR, x.lanewise(LSHR, 15)).mul(Draws.SECOND_MIX);
      var u = FLOAT.cast(x.convertShape(I2F, FLOATS, 0)).mul(Draws.TO_UNIT);
      var signed = FloatVector.broadcast(FLOATS, step).blend(-step, u.compare(LT, 0f));
      var move = signed.blend(0f, u.abs().compare(GT, share));
      move.add(FloatVector.fromArray(FLOATS, in, i)).intoArray(out, i);
    }
    PlainPhaseKernels.addSignsFrom(bound, key, first, step, share, in, out);
  }

  @Override
  public void sumPhasors(float[] amplitudes, float[] channels, float[] phases, double[] sum) {
    int bound = amplitudes.length & -LANES;
    sum[0] = 0;
    sum[1] = 0;
    for (int from = 0; from < bound; from += BLOCK) {
      addBlock(from, Math.min(bound, from + BLOCK), amplitudes, channels, phases, sum);
    }
    PlainPhaseKernels.addPhasorsFrom(bound, amplitudes, channels, phases, sum);
  }

  private static void addBlock(
      int from, int to, float[] amplitudes, float[] channels, float[] phases, double[] sum) {
    var real = IntVector.zero(INTS);
    var imaginary = IntVector.zero(INTS);
    for (int i = from; i < to; i += LANES) {
      var channel = FloatVector.fromArray(FLOATS, channels, i);
      var turns = channel.add(FloatVector.fromArray(FLOATS, phases, i)).mul(TURNS_PER_RADIAN);
      var t = turns.sub(turns.add(ROUNDER).sub(ROUNDER));
      var s = t.mul(t);
      var size = FloatVector.fromArray(FLOATS, amplitudes, i);
      var q = s.mul(s);
      var cos = s.mul(C12).add(C10).mul(s).add(C8).mul(q).add(s.mul(C6).add(C4));
      cos = cos.mul(q).add(s.mul(C2).add(1f));
      var sin = s.mul(S11).add(S9).mul(q).add(s.mul(S7).add(S5)).mul(q).add(s.mul(S3).add(S1));
      real = real.add(FLOAT.cast(cos.mul(size).add(FIXER)).reinterpretAsInts());
      imaginary = imaginary.add(FLOAT.cast(sin.mul(t.mul(size)).add(FIXER)).reinterpretAsInts());
    }
    int offset = (to - from) * FIXER_BITS;
    sum[0] += (real.reduceLanes(ADD) - offset) * FIXED_STEP;
    sum[1] += (imaginary.reduceLanes(ADD) - offset) * FIXED_STEP;
  }
}
