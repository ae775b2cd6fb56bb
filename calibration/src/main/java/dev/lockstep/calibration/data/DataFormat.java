package dev.lockstep.calibration.data;

import dev.lockstep.calibration.data.internal.Packet;
import dev.lockstep.calibration.data.internal.PacketCode;
import dev.lockstep.calibration.data.internal.PacketSymbols;
import dev.lockstep.dsp.ConvolutionalCode;
import dev.lockstep.flowgraph.BadInputException;

/** What both ends of a transfer must agree on: the rates and the pulse. */
public final class DataFormat {
  /** The bytes of a file in one packet. */
  public static final int PAYLOAD_BYTES = Packet.PAYLOAD_BYTES;

  /** The largest file: 2 GiB. */
  public static final long MAX_FILE_BYTES = Packet.MAX_FILE_BYTES;

  private static final int MAX_SAMPLES_PER_SYMBOL = 20_000;

  private final double sampleRateHz;
  private final double symbolRateHz;
  private final double rolloff;

  private DataFormat(double sampleRateHz, double symbolRateHz, double rolloff) {
    this.sampleRateHz = sampleRateHz;
    this.symbolRateHz = symbolRateHz;
    this.rolloff = rolloff;
  }

  /**
   * Returns the format with 2 to 20,000 samples a symbol, whole or not, and a roll-off from 0.1.
   */
  public static DataFormat of(double sampleRateHz, double symbolRateHz, double rolloff) {
    double perSymbol = sampleRateHz / symbolRateHz;
    if (!(symbolRateHz > 0 && perSymbol >= 2 && perSymbol <= MAX_SAMPLES_PER_SYMBOL)) {
      throw new BadInputException(
          "the rates give " + perSymbol + " samples a symbol; packets need 2 to 20000");
    }
    if (!(rolloff >= 0.1 && rolloff <= 1)) {
      throw new BadInputException("the roll-off is " + rolloff + "; it must be 0.1 to 1");
    }
    return new DataFormat(sampleRateHz, symbolRateHz, rolloff);
  }

  /** Returns the share of packets that white noise is expected to spoil, at an Es/N0 in dB. */
  public static double packetErrorRate(double esN0Db) {
    // A QPSK symbol carries two coded bits, so one bit before coding: Eb is Es.
    return ConvolutionalCode.blockErrorRate(Packet.BYTES, Math.pow(10, esN0Db / 10));
  }

  /** Returns the samples a second. */
  public double sampleRateHz() {
    return sampleRateHz;
  }

  /** Returns the samples in a symbol. */
  public double samplesPerSymbol() {
    return sampleRateHz / symbolRateHz;
  }

  /** Returns the pulse's excess bandwidth. */
  public double rolloff() {
    return rolloff;
  }

  /** Returns the samples in a period, which holds one packet. */
  public double packetSamples() {
    return PacketCode.SYMBOLS * samplesPerSymbol();
  }

  /** Returns the RMS level of a packet, of full scale. No peak is above 0.9. */
  public double rms() {
    return PacketSymbols.rms(rolloff);
  }

  /** Returns the width of the band around 0 Hz that holds the signal. */
  public double bandwidthHz() {
    return symbolRateHz * (1 + rolloff);
  }
}
