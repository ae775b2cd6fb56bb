package dev.lockstep.flowgraph;

/**
 * Decides between one thread and several by trying both. The blocks' costs cannot settle it: what a
 * sample costs to move between cores, and whether a second core is free, show only in the result.
 */
final class ThreadingTuner {
  /** Several threads must be this much faster, because they burn more of the machine. */
  private static final double MARGIN = 1.05;

  private static final int MAX_TRIAL_INTERVAL = 16;

  private boolean parallel;
  private boolean trying;
  private double rateBefore;
  private double lastRate;
  private int trialInterval = 1;
  private int slicesLeft = 1;

  /** Returns whether the next time slice should use several threads. */
  boolean useThreads() {
    return parallel != trying;
  }

  /** Returns whether the next time slice is a trial, and so should be short. */
  boolean trying() {
    return trying;
  }

  /** Takes the progress a second of the time slice that has just ended. */
  void record(double rate) {
    if (trying) {
      boolean won = parallel ? rate * MARGIN > rateBefore : rate > rateBefore * MARGIN;
      parallel ^= won;
      trialInterval = won ? 1 : Math.min(2 * trialInterval, MAX_TRIAL_INTERVAL);
      slicesLeft = trialInterval;
      trying = false;
    } else {
      // A dip, as when another program takes a core for a moment, must not end the use of several
      // threads.
      rateBefore = parallel ? Math.max(rate, lastRate) : rate;
      lastRate = rate;
      trying = --slicesLeft == 0;
    }
  }
}
