package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.calibration.network.Packet.Batch;
import dev.lockstep.calibration.network.Packet.Body;
import dev.lockstep.calibration.network.Packet.End;
import dev.lockstep.calibration.network.Packet.Hello;
import dev.lockstep.calibration.network.Packet.Reason;
import dev.lockstep.calibration.network.Packet.Refusal;
import dev.lockstep.calibration.network.Packet.Status;
import dev.lockstep.calibration.network.Packet.Welcome;
import dev.lockstep.calibration.network.WireFormat.MalformedException;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import zmq.Msg;
import zmq.io.Metadata;

/**
 * The receiver's end of the link. Transmitters join and leave at any time. One that is slow or gone
 * loses its own feedback and holds up nobody. The plan's last slot, or {@link #end}, tells them all
 * that the run is over; after any other end they wait for a new receiver.
 */
public final class NetworkReceiverLink implements ReceiverLink, AutoCloseable {
  private static final long HELD_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long GONE_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final int QUEUED_SLOTS = 8192;
  private static final int QUEUED_STATUSES = 4096;
  private static final int BATCH_BYTES = WireFormat.MAX_BYTES / 2;
  private static final int FAREWELL_MILLIS = 500;

  private final Queue<Outgoing> outbox = new LinkedBlockingQueue<>(QUEUED_SLOTS);
  private final Queue<TransmitterStatus> inbox = new LinkedBlockingQueue<>(QUEUED_STATUSES);
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final int transmitters;
  private final long lastSlot;
  private final Agreement agreement;
  private final String digest;
  private final Welcome welcome;
  private final WireFormat wire;
  private final FeedbackCodec codec;
  private final long ownChecksum;
  private final Notices notices;
  private final LinkThread thread;
  private final ZMQ.Socket socket;
  private final @Nullable Authenticator authenticator;

  private long sentChecksum;
  private volatile long messageSamples = -1;
  private volatile boolean ending;
  private boolean endSent;

  private record Outgoing(Feedback feedback, long atNanos) {}

  /** A transmitter's connection, with its last packet's clock and our own when it came. */
  private record Peer(Msg route, long token, long clockNanos, long heardNanos) {}

  private NetworkReceiverLink(Plan plan, FeedbackAddress address, LinkListener listener) {
    Experiment experiment = plan.experiment();
    welcome = new Welcome(LinkImpairments.of(experiment.feedback()));
    Optional<LinkKeys> keys = LinkKeys.of(experiment.feedback().keys(), address);
    transmitters = experiment.transmitters().size();
    lastSlot = plan.slots() - 1;
    agreement = Agreement.of(plan);
    digest = agreement.digest();
    wire = new WireFormat(plan.layout());
    codec = new FeedbackCodec(plan.layout());
    ownChecksum = plan.layout().version() == 1 ? 0 : plan.message().recordingChecksum();
    notices = new Notices(listener);
    thread = new LinkThread(notices);
    try {
      socket = thread.socket(SocketType.ROUTER);
      socket.setBacklog(2 * Experiment.MAX_TRANSMITTERS);
      if (keys.isPresent()) {
        socket.setCurveServer(true);
        socket.setCurveSecretKey(keys.get().receiverSecret());
      }
      authenticator =
          keys.map(k -> new Authenticator(thread, k.authorised(transmitters), notices))
              .orElse(null);
      bind(address);
    } catch (RuntimeException e) {
      thread.close();
      throw e;
    }
  }

  /** Listens on {@code address}, which is as a rule the experiment's {@code feedback.address}. */
  public static NetworkReceiverLink listen(
      Plan plan, FeedbackAddress address, LinkListener listener) {
    NetworkReceiverLink link = new NetworkReceiverLink(plan, address, listener);
    link.thread.start("feedback-receiver", link::step);
    return link;
  }

  @Override
  public void broadcast(Feedback feedback) {
    thread.check();
    if (codec.isSent(feedback) && outbox.offer(new Outgoing(feedback, System.nanoTime()))) {
      thread.wake();
    }
    if (feedback.slot() == lastSlot) {
      end();
    }
  }

  @Override
  public long messageSamples() {
    return messageSamples;
  }

  @Override
  public void end() {
    ending = true;
    thread.wake();
  }

  @Override
  public @Nullable TransmitterStatus poll() {
    return inbox.poll();
  }

  /** Returns how many messages and peers have been ignored as malformed, stale or unknown. */
  public long ignored() {
    return notices.ignoredCount();
  }

  @Override
  public void close() {
    thread.close();
  }

  private void bind(FeedbackAddress address) {
    try {
      socket.bind(LinkThread.endpoint(socket, address));
    } catch (ZMQException | IllegalArgumentException e) {
      throw new BadInputException(
          "cannot listen on "
              + address
              + ", which is in use or is not this computer's; stop the other receiver, or change"
              + " feedback.address",
          e);
    }
  }

  private boolean step() {
    boolean last = ending;
    sendBatch();
    if (last && outbox.isEmpty() && !endSent) {
      endSent = true;
      thread.lingerOnClose(FAREWELL_MILLIS);
      sendToAll(new End(), System.nanoTime());
    }
    boolean more = authenticator != null && authenticator.answer();
    for (int n = 0; n < LinkThread.MESSAGES_PER_STEP; n++) {
      List<Msg> frames = LinkThread.receive(socket);
      if (frames.isEmpty()) {
        dropSilentPeers();
        return more || !outbox.isEmpty();
      }
      take(frames);
    }
    return true;
  }

  /** Slots that have queued up go as one message, so the cost falls as the load rises. */
  private void sendBatch() {
    Outgoing first = outbox.peek();
    if (first == null) {
      return;
    }
    List<Feedback> slots = new ArrayList<>();
    Outgoing next;
    for (int bytes = 0;
        bytes < BATCH_BYTES
            && (next = outbox.peek()) != null
            && next.feedback().session() == first.feedback().session();
        outbox.remove()) {
      slots.add(next.feedback());
      bytes += wire.maxBytes(next.feedback());
    }
    sendToAll(new Batch(slots), first.atNanos());
  }

  private void sendToAll(Body body, long atNanos) {
    byte[] bytes = wire.encode(new Packet(0, 0, body));
    for (Peer peer : peers.values()) {
      long clockNanos = peer.clockNanos() + (atNanos - peer.heardNanos());
      send(peer.route(), WireFormat.readdress(bytes, peer.token(), clockNanos));
    }
  }

  private void send(Msg route, byte[] bytes) {
    if (socket.send(route.data(), ZMQ.SNDMORE | ZMQ.DONTWAIT)) {
      socket.send(bytes, ZMQ.DONTWAIT);
    }
  }

  private void take(List<Msg> frames) {
    Msg route = frames.get(0);
    try {
      WireFormat.require(frames.size() == 2);
      Packet packet = wire.decode(frames.get(1).data());
      if (packet.body() instanceof Hello hello) {
        Body reply = admit(route, packet, hello, frames.get(1).getMetadata());
        if (reply != null) {
          send(route, wire.encode(new Packet(packet.token(), packet.clockNanos(), reply)));
        }
      } else if (packet.body() instanceof Status report
          && isFreshFromItsPeer(route, packet, report)) {
        messageSamples = report.messageSamples() < 0 ? messageSamples : report.messageSamples();
        inbox.offer(report.status());
      } else {
        notices.ignored("a message that is stale, repeated or from no transmitter");
      }
    } catch (MalformedException e) {
      notices.ignored(e.getMessage());
      if (e.isOtherVersion()) {
        // Any packet shows the peer our version.
        send(route, wire.encode(new Packet(0, 0, new Refusal(Reason.EXPERIMENT, ""))));
      }
    }
  }

  private boolean isFreshFromItsPeer(Msg route, Packet packet, Status report) {
    int index = report.status().index();
    Peer peer = peers.get(index);
    if (peer == null
        || peer.token() != packet.token()
        || !Arrays.equals(peer.route().data(), route.data())
        || packet.clockNanos() <= peer.clockNanos()) {
      return false;
    }
    peers.put(index, new Peer(route, packet.token(), packet.clockNanos(), System.nanoTime()));
    return true;
  }

  private @Nullable Body admit(Msg route, Packet packet, Hello hello, @Nullable Metadata metadata) {
    int index = hello.index();
    if (authenticator != null
        && (metadata == null || !Integer.toString(index).equals(metadata.get(Metadata.USER_ID)))) {
      notices.ignored("a transmitter with the key of another index");
      return new Refusal(Reason.KEY_OF_ANOTHER_INDEX, "");
    }
    if (!hello.digest().equals(digest) || index >= transmitters) {
      String name = index < transmitters ? "transmitter " + index : "a transmitter";
      notices.warn(name + " was refused: its experiment differs from this one");
      return new Refusal(Reason.EXPERIMENT, agreement.text());
    }
    // A receiver with no copy of the message takes the first transmitter's word for it.
    sentChecksum =
        ownChecksum != 0 ? ownChecksum : peers.isEmpty() ? hello.messageChecksum() : sentChecksum;
    if (hello.messageChecksum() != sentChecksum) {
      notices.warn("transmitter " + index + " was refused: its message differs from the others'");
      return new Refusal(Reason.OTHER_MESSAGE, "");
    }
    long now = System.nanoTime();
    Peer peer = peers.get(index);
    if (peer == null || peer.token() != packet.token()) {
      if (peer != null && now - peer.heardNanos() < HELD_NANOS) {
        return new Refusal(Reason.INDEX_TAKEN, "");
      }
      notices.note("transmitter " + index + " joined the feedback link");
    } else if (packet.clockNanos() <= peer.clockNanos()) {
      notices.ignored("a repeated message");
      return null;
    }
    peers.put(index, new Peer(route, packet.token(), packet.clockNanos(), now));
    return welcome;
  }

  private void dropSilentPeers() {
    long now = System.nanoTime();
    peers
        .entrySet()
        .removeIf(
            peer -> {
              boolean gone = now - peer.getValue().heardNanos() > GONE_NANOS;
              if (gone) {
                notices.note("transmitter " + peer.getKey() + " left the feedback link");
              }
              return gone;
            });
  }
}
