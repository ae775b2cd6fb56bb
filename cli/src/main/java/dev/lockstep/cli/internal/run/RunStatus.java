package dev.lockstep.cli.internal.run;

/** How far a run got. */
public enum RunStatus {
  /** It is under way, or it was killed before it could say otherwise. */
  RUNNING,
  /** It reached its planned end. */
  COMPLETE,
  /** The user stopped it. */
  STOPPED,
  /** An error ended it. */
  FAILED
}
