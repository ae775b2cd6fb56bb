package dev.lockstep.sdrdriver.zeromq;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Gives the items that a ZeroMQ peer sends, without end. Port: {@code out}. Its GNU Radio peers are
 * the ZMQ PUSH, PUB and REP sinks, with "Pass Tags" off.
 *
 * <p>{@code graph.from(new ZeroMqSource<>(StreamType.COMPLEX, ZeroMqLink.connect("5555"), 2e6))}
 *
 * @param <B> the stream's buffer
 */
public final class ZeroMqSource<B> implements Source<B> {
  private static final int REQUESTED_ITEMS = 65_536;

  /** GNU Radio's tag header: the magic 0x5FF0, version 1, an offset and the number of tags. */
  private static final int TAG_MAGIC = 0x015FF0;

  private static final int TAG_HEADER_BYTES = 19;

  private final Output<B> out;
  private final ZeroMqLink link;
  private final int bytesEach;
  private @Nullable OpenSocket open;
  private byte[] message = new byte[0];
  private int used;
  private boolean asked;

  /** Takes what the stream carries and its sample rate, since messages say neither. */
  public ZeroMqSource(StreamType<B> type, ZeroMqLink link, double sampleRateHz) {
    out = new Output<>("out", type).sampleRate(sampleRateHz);
    this.link = link;
    bytesEach = Items.bytesEach(type);
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public void start() throws IOException {
    SocketType type =
        switch (link.pattern()) {
          case PUSH_PULL -> SocketType.PULL;
          case PUB_SUB -> SocketType.SUB;
          case REQ_REP -> SocketType.REQ;
        };
    open = new OpenSocket(link, type);
  }

  @Override
  public Status work() {
    if (used == message.length && !receive(Objects.requireNonNull(open).socket)) {
      return Status.WAITING;
    }
    int count = Math.min(out.space(), (message.length - used) / bytesEach);
    Items.decode(message, used, out.buffer(), out.offset(), count);
    used += count * bytesEach;
    out.produce(count);
    return Status.OK;
  }

  private boolean receive(ZMQ.Socket socket) {
    if (link.pattern() == ZeroMqLink.Pattern.REQ_REP && !asked) {
      asked =
          socket.send(
              Items.view(new byte[Integer.BYTES], 0).putInt(REQUESTED_ITEMS).array(), ZMQ.DONTWAIT);
      return false;
    }
    byte[] next = socket.recv(ZMQ.DONTWAIT);
    if (next != null && link.pattern() == ZeroMqLink.Pattern.PUB_SUB && socket.hasReceiveMore()) {
      next = socket.recv(ZMQ.DONTWAIT); // The first part was the key.
    }
    if (next == null) {
      return false;
    }
    check(next);
    asked = false;
    message = next;
    used = 0;
    return next.length > 0;
  }

  private void check(byte[] next) {
    if (out.position() == 0 && hasTagHeader(next)) {
      throw new BadInputException(
          link.address() + " sends stream tags; turn \"Pass Tags\" off in GNU Radio's sink");
    }
    if (next.length % bytesEach != 0) {
      throw new BadInputException(
          link.address()
              + " sent "
              + next.length
              + " bytes, which is no whole number of "
              + out.type()
              + " items; give both ends the same type");
    }
  }

  private static boolean hasTagHeader(byte[] next) {
    return next.length >= TAG_HEADER_BYTES
        && (Items.view(next, 0).getInt() & 0xFFFFFF) == TAG_MAGIC
        && Items.view(next, TAG_HEADER_BYTES - Integer.BYTES).getInt() == 0;
  }

  @Override
  public void close() {
    if (open != null) {
      open.close(Duration.ZERO);
    }
  }
}
