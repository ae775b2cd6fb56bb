package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.lockstep.sdrdriver.internal.Daemons;
import dev.lockstep.sdrdriver.internal.ThreadPriority;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A SoapySDR stream. Its calls block, so a thread of its own moves samples to or from a ring. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each counter has one writer.
abstract class SoapyStream extends HardwareStream {
  static final int CHUNK = 16_384;
  static final NativeLong TIMEOUT_MICROS = new NativeLong(POLL_MILLIS * 1000L);

  private static final NativeLong NO_WAIT = new NativeLong(0);
  private static final int STALL_TIMEOUTS = 5000 / POLL_MILLIS;

  /** A driver may tell of one shortfall in several ways. Reports this close count as one. */
  private static final double SPELL_SECONDS = 0.05;

  final SoapyRadio radio;
  final double rateHz;
  final Memory chunk;
  final Memory channels = new Memory(Native.POINTER_SIZE);
  final int[] flags = new int[1];
  final long[] timeNs = new long[1];

  private final int direction;
  private final long[] channelMask = new long[1];
  private volatile long shortfalls;
  private @Nullable Pointer stream;
  private @Nullable Thread worker;
  private int timeouts;
  private long spellEnd;
  private long statusPosition;
  private boolean hasStatus = true;

  SoapyStream(SoapyRadio radio, int direction, RadioSettings settings) {
    super(radio);
    this.radio = radio;
    this.direction = direction;
    rateHz = settings.sampleRateHz();
    chunk = new Memory((long) CHUNK * radio.quirks.format().bytesPerSample());
    channels.setPointer(0, chunk);
  }

  /** Returns the driver's stream arguments, as {@code key=value} pairs. */
  abstract String arguments();

  /** Returns how many samples have been moved. */
  abstract long position();

  /** Moves some samples, waiting no longer than one time-out. */
  abstract void move(Pointer stream);

  /** Makes the driver's stream, if that is still to do. */
  final SoapyStream setUp() {
    if (stream == null) {
      stream = radio.setUpStream(direction, arguments());
    }
    return this;
  }

  @Override
  final void begin() {
    Pointer made = Objects.requireNonNull(setUp().stream);
    radio.check(radio.lib.deviceActivateStream(radio.device, made, 0, 0, new Size(0)), "start");
    worker =
        ThreadPriority.startingDriver(
            () -> Daemons.start(radio.name() + " samples", () -> work(made)));
  }

  private void work(Pointer made) {
    try {
      while (isLive()) {
        move(made);
        readStatus(made);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /** Some drivers tell of a shortfall only here, in either direction. */
  private void readStatus(Pointer made) {
    if (!hasStatus || position() - statusPosition < CHUNK) {
      return;
    }
    int status =
        radio.lib.deviceReadStreamStatus(radio.device, made, channelMask, flags, timeNs, NO_WAIT);
    hasStatus = status != LibSoapy.NOT_SUPPORTED;
    // A transmitter is empty until its first transfer has been written, which moves no sample.
    boolean starting = direction == LibSoapy.TX && statusPosition <= radio.quirks.transferSamples();
    if (isShortfall(status) && !starting) {
      fellShort();
    }
    statusPosition = position();
  }

  private static boolean isShortfall(int code) {
    return code == LibSoapy.OVERFLOW || code == LibSoapy.UNDERFLOW || code == LibSoapy.TIME_ERROR;
  }

  final void fellShort() {
    if (position() >= spellEnd) {
      shortfalls++;
    }
    spellEnd = position() + CHUNK + (long) (SPELL_SECONDS * rateHz);
  }

  /** Returns how many samples a read or write moved, and throws if the radio is lost. */
  final int moved(int result) {
    timeouts = result == LibSoapy.TIMEOUT || result == LibSoapy.TIME_ERROR ? timeouts + 1 : 0;
    if (timeouts > STALL_TIMEOUTS || (result < LibSoapy.TIMEOUT && !isShortfall(result))) {
      throw lost(result);
    }
    if (isShortfall(result)) {
      fellShort();
    }
    return Math.max(0, result);
  }

  final RadioException lost(int code) {
    return new RadioException(
        radio.name()
            + " was unplugged or has failed ("
            + radio.lib.errToStr(code)
            + "); check its cable and power");
  }

  @Override
  public long shortfalls() {
    return shortfalls;
  }

  /** The worker itself sees every failure. */
  @Override
  final void poll() {}

  @Override
  final void end() {
    if (stream != null) {
      if (worker != null) {
        LockSupport.unpark(worker);
        awaitEnd(worker);
        radio.lib.deviceDeactivateStream(radio.device, stream, 0, 0);
      }
      radio.lib.deviceCloseStream(radio.device, stream);
    }
    radio.switchBiasTee(direction, false);
  }

  /** The stream must not be freed under the worker, so an interrupt does not end this wait. */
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
}
