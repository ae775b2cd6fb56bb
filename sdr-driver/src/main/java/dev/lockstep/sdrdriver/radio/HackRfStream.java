package dev.lockstep.sdrdriver.radio;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.CompilerLoad;
import dev.lockstep.sdrdriver.internal.SampleRing;

/**
 * A HackRF's stream. The callbacks of all boards run one at a time, so each only copies: no lock,
 * no library call, no exception.
 */
abstract class HackRfStream extends HardwareStream {
  // Offsets in hackrf_transfer, and a word of hackrf_m0_state.
  private static final long BUFFER = Native.POINTER_SIZE;
  private static final long VALID_LENGTH = 2L * Native.POINTER_SIZE + Integer.BYTES;
  private static final int SHORTFALL_WORD = 4;

  private static final int STALL_POLLS = 5000 / POLL_MILLIS;

  final HackRfRadio radio;
  final RadioSettings settings;

  /** JNA holds a callback weakly, and the radio holds this stream until it is stopped. */
  final LibHackRf.TransferCallback callback = this::onTransfer;

  private final int[] m0State = new int[10];
  private volatile long boardShortfalls;
  private volatile boolean flowed;
  private int quietPolls;

  private HackRfStream(HackRfRadio radio, RadioSettings settings) {
    super(radio);
    this.radio = radio;
    this.settings = settings;
  }

  abstract int startBoard();

  abstract void stopBoard();

  abstract void copy(Pointer transfer);

  /** Hears the board's count of shortfalls after each poll. */
  void counted(long shortfalls) {}

  private int onTransfer(Pointer transfer) {
    try {
      if (isLive()) {
        copy(transfer);
        flowed = true;
        return 0;
      }
    } catch (Throwable e) {
      // JNA would return 0 in our place, and libhackrf would send the buffer's old samples.
      fail(e);
    }
    return -1;
  }

  @Override
  final void begin() {
    if (settings.clockIn()) {
      radio.findClock(true);
    }
    Native.setCallbackThreadInitializer(
        callback, new CallbackThreadInitializer(true, false, "libhackrf"));
    radio.check(startBoard(), "start");
  }

  @Override
  final void poll() {
    if (radio.lib.isStreaming(radio.device) != LibHackRf.STREAMING) {
      throw new RadioException(
          radio.name() + " was unplugged or lost its USB link; check its cable and power");
    }
    quietPolls = flowed ? 0 : quietPolls + 1;
    flowed = false;
    if (quietPolls > STALL_POLLS && !settings.trigger()) {
      throw new RadioException(
          radio.name() + " has moved no samples for 5 s; press its RESET button");
    }
    readShortfalls();
  }

  private void readShortfalls() {
    if (radio.lib.getM0State(radio.device, m0State) == 0) {
      boardShortfalls = Integer.toUnsignedLong(m0State[SHORTFALL_WORD]);
      counted(boardShortfalls);
    }
  }

  /** Ignores every result: an unplugged board answers each call with an error. */
  @Override
  final void end() {
    if (isStarted()) {
      stopBoard();
    }
    radio.lib.setAmpEnable(radio.device, (byte) 0);
    radio.lib.setAntennaEnable(radio.device, (byte) 0);
  }

  @Override
  public long shortfalls() {
    return boardShortfalls;
  }

  /** Sends what is written; {@link TransmitQueue} has the timing. */
  static final class Transmitter extends HackRfStream implements TransmitStream {
    /** The largest buffer that any firmware has on the board. */
    private static final int BOARD_SAMPLES = 32_768;

    private final TransmitQueue queue;

    Transmitter(HackRfRadio radio, RadioSettings settings) {
      super(radio, settings);
      queue = TransmitQueue.of(settings, CompilerLoad::isBusy);
    }

    @Override
    int startBoard() {
      return radio.lib.startTx(radio.device, callback, null);
    }

    @Override
    void stopBoard() {
      radio.lib.stopTx(radio.device);
    }

    @Override
    void copy(Pointer transfer) {
      transfer.setInt(VALID_LENGTH, queue.refill(transfer.getPointer(BUFFER)));
    }

    @Override
    void counted(long shortfalls) {
      queue.setBoardShortfalls(shortfalls);
    }

    @Override
    public long limit() {
      return queue.limit();
    }

    @Override
    public long samplesPlayed() {
      return queue.played();
    }

    @Override
    public void writeAheadUntil(long played) {
      queue.writeAheadUntil(played);
    }

    @Override
    public long missed() {
      return queue.handedOver();
    }

    @Override
    public double latencySeconds() {
      return (queue.length() + Quirks.HACKRF_BOARD_SAMPLES) / settings.sampleRateHz();
    }

    @Override
    public void awaitLimit(long wanted, long timeoutNanos) {
      queue.awaitLimit(wanted, timeoutNanos);
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      return isUsable() ? queue.write(samples, offset, count) : 0;
    }

    /** Pushes the last samples through the board with zeros, as libhackrf's own flush does. */
    @Override
    public void flush() {
      queue.end();
      if (isStarted()) {
        await(() -> queue.hasSent(BOARD_SAMPLES), 2 + 2 * latencySeconds());
      }
    }

    @Override
    public long shortfalls() {
      return super.shortfalls() + queue.lateSpells();
    }
  }

  /** Keeps two seconds of samples for its reader. */
  static final class Receiver extends HackRfStream implements ReceiveStream {
    private final ReceiveQueue queue;
    private volatile double gainDb;

    Receiver(HackRfRadio radio, RadioSettings settings) {
      super(radio, settings);
      gainDb = settings.lnaGainDb() + settings.vgaGainDb();
      queue =
          new ReceiveQueue(new SampleRing(SampleFormat.CS8, (int) (2 * settings.sampleRateHz())));
    }

    @Override
    int startBoard() {
      return radio.lib.startRx(radio.device, callback, null);
    }

    @Override
    void stopBoard() {
      radio.lib.stopRx(radio.device);
    }

    @Override
    void copy(Pointer transfer) {
      queue.add(transfer.getPointer(BUFFER), transfer.getInt(VALID_LENGTH) / 2);
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      return isUsable() ? queue.read(samples, offset, count) : 0;
    }

    @Override
    public int transferSamples() {
      return Quirks.HACKRF_TRANSFER_SAMPLES;
    }

    @Override
    public long backlog() {
      return queue.backlog();
    }

    @Override
    public void awaitSamples(long timeoutNanos) {
      queue.awaitSamples(timeoutNanos);
    }

    @Override
    public double gainDb() {
      return gainDb;
    }

    @Override
    public double minGainDb() {
      return 0;
    }

    @Override
    public double maxGainDb() {
      return HackRfGain.maxDb(radio.quirks);
    }

    @Override
    public double setGainDb(double db) {
      HackRfGain gain = HackRfGain.split(db, radio.quirks);
      synchronized (radio) {
        if (isUsable()) {
          radio.setReceiveGain(gain);
          gainDb = gain.totalDb();
        }
        return gainDb;
      }
    }

    @Override
    public long shortfalls() {
      return super.shortfalls() + queue.overflows();
    }
  }
}
