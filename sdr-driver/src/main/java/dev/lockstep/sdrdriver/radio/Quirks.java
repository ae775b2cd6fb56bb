package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.SampleFormat;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is special to a SoapySDR driver or a HackRF model, as read from its source code. The sources
 * are in docs/hardware.md. Whatever helps with every driver is done for all, and is not here.
 *
 * @param queue how the driver's transmit queue is bounded, if it can be
 */
record Quirks(Set<Trait> traits, @Nullable QueueBound queue) {
  enum Trait {
    /** The radio is a HackRF: 8-bit samples in large transfers, and an amplifier in its gain. */
    HACKRF,
    /** Its hardware time does not count a lone transmit stream's samples. */
    RECEIVE_CLOCK_ONLY,
    /** A sample of +1.0 becomes 2048, which its 12 bits read as −2048. */
    WRAPS_AT_FULL_SCALE,
    /** Setting a transmit stream up turns the transmitter on, before any start. */
    TRANSMITS_ON_SETUP,
    /** The driver has one context for the whole process, and takes a device by its URI. */
    ONE_IN_A_PROCESS,
    /** Its gains are reductions, and only the element IFGR is in decibels. */
    GAIN_REDUCTION,
    /** A MAX2831 transceiver: 31 dB of transmit gain, three LNA levels and no choice of filter. */
    MAX2831,
    /** It takes its reference from header P22 until it is told to use the SMA port. */
    CLOCK_SWITCH
  }

  /**
   * A stream argument that sets the length of a transmit queue.
   *
   * @param unit the samples that one count of the argument stands for
   * @param beyond the samples that are queued after it, out of the argument's reach
   */
  record QueueBound(String key, int unit, int fewest, int most, int beyond) {
    int count(double wantedSamples) {
      return (int) Math.max(fewest, Math.min(most, wantedSamples / unit));
    }

    int samples(double wantedSamples) {
      return count(wantedSamples) * unit + beyond;
    }
  }

  /** The size of each of libhackrf's four transfers. */
  static final int HACKRF_TRANSFER_SAMPLES = 131_072;

  /** The buffer on a HackRF, in every released firmware. */
  static final int HACKRF_BOARD_SAMPLES = 16_384;

  static final QueueBound BUFFER_LENGTH = new QueueBound("bufferLength", 1, 16_384, 4_194_304, 0);

  private static final Quirks NONE = new Quirks(Set.of(), null);

  private static final Map<String, Quirks> TABLE =
      Map.of(
          "hackrf",
          new Quirks(
              Set.of(Trait.HACKRF),
              new QueueBound(
                  "buffers",
                  HACKRF_TRANSFER_SAMPLES,
                  2,
                  15,
                  4 * HACKRF_TRANSFER_SAMPLES + HACKRF_BOARD_SAMPLES)),
          "lime",
          new Quirks(Set.of(Trait.RECEIVE_CLOCK_ONLY), BUFFER_LENGTH),
          "bladerf",
          new Quirks(
              Set.of(Trait.RECEIVE_CLOCK_ONLY, Trait.WRAPS_AT_FULL_SCALE, Trait.TRANSMITS_ON_SETUP),
              new QueueBound("buffers", 4096, 8, 32, 0)),
          "plutosdr",
          new Quirks(Set.of(Trait.ONE_IN_A_PROCESS), null),
          "sdrplay",
          new Quirks(Set.of(Trait.GAIN_REDUCTION), null),
          "HackRF Pro",
          new Quirks(Set.of(Trait.MAX2831, Trait.CLOCK_SWITCH), null));

  /** Takes a SoapySDR driver's name or a HackRF's model. */
  static Quirks of(String name) {
    return TABLE.getOrDefault(name, NONE);
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Returns the format to stream in. A HackRF's own spares the driver a slow conversion. */
  SampleFormat format() {
    return has(Trait.HACKRF) ? SampleFormat.CS8 : SampleFormat.CF32;
  }

  /** Returns the size of the lumps in which samples move, or 0 if that is unknown. */
  int transferSamples() {
    return has(Trait.HACKRF) ? HACKRF_TRANSFER_SAMPLES : 0;
  }

  /** Returns the largest value of I or Q that is safe to send. */
  float fullScale() {
    return has(Trait.WRAPS_AT_FULL_SCALE) ? 2047 / 2048f : 1;
  }
}
