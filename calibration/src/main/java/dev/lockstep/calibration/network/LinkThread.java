package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.FeedbackAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import zmq.Msg;

/** The one thread that touches a link's sockets, so that a node only ever touches queues. */
final class LinkThread implements AutoCloseable {
  /** How many messages one step takes from a socket, so that a flood cannot hold up sending. */
  static final int MESSAGES_PER_STEP = 256;

  private static final int TICK_MILLIS = 50;
  private static final int HANDSHAKE_MILLIS = 3000;
  private static final int QUEUED_MESSAGES = 512;
  private static final int MAX_FRAMES = 10;
  private static final int CLOSING_MILLIS = 3000;

  /** CURVE's framing counts towards the limit. */
  private static final int MAX_FRAME_BYTES = WireFormat.MAX_BYTES + 64;

  private final ZContext context = new ZContext();
  private final Selector selector;
  private @Nullable Thread thread;
  private volatile boolean closing;
  private volatile @Nullable RuntimeException failure;

  LinkThread(Notices notices) {
    context.setNotificationExceptionHandler((where, e) -> notices.ignored("a broken connection"));
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes a socket whose traffic wakes this thread. */
  ZMQ.Socket socket(SocketType type) {
    ZMQ.Socket socket = context.createSocket(type);
    socket.setLinger(0);
    socket.setHWM(QUEUED_MESSAGES);
    socket.setMaxMsgSize(MAX_FRAME_BYTES);
    socket.setHandshakeIvl(HANDSHAKE_MILLIS);
    try {
      socket.getFD().register(selector, SelectionKey.OP_READ);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return socket;
  }

  /** Returns the ZeroMQ endpoint of an address, and lets the socket use its IP version. */
  static String endpoint(ZMQ.Socket socket, FeedbackAddress address) {
    socket.setIPv6(address.host().startsWith("["));
    return "tcp://" + address;
  }

  /** Returns the first frames of the next message, or none if no message waits. */
  static List<Msg> receive(ZMQ.Socket socket) {
    List<Msg> frames = new ArrayList<>();
    Msg frame;
    do {
      frame = socket.base().recv(ZMQ.DONTWAIT);
      if (frame != null && frames.size() < MAX_FRAMES) {
        frames.add(frame);
      }
    } while (frame != null && frame.hasMore());
    return frames;
  }

  /** Lets the socket's queued messages leave before it closes, for a moment at most. */
  void lingerOnClose(int millis) {
    context.setLinger(millis);
  }

  /**
   * Runs {@code step} on each wake-up and tick, and a last time on closing. ZeroMQ signals only
   * changes, so a step must end by finding its sockets empty, or else return true to run again.
   */
  void start(String name, BooleanSupplier step) {
    thread = new Thread(() -> run(step), name);
    thread.setDaemon(true);
    thread.start();
  }

  void wake() {
    selector.wakeup();
  }

  /** Throws on the caller's thread if this one has died, so that the node stops with the cause. */
  void check() {
    RuntimeException cause = failure;
    if (cause != null) {
      throw new IllegalStateException("the feedback link failed: " + cause, cause);
    }
  }

  @Override
  public void close() {
    closing = true;
    if (thread == null) {
      release();
      return;
    }
    wake();
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(BooleanSupplier step) {
    try {
      for (boolean last = false; !last; ) {
        last = closing;
        if (!step.getAsBoolean() && !last) {
          selector.select(ready -> {}, TICK_MILLIS);
        }
      }
    } catch (IOException e) {
      failure = new UncheckedIOException(e);
    } catch (RuntimeException e) {
      failure = e;
    } finally {
      release();
    }
  }

  private void release() {
    try {
      selector.close();
    } catch (IOException e) {
      failure = new UncheckedIOException(e);
    } finally {
      context.close();
    }
  }
}
