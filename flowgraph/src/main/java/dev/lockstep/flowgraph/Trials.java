package dev.lockstep.flowgraph;

/**
 * Decides between one thread and several by trying both. The blocks' costs cannot settle it: what a
 * sample costs to move between cores, and whether a second core is free, show only in the result.
 */
final class Trials {
  /** Several threads must be this much faster, because they burn more of the machine. */
  private static final double MARGIN = 1.05;

  private static final int LONGEST_REST = 16;

  private boolean spreads;
  private boolean trying;
  private double rateBefore;
  private double lastRate;
  private int rest = 1;
  private int spellsLeft = 1;

  /** Returns whether the next spell should use several threads. */
  boolean spread() {
    return spreads != trying;
  }

  /** Returns whether the next spell is a trial, and so should be short. */
  boolean trying() {
    return trying;
  }

  /** Takes the progress a second of the spell that has just ended. */
  void record(double rate) {
    if (trying) {
      boolean won = spreads ? rate * MARGIN > rateBefore : rate > rateBefore * MARGIN;
      spreads ^= won;
      rest = won ? 1 : Math.min(2 * rest, LONGEST_REST);
      spellsLeft = rest;
      trying = false;
    } else {
      // A dip, as when another program takes a core for a moment, must not end the spreading.
      rateBefore = spreads ? Math.max(rate, lastRate) : rate;
      lastRate = rate;
      trying = --spellsLeft == 0;
    }
  }
}
