package dev.lockstep.sdrdriver.radio;

/**
 * One half-duplex radio, real or simulated. Making a stream checks and applies its settings;
 * nothing is sent or received before {@link RadioStream#start}.
 */
public interface Radio extends AutoCloseable {
  /** Returns the name that users know it by, such as {@code hackrf:be0c0001}. */
  String name();

  /** Sets the radio up to transmit. */
  TransmitStream transmit(RadioSettings settings);

  /** Sets the radio up to receive. */
  ReceiveStream receive(RadioSettings settings);

  /** Stops any stream and releases the radio. Safe to call twice and from any thread. */
  @Override
  void close();
}
