package dev.lockstep.calibration.loop;

import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.List;

/** The streams of all of a plan's radios, set up but not yet started. */
interface RadioSet extends AutoCloseable {
  List<TransmitStream> transmitters();

  ReceiveStream receiver();

  /** Starts them all. Each transmitter begins with what has been written to it. */
  void start();

  /** Stops and releases them all. Safe to call twice and from any thread. */
  @Override
  void close();
}
