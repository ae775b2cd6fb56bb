package dev.lockstep.sdrdriver.radio;

import java.util.function.BooleanSupplier;

/**
 * How far ahead of the radio a transmitter writes: fixed, or the least that this computer keeps
 * filled. Time here is the count of samples played, so the rule does not depend on the wall clock.
 *
 * <p>The <em>margin</em> is what has been written and not yet played. A pause of the writer, or of
 * the driver's thread, shows as a dip in it. The length Q is raised at once to 2.5 times any dip,
 * which is before the queue runs dry. Otherwise it creeps down, with 1/Q growing at a steady rate:
 * a long queue costs the beam much and is given up soon, and a short one is shortened slowly. A
 * shortfall doubles Q and halves the creep, so a pause that recurs is learnt. Short pauses, such as
 * the collector's, are remembered for longer, since room for them costs little. Room is also kept
 * for as long as the JVM is compiling, when pauses come with no warning.
 *
 * <p>One thread calls {@link #update}.
 */
final class QueueLength {
  /** Long enough for the pauses of code that is still being compiled. */
  static final double FIRST_SECONDS = 0.04;

  /**
   * The nodes have run all their code once by this time, and none of it is interpreted any more.
   */
  private static final double COLD_SECONDS = 1.5;

  /** Independent crystals lose the beam beyond this, so more would not help. */
  static final double LONGEST_SECONDS = 0.1;

  /** A young collection pauses every thread for up to 4 ms, with no warning dip before it. */
  private static final double SHORTEST_SECONDS = 0.006;

  /** A dip of two transfers, a third of Q, is ordinary. One of three is the last warning. */
  private static final double HEADROOM = 2.5;

  /** The growth of 1/Q, in 1/s². Whatever it was, Q is under 10 ms a second later. */
  private static final double FULL_CREEP = 100;

  private static final double SLOWEST_CREEP = FULL_CREEP / 32;

  /** The creep regains a factor of e in this time. */
  private static final double RECOVERY_SECONDS = 20;

  /** Shortfalls closer together than this are one spell of load, and slow the creep only once. */
  private static final double SPELL_SECONDS = 0.5;

  /** This much queue costs about 1% of the beam at 915 MHz, and a slip costs far more. */
  private static final double MOST_REMEMBERED_SECONDS = 0.016;

  /** A young collection comes every few seconds. */
  private static final double MEMORY_SECONDS = 10;

  /** Keeps a ring's size in bytes inside an int at any sample rate. */
  static final int MOST_SAMPLES = 1 << 25;

  private final BooleanSupplier compiling;
  private final double rateHz;
  private final int shortest;
  private final int longest;
  private double length;
  private double attained;
  private double remembered;
  private double creep = FULL_CREEP;
  private double quietSeconds;
  private double playedSeconds;
  private volatile int samples;

  private QueueLength(
      double rateHz, double shortest, double first, double longest, BooleanSupplier compiling) {
    this.compiling = compiling;
    this.rateHz = rateHz;
    this.shortest = (int) Math.min(MOST_SAMPLES, shortest);
    this.longest = (int) Math.min(MOST_SAMPLES, longest);
    samples = (int) Math.min(MOST_SAMPLES, first);
    length = samples;
    attained = samples;
  }

  static QueueLength fixed(long samples) {
    return new QueueLength(1, (double) samples, (double) samples, (double) samples, () -> false);
  }

  /** Never goes below {@code floor} samples, which the radio's own transfers need. */
  static QueueLength auto(
      double rateHz, int floor, double firstSeconds, BooleanSupplier compiling) {
    return new QueueLength(
        rateHz,
        Math.max(floor, SHORTEST_SECONDS * rateHz),
        Math.max(floor, firstSeconds * rateHz),
        Math.max(floor, Math.max(firstSeconds, LONGEST_SECONDS) * rateHz),
        compiling);
  }

  /** Safe from any thread. */
  int samples() {
    return samples;
  }

  int longest() {
    return longest;
  }

  /** Returns the length that the writer has caught up with, which lags after a rise. */
  int attained() {
    return (int) attained;
  }

  /** Takes the samples played since the last call, and the margin that they have left. */
  void update(long played, long margin) {
    if (shortest == longest) {
      return;
    }
    double seconds = (double) played / rateHz;
    quietSeconds += seconds;
    playedSeconds += seconds;
    attained = Math.min(length, Math.max(attained, (double) (margin + played)));
    creep = Math.min(FULL_CREEP, creep * (1 + seconds / RECOVERY_SECONDS));
    double crept = 1 / (1 / length + creep * seconds / rateHz);
    double dip = attained - (double) margin;
    remembered /= 1 + seconds / MEMORY_SECONDS;
    remember(HEADROOM * (dip - attained / 3));
    set(Math.max(crept, HEADROOM * dip));
  }

  /** Takes a shortfall. */
  void backOff() {
    if (quietSeconds > SPELL_SECONDS) {
      creep = Math.max(SLOWEST_CREEP, creep / 2);
    }
    remember(2 * attained);
    set(Math.max(length, 2 * attained));
    quietSeconds = 0;
  }

  private void remember(double needed) {
    // Shortfalls that keep coming cost more than twice that queue does.
    double most = creep < FULL_CREEP / 3 ? 2 * MOST_REMEMBERED_SECONDS : MOST_REMEMBERED_SECONDS;
    remembered = Math.max(remembered, Math.min(most * rateHz, needed));
  }

  private void set(double wanted) {
    double whileCompiling = playedSeconds < COLD_SECONDS ? FIRST_SECONDS : MOST_REMEMBERED_SECONDS;
    double least = Math.max(remembered, compiling.getAsBoolean() ? whileCompiling * rateHz : 0);
    length = Math.max(shortest, Math.min(longest, Math.max(least, wanted)));
    samples = (int) length;
  }
}
