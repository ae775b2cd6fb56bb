package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.Daemons;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A SoapySDR stream. Its calls block, so a thread of its own moves samples to or from a ring. */
abstract class SoapyStream extends RealStream {
  static final int CHUNK = 16_384;
  static final NativeLong TIMEOUT_MICROS = new NativeLong(POLL_MILLIS * 1000L);

  /** Keeps a ring's size in bytes inside an int at any sample rate. */
  static final int LONGEST_RING = 1 << 25;

  private static final int STALL_TIMEOUTS = 5000 / POLL_MILLIS;

  final SoapyRadio radio;
  final Pointer stream;
  final Memory chunk = new Memory((long) CHUNK * SampleFormat.CF32.bytesPerSample());
  final Memory channels = new Memory(Native.POINTER_SIZE);
  final int[] flags = new int[1];
  final long[] timeNs = new long[1];
  final AtomicLong driverShortfalls = new AtomicLong();

  private final int direction;
  private @Nullable Thread pump;
  private int timeouts;

  private SoapyStream(SoapyRadio radio, Pointer stream, int direction) {
    super(radio);
    this.radio = radio;
    this.stream = stream;
    this.direction = direction;
    channels.setPointer(0, chunk);
  }

  /** Moves some samples, waiting no longer than one time-out. */
  abstract void move();

  @Override
  final void begin() {
    radio.check(radio.lib.deviceActivateStream(radio.device, stream, 0, 0, new Size(0)), "start");
    pump = Daemons.start(radio.name() + " samples", this::pump);
  }

  private void pump() {
    try {
      while (isLive()) {
        move();
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /** Returns how many samples a read or write moved, and throws if the radio is lost. */
  final int moved(int result) {
    timeouts = result == LibSoapy.TIMEOUT ? timeouts + 1 : 0;
    if (result == LibSoapy.OVERFLOW || result == LibSoapy.UNDERFLOW) {
      driverShortfalls.incrementAndGet();
    } else if (result < LibSoapy.TIMEOUT || timeouts > STALL_TIMEOUTS) {
      throw new RadioException(
          radio.name()
              + " was unplugged or has failed ("
              + radio.lib.errToStr(result)
              + "); check its cable and power");
    }
    return Math.max(0, result);
  }

  /** The pump itself sees every failure. */
  @Override
  final void poll() {}

  @Override
  final void end() {
    if (pump != null) {
      awaitEnd(pump);
      radio.lib.deviceDeactivateStream(radio.device, stream, 0, 0);
    }
    radio.lib.deviceCloseStream(radio.device, stream);
    radio.switchBiasTee(direction, false);
  }

  /** The stream must not be freed under the pump, so an interrupt does not end this wait. */
  private static void awaitEnd(Thread thread) {
    boolean interrupted = Thread.interrupted();
    while (thread.isAlive()) {
      LockSupport.parkNanos(200_000);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Hands samples on as fast as the driver takes them. The driver's own queue has an unknown length
   * and adds to the latency. No deadline can be known either, so a late producer causes an
   * underflow, which delays all later samples.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
  static final class Transmitter extends SoapyStream implements TransmitStream {
    private static final NativeLong NO_WAIT = new NativeLong(0);
    private static final double DRIVER_QUEUE_SECONDS = 0.5;

    private final SampleRing ring;
    private final IqBuffer staged = new IqBuffer(CHUNK);
    private final long[] channelMask = new long[1];
    private final RadioSettings settings;
    private volatile long written;
    private volatile long sent;

    Transmitter(SoapyRadio radio, Pointer stream, RadioSettings settings) {
      super(radio, stream, LibSoapy.TX);
      this.settings = settings;
      ring =
          new SampleRing(
              SampleFormat.CF32,
              (int)
                  Math.min(
                      LONGEST_RING,
                      Math.ceil(
                          Math.max(0.02, settings.queueSeconds()) * settings.sampleRateHz())));
    }

    @Override
    void move() {
      int count = (int) Math.min(CHUNK, written - sent);
      if (count == 0) {
        LockSupport.parkNanos(500_000);
        return;
      }
      ring.get(sent, chunk, count);
      flags[0] = 0;
      sent +=
          moved(
              radio.lib.deviceWriteStream(
                  radio.device, stream, channels, new Size(count), flags, 0, TIMEOUT_MICROS));
      if (radio.lib.deviceReadStreamStatus(
              radio.device, stream, channelMask, flags, timeNs, NO_WAIT)
          == LibSoapy.UNDERFLOW) {
        driverShortfalls.incrementAndGet();
      }
    }

    @Override
    public long limit() {
      return sent + ring.capacity();
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      int taken = isUsable() ? (int) Math.min(count, limit() - written) : 0;
      for (int done = 0; done < taken; done += CHUNK) {
        int run = Math.min(CHUNK, taken - done);
        saturate(samples.i(), offset + done, staged.i(), run);
        saturate(samples.q(), offset + done, staged.q(), run);
        ring.put(written + done, staged, 0, run);
      }
      written += taken;
      return taken;
    }

    /** Drivers convert floats without clamping, so a value past full scale would wrap round. */
    private static void saturate(float[] from, int offset, float[] to, int count) {
      for (int n = 0; n < count; n++) {
        float value = from[offset + n];
        to[n] = Float.isNaN(value) ? 0 : Math.min(1f, Math.max(-1f, value));
      }
    }

    /** Pushes the last samples through the driver's queue with zeros. */
    @Override
    public void flush() {
      if (!isStarted()) {
        return;
      }
      IqBuffer zeros = new IqBuffer(CHUNK);
      long end = written + (long) (DRIVER_QUEUE_SECONDS * settings.sampleRateHz());
      await(
          () -> {
            while (written < end && write(zeros, 0, CHUNK) > 0) {
              Thread.onSpinWait();
            }
            return sent >= end;
          },
          2 + 2 * settings.queueSeconds());
    }

    @Override
    public long shortfalls() {
      return driverShortfalls.get();
    }
  }

  /** Keeps a second of samples for its reader. */
  static final class Receiver extends SoapyStream implements ReceiveStream {
    private final ReceiveQueue queue;

    Receiver(SoapyRadio radio, Pointer stream, RadioSettings settings) {
      super(radio, stream, LibSoapy.RX);
      queue =
          new ReceiveQueue(
              new SampleRing(
                  SampleFormat.CF32,
                  (int) Math.min(LONGEST_RING, settings.sampleRateHz() + CHUNK)));
    }

    @Override
    void move() {
      flags[0] = 0;
      queue.add(
          chunk,
          moved(
              radio.lib.deviceReadStream(
                  radio.device, stream, channels, new Size(CHUNK), flags, timeNs, TIMEOUT_MICROS)));
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      return isUsable() ? queue.read(samples, offset, count) : 0;
    }

    @Override
    public long shortfalls() {
      return driverShortfalls.get() + queue.overflows();
    }
  }
}
