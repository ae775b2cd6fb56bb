package dev.lockstep.calibration.algorithm;

import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.dsp.internal.phasor.PhaseKernels;
import java.util.function.LongFunction;

/**
 * The paper's rule, equations (7) and (8): each transmitter tries a random step, and keeps it if
 * the receiver answers 1, "stronger than ever before". Slot 0 is sent without a step, so that the
 * receiver learns the starting amplitude.
 *
 * <p>With late feedback the transmitters go on trying steps from the phases that they hold, and a 1
 * makes them adopt the phases sent in the slot that it names. Without delay that is (7).
 */
final class OneBit implements FeedbackAlgorithm {
  private final Perturbation perturbation;

  OneBit(Perturbation perturbation) {
    this.perturbation = perturbation;
  }

  @Override
  public String name() {
    return "one-bit";
  }

  @Override
  public FeedbackAlgorithm withPerturbation(Perturbation steps) {
    return new OneBit(steps);
  }

  @Override
  public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
    LongFunction<Perturbation.Fixed> steps =
        perturbation instanceof Perturbation.Fixed fixed
            ? slot -> fixed
            : StepSchedule.of((Perturbation.Optimal) perturbation, setup)::at;
    return new Transmitters(setup, first, count, steps);
  }

  @Override
  public ReceiverHalf receiver(LoopSetup setup) {
    return new ReceiverHalf() {
      private double best = Double.NEGATIVE_INFINITY;

      @Override
      public long answer(long slot, Measurement measurement) {
        if (measurement.isFinite() && measurement.magnitude() > best) {
          best = measurement.magnitude();
          return 1;
        }
        return 0;
      }
    };
  }

  private static final class Transmitters implements TransmitterHalf {
    private final long seed;
    private final int first;
    private final LongFunction<Perturbation.Fixed> steps;
    private final SlotHistory sent;
    private final float[] kept;

    Transmitters(LoopSetup setup, int first, int count, LongFunction<Perturbation.Fixed> steps) {
      this.seed = setup.seed();
      this.first = first;
      this.steps = steps;
      this.sent = new SlotHistory(setup, count);
      this.kept = new float[count];
    }

    @Override
    public float[] phases(long slot) {
      float[] phases = sent.open(slot);
      Perturbation.Fixed step = steps.apply(slot);
      float delta = slot == 0 ? 0 : (float) step.deltaRadians();
      long key = Draws.key(seed, slot);
      if (step instanceof Perturbation.Uniform) {
        PhaseKernels.FASTEST.addUniform(key, first, delta, kept, phases);
      } else {
        double share = step instanceof Perturbation.ThreePoint three ? 2 * three.probability() : 1;
        PhaseKernels.FASTEST.addSigns(key, first, delta, (float) share, kept, phases);
      }
      return phases;
    }

    @Override
    public void feedback(long slot, long payload) {
      float[] phases = sent.find(slot);
      if (payload == 1 && phases != null) {
        System.arraycopy(phases, 0, kept, 0, kept.length);
      }
    }

    @Override
    public float[] keptPhases() {
      return kept;
    }
  }
}
