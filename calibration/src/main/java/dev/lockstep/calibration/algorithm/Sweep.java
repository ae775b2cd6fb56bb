package dev.lockstep.calibration.algorithm;

/**
 * Measures the transmitters one at a time, from amplitude alone, and tells each its phase bit by
 * bit. Two bits each give a gain of sinc(π/4) = 0.90, and three give 0.97.
 *
 * <p>Slot 0 is sent as it is. In slots 2i + 1 and 2i + 2, transmitter i turns by +120° and −120°.
 * Those three amplitudes give its phasor against the sum, and its first two bits go out with slots
 * 2i + 2 and 2i + 3. The phases on the air stay still until all are measured, so neither delay nor
 * a lost bit can spoil another's measurement. Two more rounds of one bit each need no probing. Then
 * {@link Tracking} holds the beam, and mends whatever noise or loss has left.
 */
final class Sweep implements FeedbackAlgorithm {
  static final int BITS = 4;
  static final double TURN = 2 * Math.PI / 3;

  @Override
  public String name() {
    return "sweep";
  }

  @Override
  public TransmitterHalf transmitters(LoopSetup setup, int first, int count) {
    return new Transmitters(setup, first, count);
  }

  @Override
  public ReceiverHalf receiver(LoopSetup setup) {
    return new SweepReceiver(setup);
  }

  /** The first slot after the last bit of the sweep. */
  static long endSlot(int transmitters) {
    return (long) BITS * transmitters + 2;
  }

  /** The transmitter that the answer to a slot, from 2 on, is meant for. */
  static int addressee(long slot, int transmitters) {
    long sent = slot - 2;
    return (int) (sent < 2L * transmitters ? sent / 2 : sent % transmitters);
  }

  /** Which of its bits that answer is. Bit k turns the phase by ±π/2^(k+1). */
  static int place(long slot, int transmitters) {
    long sent = slot - 2;
    return (int) (sent < 2L * transmitters ? sent % 2 : sent / transmitters);
  }

  private static final class Transmitters implements TransmitterHalf {
    private final int transmitters;
    private final int first;
    private final float[] kept;
    private final float[] probing;
    private final TransmitterHalf holding;
    private int turned;

    Transmitters(LoopSetup setup, int first, int count) {
      this.transmitters = setup.transmitters();
      this.first = first;
      this.kept = new float[count];
      this.probing = new float[count];
      this.holding = new TrackingTransmitters(setup, first, kept, TrackingPlan.HOLD);
    }

    @Override
    public float[] phases(long slot) {
      if (slot >= endSlot(transmitters)) {
        return holding.phases(slot);
      }
      if (slot > 2L * transmitters) {
        return kept;
      }
      probing[turned] = 0;
      long own = Math.floorDiv(slot - 1, 2) - first;
      if (own >= 0 && own < probing.length) {
        turned = (int) own;
        probing[turned] = (float) (slot % 2 == 1 ? TURN : -TURN);
      }
      return probing;
    }

    @Override
    public void feedback(long slot, long payload) {
      if (slot >= endSlot(transmitters)) {
        holding.feedback(slot, payload);
      } else if (slot >= 2) {
        int own = addressee(slot, transmitters) - first;
        if (own >= 0 && own < kept.length) {
          double turn = Math.PI / (2 << place(slot, transmitters));
          kept[own] += (float) (payload == 1 ? turn : -turn);
        }
      }
    }

    @Override
    public float[] keptPhases() {
      return kept;
    }
  }
}
