package dev.lockstep.sdrdriver.internal;

/** Threads that never keep the JVM alive, so that its shutdown hooks can stop the radios. */
public final class Daemons {
  private Daemons() {}

  /** Starts one. */
  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
