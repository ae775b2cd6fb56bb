package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.Wakeup;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.RadioStream;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A node's end of its link to the served air. */
abstract class RemoteStream implements RadioStream, AirConnection.Peer {
  final AirConnection link;
  final Queue<ByteBuffer> arrived = new ConcurrentLinkedQueue<>();
  volatile SampleFormat format = SampleFormat.CF32;

  /** How far the air has come: a transmitter's limit, or the samples that the receiver was sent. */
  volatile long limit;

  final Wakeup progress = new Wakeup(() -> limit);
  volatile long firstLimit;
  volatile int transferSamples;
  volatile double rateHz;
  volatile boolean started;

  private final String name;
  private final CountDownLatch answered = new CountDownLatch(1);
  private volatile @Nullable String refusal;
  private volatile @Nullable String loss;
  private volatile long shortfalls;
  private volatile boolean closed;

  private RemoteStream(AirConnection link, String name) {
    this.link = link;
    this.name = name;
  }

  /** Says who this is, and waits for the air's answer. */
  final void handshake(int radio, RadioSettings settings) {
    rateHz = settings.sampleRateHz();
    link.start(this);
    link.send(
        AirConnection.frame(AirConnection.HELLO, 3 * Integer.BYTES + 2 * Double.BYTES)
            .putInt(AirConnection.MAGIC)
            .putInt(AirConnection.VERSION)
            .putInt(radio)
            .putDouble(settings.frequencyHz())
            .putDouble(settings.sampleRateHz()));
    try {
      answered.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      link.abort();
      throw new RadioException(name + " was stopped while it joined the air", e);
    }
    String reason = refusal;
    if (reason != null) {
      close();
      throw new BadInputException(reason);
    }
    isUsable();
  }

  @Override
  public final void received(ByteBuffer frame) {
    switch (frame.get()) {
      case AirConnection.WELCOME -> {
        format = frame.get() == 1 ? SampleFormat.CS8 : SampleFormat.CF32;
        firstLimit = frame.getLong();
        transferSamples = frame.hasRemaining() ? frame.getInt() : 0;
        reach(firstLimit);
      }
      case AirConnection.STATE -> {
        reach(frame.getLong());
        shortfalls = frame.getLong();
      }
      case AirConnection.SAMPLES -> {
        int count = frame.remaining() / format.bytesPerSample();
        arrived.add(frame);
        reach(limit + count);
      }
      case AirConnection.REFUSED -> refusal = AirConnection.text(frame);
      case AirConnection.END -> loss = AirConnection.text(frame);
      default -> throw new IllegalStateException("this is not the air's protocol");
    }
    answered.countDown();
  }

  private void reach(long position) {
    long before = limit;
    limit = Math.max(before, position);
    progress.signal(before, position);
  }

  @Override
  public final void ended() {
    if (loss == null) {
      loss =
          answered.getCount() > 0
              ? name + " got no answer from the air; check that its port belongs to 'lockstep air'"
              : name + " lost the air; start 'lockstep air' again";
    }
    answered.countDown();
  }

  final boolean isAttached() {
    return !closed && loss == null;
  }

  /** Returns false once closed, and throws once the air is gone. */
  final boolean isUsable() {
    String reason = loss;
    if (reason != null && !closed) {
      throw new RadioException(reason);
    }
    return !closed;
  }

  @Override
  public final void start() {
    if (started) {
      throw new IllegalStateException(name + " is already started");
    }
    if (isUsable()) {
      started = true;
      link.send(AirConnection.frame(AirConnection.START, 0));
    }
  }

  @Override
  public final long shortfalls() {
    return shortfalls;
  }

  @Override
  public final void close() {
    closed = true;
    link.abort();
  }

  /** Writes as far as the air's latest limit. */
  static final class Transmitter extends RemoteStream implements TransmitStream {
    private static final Duration LONGEST_FLUSH = Duration.ofSeconds(5);

    private long written;

    Transmitter(AirConnection link, String name) {
      super(link, name);
    }

    @Override
    public long limit() {
      return limit;
    }

    @Override
    public double latencySeconds() {
      return (double) firstLimit / rateHz;
    }

    @Override
    public void awaitLimit(long wanted, long timeoutNanos) {
      progress.await(wanted, timeoutNanos);
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      int taken = isUsable() ? (int) Math.min(count, limit - written) : 0;
      link.sendSamples(format, samples, offset, taken);
      written += taken;
      return taken;
    }

    /** Writes zeros until the limit has moved a whole queue past the last sample. */
    @Override
    public void flush() {
      IqBuffer zeros = new IqBuffer(AirConnection.FRAME_SAMPLES);
      long end = written + firstLimit;
      long deadline = System.nanoTime() + LONGEST_FLUSH.toNanos();
      while (started && isUsable() && limit < end && System.nanoTime() - deadline < 0) {
        if (write(zeros, 0, zeros.length()) == 0) {
          LockSupport.parkNanos(500_000);
        }
      }
    }
  }

  /** Tells the air how far it has read, since the air waits for that. */
  static final class Receiver extends RemoteStream implements ReceiveStream {
    private volatile double gainDb;
    private long read;

    Receiver(AirConnection link, String name) {
      super(link, name);
    }

    @Override
    public int transferSamples() {
      return transferSamples;
    }

    @Override
    public long backlog() {
      return Math.max(0, limit - read);
    }

    @Override
    public void awaitSamples(long timeoutNanos) {
      progress.await(read + 1, timeoutNanos);
    }

    @Override
    public double gainDb() {
      return gainDb;
    }

    @Override
    public double minGainDb() {
      return -AirReceiver.GAIN_RANGE_DB;
    }

    @Override
    public double maxGainDb() {
      return AirReceiver.GAIN_RANGE_DB;
    }

    @Override
    public double setGainDb(double db) {
      if (isUsable()) {
        gainDb = AirReceiver.withinRange(db);
        link.send(AirConnection.frame(AirConnection.GAIN, Double.BYTES).putDouble(gainDb));
      }
      return gainDb;
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      int done = 0;
      for (ByteBuffer frame = arrived.peek();
          isUsable() && frame != null && done < count;
          frame = arrived.peek()) {
        int run = AirConnection.takeSamples(format, frame, samples, offset + done, count - done);
        done += run;
        read += run;
        if (frame.remaining() < format.bytesPerSample()) {
          arrived.remove();
          link.send(AirConnection.frame(AirConnection.READ, Long.BYTES).putLong(read));
        }
      }
      return done;
    }
  }
}
