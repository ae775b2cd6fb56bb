package dev.lockstep.calibration.data.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.util.function.LongToIntFunction;

/** A file's packets as a waveform of one sample a symbol, with zeros where there is no packet. */
public final class PacketSymbols implements Waveform {
  /** Silent symbols before the first packet, so that its first pulse starts at sample 0. */
  public static final int LEAD_IN = Waveforms.PULSE_SPAN_SYMBOLS / 2;

  /** The magnitude of the highest peak, of full scale. The rest is room for interpolation. */
  private static final double PEAK = 0.9;

  private final OutgoingFile file;
  private final LongToIntFunction numberOfPeriod;
  private final float level;
  private final Packet packet = new Packet();
  private final PacketCode code = new PacketCode();

  /** The last even period and the last odd one, since a pulse reaches into both. */
  private final byte[][] symbols = {PacketCode.newSymbols(), PacketCode.newSymbols()};

  private final int[] held = {-1, -1};

  /**
   * Makes the waveform.
   *
   * @param numberOfPeriod the packet for each period, modulo the file's packets, or −1 for silence
   */
  public PacketSymbols(OutgoingFile file, double rms, LongToIntFunction numberOfPeriod) {
    this.file = file;
    this.numberOfPeriod = numberOfPeriod;
    this.level = (float) (rms * Math.sqrt(0.5));
  }

  /** Returns the highest RMS level at which no run of symbols can clip. */
  public static double rms(double rolloff) {
    return PEAK / Waveforms.shapedPeak(rolloff);
  }

  /** Writes symbols as points whose I and Q are ±{@code level}. */
  static void map(byte[] symbols, int from, float level, IqBuffer out, int offset, int count) {
    float[] i = out.i();
    float[] q = out.q();
    for (int n = 0; n < count; n++) {
      i[offset + n] = level * (1 - (symbols[from + n] & 2));
      q[offset + n] = level * (1 - 2 * (symbols[from + n] & 1));
    }
  }

  @Override
  public synchronized void render(long start, IqBuffer out, int offset, int count) {
    for (int done = 0; done < count; ) {
      long period = Math.floorDiv(start + done - LEAD_IN, PacketCode.SYMBOLS);
      int from = Math.floorMod(start + done - LEAD_IN, PacketCode.SYMBOLS);
      int run = Math.min(count - done, PacketCode.SYMBOLS - from);
      int number = period < 0 ? -1 : numberOfPeriod.applyAsInt(period);
      if (number < 0) {
        out.clear(offset + done, run);
      } else {
        map(
            load((int) (period & 1), number % file.packets()),
            from,
            level,
            out,
            offset + done,
            run);
      }
      done += run;
    }
  }

  private byte[] load(int place, int number) {
    if (held[place] != number) {
      file.read(number, packet);
      code.encode(packet, symbols[place], PacketCode.PREAMBLE_SYMBOLS);
      held[place] = number;
    }
    return symbols[place];
  }
}
