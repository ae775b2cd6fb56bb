package dev.lockstep.sdrdriver.radio;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.RadioProbe;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import org.jspecify.annotations.Nullable;

/**
 * What all hardware shares: the permission to transmit, one stream at a time, and closing once. Its
 * monitor guards every control call, so the native handle is never used after its release. No
 * thread that moves samples takes that monitor.
 */
abstract class HardwareRadio implements Radio, RadioProbe {
  final RadioAddress address;
  private final Permission permission;
  private @Nullable HardwareStream stream;
  private boolean closed;

  HardwareRadio(RadioAddress address, Permission permission) {
    this.address = address;
    this.permission = permission;
  }

  /** Applies the settings and makes a stream that is also a {@link TransmitStream}. */
  abstract HardwareStream newTransmitter(RadioSettings settings);

  /** Applies the settings and makes a stream that is also a {@link ReceiveStream}. */
  abstract HardwareStream newReceiver(RadioSettings settings);

  /** Frees the native handle. Called once; never throws. */
  abstract void release();

  @Override
  public final String name() {
    return address.toString();
  }

  @Override
  public final synchronized TransmitStream transmit(RadioSettings settings) {
    permission.requireTransmit(address);
    prepare(settings);
    stream = newTransmitter(settings);
    return (TransmitStream) stream;
  }

  @Override
  public final synchronized ReceiveStream receive(RadioSettings settings) {
    prepare(settings);
    stream = newReceiver(settings);
    return (ReceiveStream) stream;
  }

  private void prepare(RadioSettings settings) {
    address.check(settings);
    if (closed) {
      throw new RadioException(name() + " is closed; open it again");
    }
    if (stream != null) {
      if (!stream.isClosed()) {
        throw new BadInputException(name() + " already has a stream; use one radio for each");
      }
      stream.close(); // Another thread may have begun this and be waiting for the monitor.
    }
  }

  @Override
  public final synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (stream != null) {
        stream.close();
      }
    } finally {
      release();
      RadioShutdownHook.remove(this);
    }
  }
}
