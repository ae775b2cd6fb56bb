package dev.lockstep.calibration.algorithm;

/**
 * Orthogonal training: the receiver hears all transmitters at once, tells them apart by their Walsh
 * codes, and sends each its phase. It adds up complex amplitudes over as many slots as the noise
 * demands, so it works where no single slot shows a signal.
 *
 * <p>In each pair of slots transmitter i sends θᵢ + wδ and then θᵢ − wδ, where w = ±1 is the pair's
 * chip of its code. A search uses δ = 90°, which puts all power into training. Once the phases are
 * known, δ shrinks to a ripple on the beam. Each answer holds the phase of one transmitter, in turn
 * (6 bits), and δ (3 bits). The phases are absolute, so the next round mends a lost one.
 */
final class Training implements FeedbackAlgorithm {
  @Override
  public String name() {
    return "training";
  }

  @Override
  public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
    return new Transmitters(new TrainingPlan(setup), first, count);
  }

  @Override
  public ReceiverHalf receiver(LoopSetup setup) {
    return new TrainingReceiver(setup);
  }

  private static final class Transmitters implements TransmitterHalf {
    private final TrainingPlan plan;
    private final int first;
    private final float[] kept;
    private final float[] sent;
    private final TrainingPlan.OnAir onAir;

    Transmitters(TrainingPlan plan, int first, int count) {
      this.plan = plan;
      this.first = first;
      this.kept = new float[count];
      this.sent = new float[count];
      this.onAir = new TrainingPlan.OnAir(plan, first, count);
    }

    @Override
    public float[] phases(long slot) {
      onAir.advanceTo(slot);
      float depth = (float) (slot % 2 == 0 ? onAir.depth() : -onAir.depth());
      int pair = plan.pair(slot);
      for (int i = 0; i < sent.length; i++) {
        sent[i] = onAir.phase(i) + depth * (1 - 2 * (Integer.bitCount((first + i) & pair) & 1));
      }
      return sent;
    }

    @Override
    public void feedback(long slot, long payload) {
      onAir.advanceTo(slot);
      onAir.expect(slot, payload);
      int own = plan.addressee(slot) - first;
      if (own >= 0 && own < kept.length) {
        kept[own] = TrainingPlan.phase(payload);
      }
    }

    @Override
    public float[] keptPhases() {
      return kept;
    }
  }
}
