package dev.lockstep.sdrdriver.air;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.Daemons;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.RadioStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Serves a {@link SimulatedAir} on loopback to {@link RemoteAir} radios in other processes, which
 * may come and go in any order. Its time runs while any radio is started, never faster than the
 * wall clock, and waits for a slow node so that no sample is lost. Time lost is not made up.
 */
public final class AirServer implements AutoCloseable {
  private static final double STEP_SECONDS = 2.5e-3;
  private static final int STEPS_PER_TRUTH = 4;
  private static final long IDLE_NANOS = 20_000_000;
  private static final int SPARE_LINKS = 16;

  /** What happens to a radio. */
  public enum Event {
    /** Its stream has started. */
    STARTED,
    /** It has closed its stream, its process has died, or the air has ended. */
    LEFT,
    /** It kept the air waiting too long, or broke the protocol. */
    DROPPED,
    /** A fault has pulled it out. */
    UNPLUGGED,
    /** Its samples were late or lost, which here only a fault causes. */
    SHORTFALL
  }

  /** Hears what happens, on the thread that runs the air. */
  public interface Observer {
    /** Takes an event, with the air's time and a transmitter's index or {@link Fault#RECEIVER}. */
    void happened(double seconds, int radio, Event event) throws IOException;

    /** Takes the truth, at the start and after every 10 ms of the air's time. */
    void advanced(AirTruth truth) throws IOException;
  }

  /**
   * How the air keeps time.
   *
   * @param speed the most air time for each unit of wall-clock time, 0.001 to 1
   * @param patience how long the air waits for a node before dropping it
   * @param linger how long the air stays after the last node has gone
   */
  public record Pace(double speed, Duration patience, Duration linger) {
    /** Checks the speed. */
    public Pace {
      if (!(speed >= 0.001 && speed <= 1)) {
        throw new BadInputException(
            "the air cannot run at a speed of " + speed + "; use 0.001 to 1");
      }
    }
  }

  private interface Task {
    void run(Observer observer) throws IOException;
  }

  private final AirConfig config;
  private final SimulatedAir air;
  private final int step;
  private final ServerSocket listener;
  private final BlockingQueue<Task> inbox = new ArrayBlockingQueue<>(256);
  private final Set<AirConnection> links = ConcurrentHashMap.newKeySet();
  private final Set<AirConnection> awaitingHello = ConcurrentHashMap.newKeySet();
  private final Map<AirConnection, AirSession> sessions = new LinkedHashMap<>();
  private volatile boolean stopping;

  /** Builds the air as {@link SimulatedAir} does, and listens on a port; 0 picks a free one. */
  public AirServer(
      AirSettings settings, int transmitters, RadioSettings tuning, long seed, int port)
      throws IOException {
    if (port < 0 || port > 65_535) {
      throw new BadInputException(
          "the air cannot be on port " + port + "; use 1 to 65535, or 0 for any");
    }
    step = (int) Math.max(64, Math.round(STEP_SECONDS * tuning.sampleRateHz()));
    // Transmitters may write two steps ahead, so they work while the air does.
    config = new AirConfig(settings, tuning, transmitters, 2 * step);
    air = new SimulatedAir(settings, transmitters, tuning, config.stepSamples(), seed);
    try {
      listener =
          new ServerSocket(port, transmitters + SPARE_LINKS, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new IOException(
          "the air cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); stop what has it, or use another port",
          e);
    }
  }

  /** Returns the port that it listens on. */
  public int port() {
    return listener.getLocalPort();
  }

  /** Runs the air on this thread, once, until it is closed or its last node has gone for good. */
  public void run(Pace pace, Observer observer) throws IOException, InterruptedException {
    Daemons.start("air listener", this::accept);
    try {
      observer.advanced(air.truth());
      serve(pace, observer);
      for (AirConnection link : List.copyOf(sessions.keySet())) {
        disconnect(link, Event.LEFT, "the simulated air has ended", observer);
      }
    } finally {
      close();
      links.forEach(AirConnection::finish);
      inbox.clear();
    }
  }

  private void serve(Pace pace, Observer observer) throws IOException, InterruptedException {
    long stepNanos = (long) (1e9 * step / config.rateHz() / pace.speed());
    long unhindered = System.nanoTime();
    long attended = unhindered;
    long due = unhindered;
    boolean visited = false;
    long wait = 0;
    while (!stopping) {
      Task task = inbox.poll(wait, TimeUnit.NANOSECONDS);
      if (task != null) {
        task.run(observer);
      }
      long now = System.nanoTime();
      wait = IDLE_NANOS;
      if (!sessions.isEmpty()) {
        visited = true;
        attended = now;
      } else if (visited && now - attended > pace.linger().toNanos()) {
        return;
      }
      if (sessions.values().stream().anyMatch(AirSession::lags)) {
        if (task == null && now - unhindered > pace.patience().toNanos()) {
          dropStalled(observer);
        }
        continue;
      }
      unhindered = now;
      if (sessions.values().stream().noneMatch(session -> session.started)) {
        due = now + stepNanos;
        continue;
      }
      if (now - due >= 0) {
        advance(observer);
        due = (now - due > stepNanos ? now : due) + stepNanos;
        unhindered = System.nanoTime();
      }
      wait = Math.min(IDLE_NANOS, due - System.nanoTime());
    }
  }

  private void dropStalled(Observer observer) throws IOException {
    for (Map.Entry<AirConnection, AirSession> entry : new LinkedHashMap<>(sessions).entrySet()) {
      if (entry.getValue().lags()) {
        String name = AirRadio.nameOf(entry.getValue().radio);
        disconnect(
            entry.getKey(),
            Event.DROPPED,
            name + " kept the air waiting and was dropped; start it again",
            observer);
      }
    }
  }

  private void advance(Observer observer) throws IOException {
    air.advance(step);
    for (Map.Entry<AirConnection, AirSession> entry : new LinkedHashMap<>(sessions).entrySet()) {
      AirSession session = entry.getValue();
      try {
        if (session.update()) {
          observer.happened(seconds(), session.radio, Event.SHORTFALL);
        }
      } catch (RadioException e) {
        disconnect(entry.getKey(), Event.UNPLUGGED, String.valueOf(e.getMessage()), observer);
      }
    }
    if (air.samples() / step % STEPS_PER_TRUTH == 0) {
      observer.advanced(air.truth());
    }
  }

  private double seconds() {
    return (double) air.samples() / config.rateHz();
  }

  private void accept() {
    try {
      while (!stopping) {
        admit(new AirConnection(listener.accept()));
      }
    } catch (IOException e) {
      stopping = true;
    }
  }

  private void admit(AirConnection link) {
    if (links.size() > config.transmitters() + SPARE_LINKS) {
      link.abort();
      return;
    }
    links.add(link);
    awaitingHello.add(link);
    link.start(
        new AirConnection.Peer() {
          @Override
          public void received(ByteBuffer frame) throws InterruptedException {
            post(observer -> take(link, frame, observer));
          }

          @Override
          public void ended() throws InterruptedException {
            links.remove(link);
            post(observer -> disconnect(link, Event.LEFT, "", observer));
          }
        });
  }

  private void post(Task task) throws InterruptedException {
    boolean posted = false;
    while (!posted && !stopping) {
      posted = inbox.offer(task, IDLE_NANOS, TimeUnit.NANOSECONDS);
    }
  }

  private void take(AirConnection link, ByteBuffer frame, Observer observer) throws IOException {
    AirSession session = sessions.get(link);
    boolean wasStarted = session != null && session.started;
    try {
      if (session != null) {
        session.take(frame);
      } else if (awaitingHello.remove(link)) {
        sessions.put(link, handshake(link, frame));
      }
    } catch (BadInputException e) {
      link.sendText(AirConnection.REFUSED, String.valueOf(e.getMessage()));
      disconnect(link, Event.DROPPED, "", observer);
    } catch (RadioException e) {
      disconnect(link, Event.DROPPED, String.valueOf(e.getMessage()), observer);
    } catch (RuntimeException e) {
      disconnect(
          link,
          Event.DROPPED,
          "the air did not understand this node; run the same Lockstep for both",
          observer);
    }
    if (session != null && session.started && !wasStarted) {
      observer.happened(seconds(), session.radio, Event.STARTED);
    }
  }

  private AirSession handshake(AirConnection link, ByteBuffer hello) {
    if (hello.get() != AirConnection.HELLO
        || hello.getInt() != AirConnection.MAGIC
        || hello.getInt() != AirConnection.VERSION) {
      throw new IllegalStateException("not a hello of this version");
    }
    int radio = hello.getInt();
    RadioSettings tuning = new RadioSettings(hello.getDouble(), hello.getDouble());
    AirSettings settings = config.settings();
    boolean receives = radio == Fault.RECEIVER;
    RadioStream stream =
        receives ? air.receiver().receive(tuning) : air.transmitter(radio).transmit(tuning);
    long slack =
        receives
            ? config.samples(settings.rxTransferSeconds()) + 2L * step
            : config.samples(settings.txQueueSeconds()) + step * 9L / 10;
    return new AirSession(link, radio, stream, settings.eightBit(), slack);
  }

  private void disconnect(AirConnection link, Event event, String reason, Observer observer)
      throws IOException {
    awaitingHello.remove(link);
    link.sendText(AirConnection.END, reason);
    link.finish();
    AirSession session = sessions.remove(link);
    if (session != null) {
      session.stream.close();
      if (session.started) {
        observer.happened(seconds(), session.radio, event);
      }
    }
  }

  /** Makes {@link #run} return, and frees the port. Safe from any thread. */
  @Override
  public void close() {
    stopping = true;
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
