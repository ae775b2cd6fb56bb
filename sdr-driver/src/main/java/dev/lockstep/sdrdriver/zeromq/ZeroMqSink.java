package dev.lockstep.sdrdriver.zeromq;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.internal.Delivery;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Sends a stream to a ZeroMQ peer. Port: {@code in}. Its GNU Radio peers are the ZMQ PULL, SUB and
 * REQ sources, with "Pass Tags" off.
 *
 * <p>{@code .to(new ZeroMqSink<>(StreamType.COMPLEX, ZeroMqLink.bind("5555")))}
 *
 * @param <B> the stream's buffer
 */
public final class ZeroMqSink<B> implements Sink<B> {
  private static final Duration TIME_TO_DELIVER = Duration.ofSeconds(10);

  private final Input<B> in;
  private final ZeroMqLink link;
  private final Delivery delivery;
  private final int bytesEach;
  private @Nullable OpenSocket open;

  /** Takes what the stream carries. */
  public ZeroMqSink(StreamType<B> type, ZeroMqLink link) {
    in = new Input<>("in", type);
    this.link = link;
    delivery = new Delivery(in, this::sendTheRest);
    bytesEach = Items.bytesEach(type);
  }

  @Override
  public Input<B> in() {
    return in;
  }

  @Override
  public void start() throws IOException {
    SocketType type =
        switch (link.pattern()) {
          case PUSH_PULL -> SocketType.PUSH;
          case PUB_SUB -> SocketType.PUB;
          case REQ_REP -> SocketType.REP;
        };
    open = new OpenSocket(link, type);
  }

  @Override
  public Status work() {
    if (in.available() == 0) {
      return delivery.isDue() ? delivery.poll() : Status.OK;
    }
    ZMQ.Socket socket = Objects.requireNonNull(open).socket;
    long wanted = wanted(socket);
    if (wanted < 0) {
      return Status.WAITING;
    }
    int count = (int) Math.min(wanted, in.available());
    byte[] message = new byte[count * bytesEach];
    Items.encode(in.buffer(), in.offset(), message, count);
    if (!link.key().isEmpty()) {
      socket.send(link.key().getBytes(StandardCharsets.UTF_8), ZMQ.SNDMORE);
    }
    if (!socket.send(message, ZMQ.DONTWAIT) || count == 0) {
      return Status.WAITING;
    }
    in.consume(count);
    return Status.OK;
  }

  /** Returns how many items the next message may hold, or −1 if none can be sent yet. */
  private long wanted(ZMQ.Socket socket) {
    if (link.pattern() != ZeroMqLink.Pattern.REQ_REP) {
      return (socket.getEvents() & ZMQ.Poller.POLLOUT) == 0 ? -1 : Integer.MAX_VALUE;
    }
    byte[] request = socket.recv(ZMQ.DONTWAIT);
    if (request == null) {
      return -1;
    }
    while (socket.hasReceiveMore()) {
      socket.recv(ZMQ.DONTWAIT);
    }
    return request.length < Integer.BYTES
        ? Integer.MAX_VALUE
        : Integer.toUnsignedLong(Items.view(request, 0).getInt());
  }

  @Override
  public void finish() {
    delivery.finish();
  }

  private void sendTheRest() {
    boolean lossless = link.pattern() != ZeroMqLink.Pattern.PUB_SUB;
    if (open != null && !open.close(TIME_TO_DELIVER) && lossless) {
      throw new UncheckedIOException(
          new IOException(
              "the peer at "
                  + link.address()
                  + " did not take the last samples within "
                  + TIME_TO_DELIVER.toSeconds()
                  + " s; keep it running until the end"));
    }
  }

  @Override
  public void close() {
    if (open != null) {
      open.close(Duration.ZERO);
    }
  }
}
