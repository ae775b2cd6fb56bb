package dev.lockstep.sdrdriver.air;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A radio on the air that an {@link AirServer} on this computer serves. Making a stream waits up to
 * a minute for the air to come up; closing the radio or an interrupt ends that wait.
 *
 * <p>The air waits for every started stream, so a transmitter that wants to be silent writes zeros
 * or closes its stream. A stream throws {@link RadioException} once the air has ended or dropped
 * it.
 */
public final class RemoteAir implements Radio {
  /** The TCP port on loopback that is used unless another is given. */
  public static final int DEFAULT_PORT = 5470;

  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Duration RETRY = Duration.ofMillis(100);

  private static final int GREETINGS = 3;

  private final int port;
  private final int radio;
  private volatile @Nullable RemoteStream stream;
  private volatile boolean closed;

  private RemoteAir(int port, int radio) {
    if (port < 1 || port > 65_535) {
      throw new BadInputException("the air cannot be on port " + port + "; use 1 to 65535");
    }
    this.port = port;
    this.radio = radio;
  }

  /** Returns the radio of a transmitter, counted from 0. */
  public static Radio transmitter(int port, int index) {
    if (index < 0) {
      throw new BadInputException("the air has no transmitter " + index + "; they count from 0");
    }
    return new RemoteAir(port, index);
  }

  /** Returns the receiver's radio. */
  public static Radio receiver(int port) {
    return new RemoteAir(port, Fault.RECEIVER);
  }

  @Override
  public String name() {
    return AirRadio.nameOf(radio);
  }

  @Override
  public TransmitStream transmit(RadioSettings settings) {
    if (radio == Fault.RECEIVER) {
      throw AirRadio.cannotTransmit(this);
    }
    return attach(link -> new RemoteStream.Transmitter(link, name()), settings);
  }

  @Override
  public ReceiveStream receive(RadioSettings settings) {
    if (radio != Fault.RECEIVER) {
      throw AirRadio.cannotReceive(this);
    }
    return attach(link -> new RemoteStream.Receiver(link, name()), settings);
  }

  private <S extends RemoteStream> S attach(
      Function<AirConnection, S> maker, RadioSettings settings) {
    RemoteStream last = stream;
    if (last != null && last.isAttached()) {
      throw new RadioException(name() + " is in use; close its stream first");
    }
    for (int attempt = 1; ; attempt++) {
      S made = maker.apply(new AirConnection(connect()));
      stream = made;
      if (closed) {
        made.close();
      }
      try {
        made.handshake(radio, settings);
        return made;
      } catch (RadioException e) {
        // The air may not yet have noticed that this radio's last user has gone.
        if (attempt == GREETINGS) {
          throw e;
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private Socket connect() {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!closed && !Thread.currentThread().isInterrupted()) {
      try {
        return new Socket(InetAddress.getLoopbackAddress(), port);
      } catch (IOException e) {
        if (System.nanoTime() - deadline > 0) {
          throw new RadioException(
              name()
                  + " found no air on port "
                  + port
                  + "; start 'lockstep air' with the same experiment",
              e);
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
    throw new RadioException(
        name() + " was stopped while it waited for 'lockstep air' on port " + port);
  }

  @Override
  public void close() {
    closed = true;
    RemoteStream open = stream;
    if (open != null) {
      open.close();
    }
  }
}
