package dev.lockstep.sdrdriver.zeromq;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** One socket with a context of its own, so that closing it can wait for its last messages. */
final class OpenSocket {
  /** A peer that sends a longer message is disconnected. GNU Radio's are one buffer long. */
  private static final long LONGEST_MESSAGE_BYTES = 16 << 20;

  private static final int QUEUED_MESSAGES = 32;

  /** A publisher drops what it cannot queue, so it gets more room. */
  private static final int PUBLISHED_MESSAGES = 1000;

  /**
   * JeroMQ 0.6 now and then loses track of a connection that it has just made, and tries again only
   * when the handshake times out (zeromq/jeromq pull request 1022).
   */
  private static final int HANDSHAKE_MILLIS = 1000;

  final ZMQ.Socket socket;
  private final ZMQ.Context context = ZMQ.context(1);
  private final AtomicBoolean closed = new AtomicBoolean();

  OpenSocket(ZeroMqLink link, SocketType type) throws IOException {
    socket = context.socket(type);
    socket.setMaxMsgSize(LONGEST_MESSAGE_BYTES);
    socket.setRcvHWM(QUEUED_MESSAGES);
    socket.setSndHWM(type == SocketType.PUB ? PUBLISHED_MESSAGES : QUEUED_MESSAGES);
    socket.setIPv6(link.address().contains("["));
    if (type == SocketType.SUB) {
      socket.subscribe(link.key().getBytes(StandardCharsets.UTF_8));
    }
    try {
      if (link.binds()) {
        socket.bind(link.address());
      } else {
        socket.setHandshakeIvl(HANDSHAKE_MILLIS);
        socket.connect(link.address());
      }
    } catch (ZMQException | IllegalArgumentException e) {
      close(Duration.ZERO);
      throw new IOException(
          link.binds()
              ? "cannot listen on "
                  + link.address()
                  + "; use a free port and an address of this computer, or let the peer bind"
              : "cannot connect to " + link.address() + "; check the host's name",
          e);
    }
  }

  /** Returns whether every queued message left within the time. */
  boolean close(Duration patience) {
    if (closed.getAndSet(true)) {
      return true;
    }
    boolean interrupted = Thread.interrupted();
    long began = System.nanoTime();
    socket.setLinger((int) patience.toMillis());
    socket.close();
    context.close();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return System.nanoTime() - began < patience.minusMillis(10).toNanos();
  }
}
