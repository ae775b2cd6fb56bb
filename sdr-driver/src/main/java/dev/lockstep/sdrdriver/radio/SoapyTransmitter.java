package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.CompilerLoad;
import dev.lockstep.sdrdriver.internal.SampleRing;
import dev.lockstep.sdrdriver.internal.Wakeup;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Hands samples from a ring to the driver, in one of two ways.
 *
 * <p><em>Timed</em>, if the radio's hardware time runs: every write carries its time, the limit
 * follows the radio's clock, and late samples are dropped, as on a HackRF. The length of the
 * driver's queue then does not matter.
 *
 * <p><em>Untimed</em>: the driver takes samples until its own queue is full. That queue is bounded
 * if it can be, and is measured. No deadline can be known, so a late writer causes an underflow,
 * which delays all later samples.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
final class SoapyTransmitter extends SoapyStream implements TransmitStream {
  /** An untimed automatic queue asks the driver for this, and gives the ring at least as much. */
  private static final double UNTIMED_SECONDS = 0.008;

  /** A timed stream's first sample is due this long after the start. */
  private static final double LEAD_SECONDS = 0.02;

  private static final long CLOCK_TEST_NANOS = 5_000_000;
  private static final long STALL_NANOS = 5_000_000_000L;

  /** A radio's clock may be faster than the computer's, but not by this factor. */
  private static final double FASTEST_CLOCK = 1.001;

  /** Zeros that follow the last sample, for buffers that cannot be measured. */
  private static final double FLUSH_SECONDS = 0.1;

  private static final double FLUSH_PATIENCE_SECONDS = 10;

  private final QueueLength length;
  private final SampleRing ring;
  private final IqBuffer staged = new IqBuffer(CHUNK);
  private final Wakeup room = new Wakeup(this::limit);
  private final Wakeup supply = new Wakeup(this::written);
  private final String arguments;
  private final boolean hasClock;

  private volatile long limit;
  private volatile long written;
  private volatile long sent;
  private volatile long played;
  private volatile long driverQueue;
  private volatile boolean timed;
  private volatile boolean ended;
  private boolean begun;
  private long shortfallsHeeded;
  private long originNs;
  private long checkedNanos;
  private long playedNanos;
  private double inDriver;

  SoapyTransmitter(SoapyRadio radio, RadioSettings settings) {
    super(radio, LibSoapy.TX, settings);
    hasClock = !radio.quirks.has(Quirks.Trait.RECEIVE_CLOCK_ONLY) && radio.hasHardwareTime();
    Quirks.@Nullable QueueBound bound = radio.queueBound();
    double whole = (settings.autoQueue() ? 2 * UNTIMED_SECONDS : settings.queueSeconds()) * rateHz;
    double forDriver = hasClock ? whole : whole / 2;
    arguments = bound == null ? "" : bound.key() + "=" + bound.count(forDriver);
    driverQueue = bound == null ? 0 : bound.samples(forDriver);
    // Where the driver's delay is long anyway, a little more buys safety from underflows.
    double untimedSeconds = Math.max(UNTIMED_SECONDS, (double) driverQueue / rateHz / 3);
    length =
        settings.autoQueue()
            ? QueueLength.auto(
                rateHz,
                1,
                hasClock ? QueueLength.FIRST_SECONDS : untimedSeconds,
                () -> hasClock && CompilerLoad.isBusy())
            : QueueLength.fixed((long) Math.ceil(hasClock || bound == null ? whole : whole / 2));
    // The driver takes this much at once as it starts, sooner than a writer could make it.
    int firstFill = bound == null || hasClock ? 0 : bound.count(forDriver) * bound.unit();
    limit = (long) length.samples() + firstFill;
    ring = new SampleRing(radio.quirks.format(), (int) Math.max(limit, length.longest()));
  }

  @Override
  String arguments() {
    return arguments;
  }

  @Override
  long position() {
    return sent;
  }

  private long written() {
    return written;
  }

  @Override
  void move(Pointer stream) {
    if (!begun) {
      begun = true;
      startClock();
    }
    long wait = timed ? followClock() : POLL_MILLIS * 1_000_000L;
    int count = (int) Math.min(CHUNK, written - sent);
    if (count <= 0) {
      supply.await(sent + 1, wait);
      return;
    }
    ring.get(sent, chunk, count);
    flags[0] = timed ? LibSoapy.HAS_TIME : 0;
    long dueNs = timed ? originNs + Math.round((double) sent * 1e9 / rateHz) : 0;
    int result =
        radio.lib.deviceWriteStream(
            radio.device, stream, channels, new Size(count), flags, dueNs, TIMEOUT_MICROS);
    int taken = moved(result);
    sent += timed && result == LibSoapy.TIME_ERROR ? count : taken;
    if (!timed) {
      measureDriver(taken);
      length.update(0, length.samples());
      extendLimit(sent);
    }
  }

  /** A clock that the driver claims may stand still, as it does on some while nothing receives. */
  private void startClock() {
    if (hasClock) {
      long before = radio.lib.deviceGetHardwareTime(radio.device, "");
      for (long end = System.nanoTime() + CLOCK_TEST_NANOS; System.nanoTime() - end < 0; ) {
        LockSupport.parkNanos(CLOCK_TEST_NANOS);
      }
      long after = radio.lib.deviceGetHardwareTime(radio.device, "");
      originNs = after + (long) (LEAD_SECONDS * 1e9);
      timed = after > before;
    }
    checkedNanos = System.nanoTime();
    playedNanos = checkedNanos;
  }

  /** Reads the radio's clock six times in a queue's length, and returns the wait until the next. */
  private long followClock() {
    long period = (long) (length.attained() / 6.0 / rateHz * 1e9);
    long now = System.nanoTime();
    if (now - checkedNanos >= period) {
      checkedNanos = now;
      long sinceNs = radio.lib.deviceGetHardwareTime(radio.device, "") - originNs;
      long step = Math.max(0, (long) ((double) sinceNs * 1e-9 * rateHz) - played);
      playedNanos = step > 0 ? now : playedNanos;
      if (now - playedNanos > STALL_NANOS) {
        throw lost(LibSoapy.TIMEOUT);
      }
      played += step;
      if (!ended) {
        length.update(step, written - played);
      }
      if (sent < played) {
        if (!ended || sent < written) {
          fellShort();
        }
        // What follows must reach the radio before it is due.
        sent = played + length.attained() / 3;
      }
      extendLimit(played);
    }
    return Math.max(1, checkedNanos + period - now);
  }

  /** The driver's queue is the most that it has held: what it took, less what time has played. */
  private void measureDriver(int taken) {
    long now = System.nanoTime();
    double drained = (double) (now - checkedNanos) * 1e-9 * rateHz * FASTEST_CLOCK;
    checkedNanos = now;
    inDriver = Math.max(0, inDriver - drained) + taken;
    driverQueue = Math.max(driverQueue, (long) inDriver);
  }

  private void extendLimit(long from) {
    if (shortfalls() != shortfallsHeeded) {
      shortfallsHeeded = shortfalls();
      length.backOff();
    }
    long before = limit;
    limit = Math.max(before, from + length.samples());
    room.signal(before, limit);
  }

  @Override
  public long limit() {
    return limit;
  }

  @Override
  public double latencySeconds() {
    return (double) (length.samples() + (timed ? 0 : driverQueue)) / rateHz;
  }

  @Override
  public void awaitLimit(long wanted, long timeoutNanos) {
    room.await(wanted, timeoutNanos);
  }

  @Override
  public int write(IqBuffer samples, int offset, int count) {
    int taken = isUsable() ? (int) Math.min(count, limit - written) : 0;
    if (radio.quirks.format() == SampleFormat.CF32) {
      for (int done = 0; done < taken; done += CHUNK) {
        int run = Math.min(CHUNK, taken - done);
        saturate(samples.i(), offset + done, staged.i(), run);
        saturate(samples.q(), offset + done, staged.q(), run);
        ring.put(written + done, staged, 0, run);
      }
    } else {
      ring.put(written, samples, offset, taken);
    }
    ended = false;
    written += taken;
    supply.signal(written - taken, written);
    return taken;
  }

  /** Drivers convert floats without clamping, so a value past full scale would wrap round. */
  private void saturate(float[] from, int offset, float[] to, int count) {
    float most = radio.quirks.fullScale();
    for (int n = 0; n < count; n++) {
      float value = from[offset + n];
      to[n] = Float.isNaN(value) ? 0 : Math.min(most, Math.max(-most, value));
    }
  }

  /** Pushes the last samples through the driver's queue with zeros. */
  @Override
  public void flush() {
    if (!isStarted()) {
      return;
    }
    IqBuffer zeros = new IqBuffer(CHUNK);
    long end = written + (long) (FLUSH_SECONDS * rateHz);
    await(
        () -> {
          while (written - driverQueue - length.longest() < end && write(zeros, 0, CHUNK) > 0) {
            Thread.onSpinWait();
          }
          return (timed ? played : sent - driverQueue) >= end;
        },
        FLUSH_PATIENCE_SECONDS + 2 * latencySeconds());
    ended = true;
  }
}
