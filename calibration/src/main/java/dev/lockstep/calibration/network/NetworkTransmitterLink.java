package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.calibration.network.Packet.Batch;
import dev.lockstep.calibration.network.Packet.Body;
import dev.lockstep.calibration.network.Packet.End;
import dev.lockstep.calibration.network.Packet.Hello;
import dev.lockstep.calibration.network.Packet.Refusal;
import dev.lockstep.calibration.network.Packet.Status;
import dev.lockstep.calibration.network.Packet.Welcome;
import dev.lockstep.calibration.network.WireFormat.MalformedException;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterLink;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.BadInputException;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import zmq.Msg;

/**
 * A transmitter's end of the link. It keeps calling until a receiver answers, and passes on only
 * feedback that is well formed, meant for this process, under a second old and not seen before.
 */
public final class NetworkTransmitterLink implements TransmitterLink, AutoCloseable {
  private static final SecureRandom TOKENS = new SecureRandom();
  private static final long HELLO_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long STALE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long REDIAL_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** Longer than a killed process's place stays held. */
  private static final int REFUSALS_OF_A_TAKEN_INDEX = 12;

  private static final int QUEUED_SLOTS = 8192;
  private static final int REMEMBERED_SESSIONS = 64;

  private final long token = TOKENS.nextLong();
  private final long startNanos = System.nanoTime();
  private final Queue<Arrival> inbox = new LinkedBlockingQueue<>(QUEUED_SLOTS);
  private final AtomicReference<@Nullable TransmitterStatus> outbox = new AtomicReference<>();

  private final Deque<Long> sessions = new ArrayDeque<>();
  private final int index;
  private final FeedbackAddress address;
  private final Agreement agreement;
  private final Hello hello;
  private final Impairment impairment;
  private final Consumer<ZMQ.Socket> useKeys;
  private final WireFormat wire;
  private final Notices notices;
  private final LinkThread thread;
  private ZMQ.@Nullable Socket socket;
  private boolean welcome;
  private int timesTaken;
  private long lastSlot;
  private long lastSentNanos;
  private long helloDueNanos;
  private long redialNanos;
  private volatile @Nullable String refusal;
  private volatile boolean ended;
  private volatile long messageSamples = -1;
  private volatile Runnable onEnd = () -> {};

  private record Arrival(Feedback feedback, long clockNanos) {}

  private NetworkTransmitterLink(Plan plan, int index, LinkListener listener) {
    Experiment experiment = plan.experiment();
    int count = experiment.transmitters().size();
    if (index < 0 || index >= count) {
      throw new BadInputException(
          "the experiment has no transmitter "
              + index
              + "; give an index from 0 to "
              + (count - 1));
    }
    this.index = index;
    address = experiment.feedback().address();
    useKeys = keysFor(LinkKeys.of(experiment.feedback().keys(), address), index);
    agreement = Agreement.of(plan);
    impairment = new Impairment(plan, index);
    hello = new Hello(index, agreement.digest(), plan.message().recordingChecksum());
    wire = new WireFormat(plan.layout());
    notices = new Notices(listener);
    thread = new LinkThread(notices);
  }

  /** Starts calling the experiment's {@code feedback.address}, and returns at once. */
  public static NetworkTransmitterLink connect(Plan plan, int index, LinkListener listener) {
    NetworkTransmitterLink link = new NetworkTransmitterLink(plan, index, listener);
    link.thread.start("feedback-transmitter", link::step);
    return link;
  }

  @Override
  public @Nullable Feedback poll() {
    thread.check();
    for (Arrival next = inbox.poll(); next != null; next = inbox.poll()) {
      if (clock() - next.clockNanos() < STALE_NANOS) {
        return next.feedback();
      }
    }
    return null;
  }

  @Override
  public void reportMessageSamples(long samples) {
    messageSamples = samples;
  }

  @Override
  public void report(TransmitterStatus status) {
    outbox.set(status);
    thread.wake();
  }

  /**
   * Runs the action whenever a receiver ends its run or refuses this transmitter, and at once if
   * one has. The link itself carries on until it is closed.
   */
  public void whenEnded(Runnable action) {
    onEnd = action;
    if (ended) {
      action.run();
    }
  }

  /** Returns why the receiver refuses this transmitter, with the remedy, if it does. */
  public Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** Returns how many messages have been ignored as malformed, stale or repeated. */
  public long ignored() {
    return notices.ignoredCount();
  }

  @Override
  public void close() {
    thread.close();
  }

  private static Consumer<ZMQ.Socket> keysFor(Optional<LinkKeys> keys, int index) {
    if (keys.isEmpty()) {
      return socket -> {};
    }
    byte[] secret = keys.get().transmitter(index, "secret");
    byte[] own = keys.get().transmitter(index, "public");
    byte[] receivers = keys.get().receiverPublic();
    return socket -> {
      socket.setCurveServerKey(receivers);
      socket.setCurvePublicKey(own);
      socket.setCurveSecretKey(secret);
    };
  }

  private long clock() {
    return System.nanoTime() - startNanos;
  }

  private boolean step() {
    ZMQ.Socket line = socket == null || clock() > redialNanos ? redial() : socket;
    if (clock() >= helloDueNanos) {
      helloDueNanos = clock() + HELLO_NANOS;
      send(line, hello);
    }
    TransmitterStatus status = outbox.getAndSet(null);
    if (status != null && welcome) {
      send(line, new Status(status, messageSamples));
    }
    for (int n = 0; n < LinkThread.MESSAGES_PER_STEP; n++) {
      List<Msg> frames = LinkThread.receive(line);
      if (frames.isEmpty()) {
        return false;
      }
      try {
        WireFormat.require(frames.size() == 1);
        take(wire.decode(frames.get(0).data()));
      } catch (MalformedException e) {
        notices.ignored(e.getMessage());
      }
    }
    return true;
  }

  /** A new socket gets past a dead peer that TCP has not noticed, and past a refused handshake. */
  private ZMQ.Socket redial() {
    if (socket != null) {
      socket.close();
      notices.warn(
          "no answer from the receiver at "
              + address
              + "; still calling. Check that 'lockstep rx' runs there, with the same keys");
    }
    welcome = false;
    redialNanos = clock() + REDIAL_NANOS;
    socket = thread.socket(SocketType.DEALER);
    useKeys.accept(socket);
    try {
      socket.connect(LinkThread.endpoint(socket, address));
    } catch (ZMQException | IllegalArgumentException e) {
      notices.warn("cannot find the host " + address.host() + "; check feedback.address");
    }
    return socket;
  }

  private void send(ZMQ.Socket line, Body body) {
    lastSentNanos = Math.max(lastSentNanos + 1, clock());
    line.send(wire.encode(new Packet(token, lastSentNanos, body)), ZMQ.DONTWAIT);
  }

  private void take(Packet packet) {
    long now = clock();
    if (packet.token() != token) {
      notices.ignored("a message for another process");
    } else if (packet.clockNanos() < now - STALE_NANOS || packet.clockNanos() > now + STALE_NANOS) {
      // Hellos that waited for the receiver to start get late answers, which is no fault.
      if (packet.body() instanceof Batch) {
        notices.ignored("feedback that was over a second old");
      }
    } else {
      redialNanos = now + REDIAL_NANOS;
      obey(packet);
    }
  }

  private void obey(Packet packet) {
    if (packet.body() instanceof Batch batch) {
      batch.slots().forEach(feedback -> pass(feedback, packet.clockNanos()));
    } else if (packet.body() instanceof Welcome granted) {
      impairment.alsoApply(granted.impairments());
      if (!welcome) {
        notices.note("transmitter " + index + " joined the receiver at " + address);
      }
      welcome = true;
      timesTaken = 0;
      refusal = null;
    } else if (packet.body() instanceof Refusal refused) {
      welcome = false;
      refuse(refused);
    } else if (packet.body() instanceof End) {
      notices.note("the receiver has ended its run");
      end();
    } else {
      notices.ignored("a message that only transmitters send");
    }
  }

  private void pass(Feedback feedback, long clockNanos) {
    Long session = feedback.session();
    if (session.equals(sessions.peekLast())
        ? feedback.slot() <= lastSlot
        : sessions.contains(session)) {
      notices.ignored("repeated feedback");
      return;
    }
    if (!session.equals(sessions.peekLast())) {
      sessions.addLast(session);
      impairment.clear();
      if (sessions.size() > REMEMBERED_SESSIONS) {
        sessions.removeFirst();
      }
    }
    lastSlot = feedback.slot();
    impairment.pass(
        feedback,
        due -> {
          while (!inbox.offer(new Arrival(due, clockNanos))) {
            inbox.poll();
          }
        });
  }

  private void end() {
    ended = true;
    onEnd.run();
  }

  private void refuse(Refusal refused) {
    if (refused.reason() == Packet.Reason.INDEX_TAKEN && ++timesTaken < REFUSALS_OF_A_TAKEN_INDEX) {
      return;
    }
    refusal =
        switch (refused.reason()) {
          case EXPERIMENT ->
              "this experiment differs from the receiver's: "
                  + agreement.differencesFrom(new Agreement(refused.text()))
                  + "; use the same file and --set on every node";
          case OTHER_MESSAGE ->
              "this host's message differs from the other nodes'; copy the same files to every host";
          case INDEX_TAKEN ->
              "another process is transmitter " + index + " already; stop it, or change --index";
          case KEY_OF_ANOTHER_INDEX ->
              "the receiver knows tx"
                  + index
                  + ".key_secret as another transmitter's; copy the right key";
        };
    end();
  }
}
