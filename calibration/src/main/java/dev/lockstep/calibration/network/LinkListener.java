package dev.lockstep.calibration.network;

/** Hears what happens on a link. It is called on the link's own thread, never on a node's. */
@FunctionalInterface
public interface LinkListener {
  /** Takes one line for the user, and whether it tells of something wrong. */
  void news(boolean warning, String text);
}
