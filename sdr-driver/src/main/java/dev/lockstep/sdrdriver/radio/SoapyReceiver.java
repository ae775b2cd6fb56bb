package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.internal.SampleRing;
import dev.lockstep.sdrdriver.radio.LibSoapy.Size;

/**
 * Keeps a second of samples for its reader. Where timestamps show how many samples were lost, zeros
 * take their place, so sample n is still the one from time n.
 */
final class SoapyReceiver extends SoapyStream implements ReceiveStream {
  /** Stamps that come from a computer's clock never agree this often with the count of samples. */
  private static final int TRUSTED_AFTER = 3;

  private final ReceiveQueue queue;
  private final SoapyGain gain;
  private long received;
  private long stampNs;
  private long stampPosition = -1;
  private int agreements;

  SoapyReceiver(SoapyRadio radio, RadioSettings settings, SoapyGain gain) {
    super(radio, LibSoapy.RX, settings);
    this.gain = gain;
    int capacity = (int) Math.min(QueueLength.MOST_SAMPLES, settings.sampleRateHz() + CHUNK);
    queue = new ReceiveQueue(new SampleRing(radio.quirks.format(), capacity));
  }

  @Override
  String arguments() {
    return "";
  }

  @Override
  long position() {
    return received;
  }

  @Override
  void move(Pointer stream) {
    flags[0] = 0;
    int count =
        moved(
            radio.lib.deviceReadStream(
                radio.device, stream, channels, new Size(CHUNK), flags, timeNs, TIMEOUT_MICROS));
    if (count > 0 && (flags[0] & LibSoapy.HAS_TIME) != 0) {
      fillGap(timeNs[0]);
    }
    queue.add(chunk, count);
    received += count;
  }

  private void fillGap(long nowNs) {
    long gap = Math.round((double) (nowNs - stampNs) * 1e-9 * rateHz) - (received - stampPosition);
    if (stampPosition >= 0 && gap > 0 && agreements >= TRUSTED_AFTER) {
      fellShort();
      queue.addSilence(gap);
    } else {
      agreements = stampPosition >= 0 && gap == 0 ? Math.min(TRUSTED_AFTER, agreements + 1) : 0;
    }
    stampNs = nowNs;
    stampPosition = received;
  }

  @Override
  public int read(IqBuffer samples, int offset, int count) {
    return isUsable() ? queue.read(samples, offset, count) : 0;
  }

  @Override
  public int transferSamples() {
    return radio.quirks.transferSamples();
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
    return gain.nowDb();
  }

  @Override
  public double minGainDb() {
    return gain.minDb();
  }

  @Override
  public double maxGainDb() {
    return gain.maxDb();
  }

  @Override
  public double setGainDb(double db) {
    synchronized (radio) {
      if (isUsable()) {
        gain.set(db);
      }
      return gain.nowDb();
    }
  }

  @Override
  public long shortfalls() {
    return super.shortfalls() + queue.overflows();
  }
}
