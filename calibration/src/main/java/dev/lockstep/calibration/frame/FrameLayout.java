package dev.lockstep.calibration.frame;

import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;

/**
 * Where the message and the known samples lie. Time is the receiver's sample count, cut into
 * <em>slots</em>; a whole number of slots is a <em>frame</em>. There are three kinds of known
 * samples:
 *
 * <ul>
 *   <li>the <em>pilots</em>, once a frame, in which each transmitter sends tones of its own;
 *   <li>the <em>probe</em>, once a slot, which all send with the phases that an algorithm is
 *       trying;
 *   <li>the <em>reference</em>, once a slot, which all send with the same weights as the message.
 * </ul>
 *
 * <p>{@code FrameLayout.builder(2e6, 4).messageBandwidthHz(300e3).build()}
 */
public abstract sealed class FrameLayout permits InsertedLayout, OverlaidLayout {
  /** The shortest slot. */
  public static final int MIN_SLOT_SAMPLES = 128;

  /** The longest slot. */
  public static final int MAX_SLOT_SAMPLES = 1 << 22;

  /**
   * The level of the probe and the reference: above a typical message's RMS, for accuracy, and
   * below its peaks, for the receiver's sake.
   */
  public static final double KNOWN_AMPLITUDE = 0.7;

  /** The pilots' share of the time where no crystal has to be followed. */
  static final double PILOT_SHARE = 0.02;

  /** A crystal's phase cannot be followed through longer gaps between pilots. */
  static final double MAX_FREE_FRAME_SECONDS = 0.016;

  private final double sampleRateHz;
  private final int slotSamples;
  private final PilotShape pilots;

  /** What a run of samples holds. */
  public enum Part {
    /** The user's signal. */
    MESSAGE,
    /** Each transmitter's own tones. */
    PILOTS,
    /** Known samples with an algorithm's trial phases. */
    PROBE,
    /** Known samples with the message's weights. */
    REFERENCE
  }

  /**
   * A run of samples within a slot.
   *
   * @param from its first sample, counted from the slot's start
   * @param count its length, which may be 0
   */
  public record Span(int from, int count) {
    static final Span NONE = new Span(0, 0);

    /** Returns the sample after its last. */
    public int end() {
      return from + count;
    }
  }

  /**
   * A time through which a transmitter keeps one weight.
   *
   * @param part whose weight it is: the message's, the pilots' or the probe's
   * @param slot the slot that it belongs to
   * @param end the sample after its last
   */
  public record Stretch(Part part, long slot, long end) {}

  /** Takes the pieces that make up a run of samples. */
  @FunctionalInterface
  public interface Pieces {
    /**
     * Takes one piece.
     *
     * @param index for the message, the index of the piece's first sample; for pilots, the frame
     */
    void add(Part part, long start, long length, long index);
  }

  FrameLayout(double sampleRateHz, long slotSamples, PilotShape pilots) {
    if (slotSamples < MIN_SLOT_SAMPLES || slotSamples > MAX_SLOT_SAMPLES) {
      throw new BadInputException(
          "slot is %s samples long, but must be %s to %s; change it or leave it at auto"
              .formatted(slotSamples, MIN_SLOT_SAMPLES, MAX_SLOT_SAMPLES));
    }
    this.sampleRateHz = sampleRateHz;
    this.slotSamples = (int) slotSamples;
    this.pilots = pilots;
  }

  /** Starts a layout for so many transmitters. */
  public static Builder builder(double sampleRateHz, int transmitters) {
    return new Builder(sampleRateHz, transmitters);
  }

  /** Returns 1 if the pilots overwrite a message that the receiver knows, and otherwise 2. */
  public abstract int version();

  /** Returns the length of a frame. */
  public abstract int slotsPerFrame();

  /** Returns the first sample of a frame's pilots. */
  public abstract long pilotStart(long frame);

  /** Returns the samples of a slot that hold the message and nothing else. */
  public abstract Span message(long slot);

  /** Returns the message's index of the first of those samples. */
  public abstract long messageIndex(long slot);

  /** Returns the index after the last sample of the message that is needed before a time. */
  public abstract long messageEnd(long sample);

  /** Returns the samples of a slot that an algorithm's step is measured on. */
  public abstract Span probe(long slot);

  /** Returns the samples of a slot that show the message's gain and phase. */
  public abstract Span reference(long slot);

  /** Returns the samples of a slot that are not sent with the message's weights. */
  public abstract Span unsteered(long slot);

  /** Returns the end of each slot that holds its probe and its reference. */
  public abstract Span known();

  /** Writes a slot's probe or reference, from its sample {@code first}, which may be negative. */
  public abstract void renderKnown(
      Part part, long slot, int first, IqBuffer out, int offset, int count);

  /** Returns the stretch that holds a sample. */
  public abstract Stretch stretchAt(long sample);

  /** Lists the pieces that reach into a run of samples, with their fading ends. */
  public abstract void compose(long start, int count, Pieces pieces);

  /** Returns the gap between two pieces, in which one fades into the other. */
  public abstract int guardSamples();

  /** Returns the width of the message's band, as a share of the sample rate. */
  public abstract double messageBand();

  /**
   * Returns the width of the band outside which a frame has nothing, as a share of the sample rate.
   */
  public abstract double occupiedBand();

  /** Returns the length of the filter that weights each frequency, or 0 if there is none. */
  public abstract int precoderTaps();

  /** Returns the radios' sample rate. */
  public final double sampleRateHz() {
    return sampleRateHz;
  }

  /** Returns the number of transmitters. */
  public final int transmitters() {
    return pilots.transmitters();
  }

  /** Returns the pilots' shape, whose type is not a stable part of the API. */
  public final PilotShape pilots() {
    return pilots;
  }

  /** Returns the length of a slot. */
  public final int slotSamples() {
    return slotSamples;
  }

  /** Returns the length of a slot. */
  public final double slotSeconds() {
    return slotSamples / sampleRateHz;
  }

  /** Returns how many slots it takes to cover a time. */
  public final int slotsIn(double seconds) {
    return (int) Math.ceil(seconds / slotSeconds() - 1e-9);
  }

  /** Returns the length of a frame. */
  public final long frameSamples() {
    return (long) slotsPerFrame() * slotSamples;
  }

  /** Returns the length of a frame. */
  public final double frameSeconds() {
    return slotsPerFrame() * slotSeconds();
  }

  /** Returns the frame that holds a slot. */
  public final long frameOf(long slot) {
    return Math.floorDiv(slot, slotsPerFrame());
  }

  /** Returns the message's share of the samples. */
  public final double messageShare() {
    return (messageIndex(slotsPerFrame()) - messageIndex(0)) / (double) frameSamples();
  }

  /** Returns the part of its frame's pilots that a slot holds. */
  public final Span pilotsIn(long slot) {
    long start = pilotStart(frameOf(slot)) - slot * slotSamples;
    long from = Math.max(0, start);
    long to = Math.min(slotSamples, start + pilots.samples());
    return from < to ? new Span((int) from, (int) (to - from)) : Span.NONE;
  }

  /** Returns whether a slot holds the last sample of its frame's pilots. */
  public final boolean endsPilots(long slot) {
    return (pilotStart(frameOf(slot)) + pilots.samples() - 1) / slotSamples == slot;
  }

  /** The settings of a layout. */
  public static final class Builder {
    final double sampleRateHz;
    final int transmitters;
    long slotSamples;
    double messageBandwidthHz;
    double probeShare = 0.125;
    double unmeasuredShare;
    boolean tracked = true;
    boolean frequencyWeights;
    boolean bandLimited;

    private Builder(double sampleRateHz, int transmitters) {
      if (!(sampleRateHz > 0 && sampleRateHz <= 1e9) || transmitters < 1 || transmitters > 4096) {
        throw new BadInputException("a frame needs a rate up to 1 GS/s and 1 to 4096 transmitters");
      }
      this.sampleRateHz = sampleRateHz;
      this.transmitters = transmitters;
      slotSamples = Math.max(4 * MIN_SLOT_SAMPLES, Math.round(1e-3 * sampleRateHz));
    }

    /** Sets the length of a slot. The default is 1 ms. */
    public Builder slotSamples(long samples) {
      slotSamples = samples;
      return this;
    }

    /** Sets the band around 0 Hz that the known samples must cover. */
    public Builder messageBandwidthHz(double bandwidthHz) {
      messageBandwidthHz = bandwidthHz;
      return this;
    }

    /** Says that the message has nothing outside that band, which allows a shorter interpolator. */
    public Builder bandLimited(boolean limited) {
      bandLimited = limited;
      return this;
    }

    /** Sets the probe's share of a slot, from 0 for no probe to 0.25. The default is an eighth. */
    public Builder probeShare(double share) {
      probeShare = within("the probe's share", share, 0.25);
      return this;
    }

    /** Sets the share at the start of each probe that is not measured, up to 0.9. */
    public Builder unmeasuredShare(double share) {
      unmeasuredShare = within("the unmeasured share", share, 0.9);
      return this;
    }

    /** Says whether pilots must come often enough to follow a crystal, as they do by default. */
    public Builder tracked(boolean followsCrystals) {
      tracked = followsCrystals;
      return this;
    }

    /** Makes room for a weight for each frequency. */
    public Builder frequencyWeights(boolean wanted) {
      frequencyWeights = wanted;
      return this;
    }

    /** Returns the layout that inserts the known samples, and pauses the message for them. */
    public FrameLayout build() {
      return new InsertedLayout(this);
    }

    /**
     * Returns version 1's layout, whose probe is the message itself and whose pilots overwrite it.
     */
    public FrameLayout buildVersion1(Message message) {
      return new OverlaidLayout(this, message);
    }

    private static double within(String what, double share, double most) {
      if (!(share >= 0 && share <= most)) {
        throw new BadInputException(what + " is " + share + "; it must be from 0 to " + most);
      }
      return share;
    }
  }
}
