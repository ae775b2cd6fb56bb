package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.SYMBOLS;

import dev.lockstep.dsp.IqBuffer;

/** Decodes bursts into a file, and counts what came and what did not. Times are in symbols. */
public final class Reception {
  /** The weight of each burst in the mean noise level. */
  private static final double SMOOTHING = 0.1;

  private final IncomingFile file;
  private final Demodulator demodulator = new Demodulator();
  private final Packet packet = new Packet();
  private double start;
  private double lastEnd;
  private double lastNews;
  private long packets;
  private double noise = Double.NaN;

  /** Makes one for a stream that starts with the message, or at an unknown time before it. */
  public Reception(IncomingFile file, boolean startsWithMessage) {
    this.file = file;
    this.start = startsWithMessage ? 0 : Double.NaN;
  }

  /** Returns how many periods have had their packets decoded, this long after the start. */
  static long periodsEnded(double time) {
    return (long) Math.max(0, (time - Synchroniser.LATENCY_SYMBOLS) / SYMBOLS);
  }

  /** Takes a burst whose first symbol came at {@code time}. */
  public void accept(IqBuffer burst, double time) {
    if (file.isFull()) {
      return;
    }
    boolean valid = demodulator.decode(burst, packet);
    double share = 1 / (1 + demodulator.snr());
    if (share < 1) {
      noise = Double.isNaN(noise) ? share : noise + SMOOTHING * (share - noise);
    }
    if (!valid) {
      return;
    }
    long periods = Math.round(time / SYMBOLS);
    if (Double.isNaN(start)) {
      start = time - PacketSymbols.LEAD_IN - (double) SYMBOLS * Math.min(periods, packet.number());
    }
    packets++;
    lastEnd = time + SYMBOLS;
    if (file.add(packet, periods)) {
      lastNews = lastEnd;
    }
  }

  /** Returns when the last new packet ended, or 0. */
  public double lastNews() {
    return lastNews;
  }

  /** Returns how many packets passed their CRC, repeats included. */
  public long packets() {
    return packets;
  }

  /** Returns how long the transfer has taken. It ends with the packet that fills the file. */
  public double duration(double now) {
    return Double.isNaN(start) ? 0 : Math.max(0, (file.isFull() ? lastEnd : now) - start);
  }

  /** Returns how many periods of the transfer brought no packet. */
  public long packetsLost(double now) {
    long upToLast = packets == 0 ? 0 : Math.round((lastEnd - start) / SYMBOLS);
    return Math.max(0, Math.max(upToLast, periodsEnded(duration(now))) - packets);
  }

  /** Returns the Es/N0 of the last ten or so preambles, in dB, or NaN before the first. */
  public double snrDb() {
    return 10 * Math.log10(1 / noise - 1);
  }
}
