package dev.lockstep.calibration.loop;

import java.util.concurrent.locks.LockSupport;

/** The pause of a thread whose radio has nothing for it: short beside any radio's queue. */
final class Nap {
  static final double SECONDS = 1e-3;

  private Nap() {}

  static void take() {
    LockSupport.parkNanos((long) (SECONDS * 1e9));
  }
}
