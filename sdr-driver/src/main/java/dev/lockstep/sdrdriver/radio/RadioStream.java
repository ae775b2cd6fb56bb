package dev.lockstep.sdrdriver.radio;

/**
 * A flow of samples to or from a radio. Reading and writing never block. They throw {@link
 * RadioException} once the radio is lost.
 */
public interface RadioStream extends AutoCloseable {
  /** Starts the radio. A transmitter begins with the samples that were written before this. */
  void start();

  /** Returns how often samples were late or lost since the start. */
  long shortfalls();

  /** Stops the radio at once. Safe to call twice and from any thread. */
  @Override
  void close();
}
