package dev.lockstep.calibration.algorithm;

import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.dsp.internal.phasor.PhaseKernels;

/** The transmitter half of {@link Tracking}. */
final class TrackingTransmitters implements TransmitterHalf {
  private static final int WRAP_EVERY_SLOTS = 1024;

  private final TrackingPlan plan;
  private final long seed;
  private final int first;
  private final float[] kept;
  private final float[] sent;

  /** The average of the phases sent, as the receiver averages their amplitudes. */
  private final float[] baseline;

  /** How each slot's phases differed from the baseline, scaled to an RMS of 1. */
  private final SlotHistory directions;

  private final DueQueue words = new DueQueue(this::obey);
  private boolean playing;
  private int heardWord;
  private float step;
  private float probe;

  /** Takes over the array of phases to start from. */
  TrackingTransmitters(LoopSetup setup, int first, float[] kept, int word) {
    this.plan = new TrackingPlan(setup);
    this.seed = setup.seed();
    this.first = first;
    this.kept = kept;
    this.sent = new float[kept.length];
    this.baseline = new float[kept.length];
    this.directions = new SlotHistory(setup, kept.length);
    this.heardWord = word;
    obey(word);
  }

  @Override
  public float[] phases(long slot) {
    words.advanceTo(slot);
    if (!playing) {
      playing = true;
      System.arraycopy(kept, 0, baseline, 0, kept.length);
    }
    if (slot % WRAP_EVERY_SLOTS == 0) {
      wrap();
    }
    PhaseKernels.FASTEST.addSigns(Draws.key(seed, slot), first, probe, 1, kept, sent);
    float[] direction = directions.open(slot);
    float scale = (float) (1 / (probe * Math.sqrt(TrackingPlan.INNOVATION_VARIANCE)));
    for (int i = 0; i < sent.length; i++) {
      float change = sent[i] - baseline[i];
      // A burst of late answers moves the kept phase far. Unbounded, that would feed on itself.
      direction[i] = Math.max(-2f, Math.min(2f, change * scale));
      baseline[i] += TrackingPlan.BASELINE_WEIGHT * change;
    }
    return sent;
  }

  @Override
  public void feedback(long slot, long payload) {
    words.advanceTo(slot);
    int bit = plan.wordBit(slot);
    if (bit >= 0) {
      heardWord = (heardWord & ~(1 << bit)) | ((int) (payload & 1) << bit);
      words.add(plan.dueSlot(slot), heardWord);
      return;
    }
    float[] direction = directions.find(slot);
    if (direction != null) {
      float move = payload == 1 ? step : -step;
      for (int i = 0; i < kept.length; i++) {
        kept[i] += move * direction[i];
      }
    }
  }

  @Override
  public float[] keptPhases() {
    return kept;
  }

  private void obey(long word) {
    step = (float) plan.step((int) word);
    probe = (float) plan.probe((int) word);
  }

  /**
   * Following a frequency offset winds a phase up without end, and a float would lose its steps.
   */
  private void wrap() {
    for (int i = 0; i < kept.length; i++) {
      float turns = (float) (2 * Math.PI * Math.rint(kept[i] / (2 * Math.PI)));
      kept[i] -= turns;
      baseline[i] -= turns;
    }
  }
}
