package dev.lockstep.calibration.algorithm;

/** What both halves of {@link Training} agree on: the frames, the payload, and when it applies. */
final class TrainingPlan {
  /** The depths δ in radians. The first is that of a search. */
  private static final double[] DEPTHS = {Math.PI / 2, 0.1, 0.13, 0.17, 0.22, 0.29, 0.38, 0.5};

  static final int SEARCH = 0;

  private static final int PHASES = 64;
  private static final int PAYLOADS = PHASES * 8;

  private final int transmitters;
  private final int delaySlots;
  private final int codeLength;

  TrainingPlan(LoopSetup setup) {
    transmitters = setup.transmitters();
    delaySlots = setup.feedbackDelaySlots();
    codeLength = Integer.highestOneBit(2 * transmitters - 1);
  }

  /** The number of slot pairs in a frame: the power of two that gives each transmitter a code. */
  int codeLength() {
    return codeLength;
  }

  int frameSlots() {
    return 2 * codeLength;
  }

  /** The place of a slot's pair in its frame. */
  int pair(long slot) {
    return Math.floorMod(slot, frameSlots()) / 2;
  }

  /** The transmitter whose phase a slot's answer holds. Each has two or more turns in a frame. */
  int addressee(long slot) {
    return Math.floorMod(slot, frameSlots()) % transmitters;
  }

  static long payload(double phase, int depthLevel) {
    return Math.floorMod(Math.round(phase / (2 * Math.PI) * PHASES), PHASES)
        + (long) PHASES * depthLevel;
  }

  static float phase(long payload) {
    return (float) (Math.floorMod(payload, PHASES) * 2 * Math.PI / PHASES);
  }

  /** The level of the ripple that comes nearest to a depth. */
  static int rippleLevel(double depth) {
    int level = 1;
    while (level + 1 < DEPTHS.length && depth * depth > DEPTHS[level] * DEPTHS[level + 1]) {
      level++;
    }
    return level;
  }

  /**
   * The phases and depth in force, for a group of transmitters. They change only between frames,
   * which keeps the codes orthogonal. The receiver has its own copy, for all transmitters.
   */
  static final class OnAir {
    private final TrainingPlan plan;
    private final int first;
    private final float[] phases;
    private final DueQueue commands = new DueQueue(this::obey);
    private int depthLevel = SEARCH;
    private int lastQueuedLevel = SEARCH;

    OnAir(TrainingPlan plan, int first, int count) {
      this.plan = plan;
      this.first = first;
      this.phases = new float[count];
    }

    /** Queues an answer for the first frame by which the whole of its own frame has arrived. */
    void expect(long slot, long payload) {
      int frame = plan.frameSlots();
      long dueFrame = Math.floorDiv(slot, frame) + 1 + (plan.delaySlots + frame - 1) / frame;
      int own = plan.addressee(slot) - first;
      int bits = Math.floorMod(payload, PAYLOADS);
      if ((own >= 0 && own < phases.length) || bits / PHASES != lastQueuedLevel) {
        lastQueuedLevel = bits / PHASES;
        commands.add(dueFrame * frame, (long) plan.addressee(slot) * PAYLOADS + bits);
      }
    }

    void advanceTo(long slot) {
      commands.advanceTo(slot);
    }

    float phase(int own) {
      return phases[own];
    }

    boolean searching() {
      return depthLevel == SEARCH;
    }

    double depth() {
      return DEPTHS[depthLevel];
    }

    private void obey(long command) {
      depthLevel = (int) (command % PAYLOADS) / PHASES;
      long own = command / PAYLOADS - first;
      if (own >= 0 && own < phases.length) {
        phases[(int) own] = TrainingPlan.phase(command);
      }
    }
  }
}
