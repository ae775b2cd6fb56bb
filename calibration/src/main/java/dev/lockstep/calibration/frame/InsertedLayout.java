package dev.lockstep.calibration.frame;

import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.internal.Span;

/**
 * The layout in which the message pauses for the known samples. With a guard at each bar:
 *
 * <pre>
 * a slot:               message ........... | probe | reference |
 * a frame's last slot:  message .. | pilots | probe | reference |
 * </pre>
 *
 * <p>The known samples come last, because a radio delivers its samples in transfers, and what ends
 * a transfer has waited least. Pilots that need more room reach back into earlier slots, which then
 * have no probe or reference.
 */
final class InsertedLayout extends FrameLayout {
  /** Echoes indoors end within about 1 µs, which is the flat quarter of this guard. */
  private static final double GUARD_SECONDS = 4e-6;

  /** The reach of the timing interpolator. */
  private static final int MIN_GUARD_SAMPLES = 16;

  /** 64 samples give the phase to 0.13 rad where the packet code only just works. */
  private static final int MIN_REFERENCE_SAMPLES = 64;

  private static final int REFERENCES_A_SLOT = 32;
  private static final int BURSTS_A_FRAME = 4;

  /** A flat spectrum of this share of a message's band has about the message's RMS width. */
  private static final double CHIRP_SHARE = 0.75;

  /** The precoder spans this long either way, and resolves the band into about eight weights. */
  private static final double ECHO_SECONDS = 3e-6;

  private static final int WEIGHTS_ACROSS_BAND = 8;

  private final int slotsPerFrame;
  private final int guard;
  private final double messageBand;
  private final double occupiedBand;
  private final int precoderTaps;
  private final Span known;
  private final Span probe;
  private final Span measuredProbe;
  private final Span reference;
  private final Span wholeMessage;
  private final Span cutMessage;
  private final int wholeSlots;
  private final long pilotOffset;
  private final IqBuffer probeChirp;
  private final IqBuffer referenceChirp;

  InsertedLayout(Builder settings) {
    super(
        settings.sampleRateHz,
        settings.slotSamples,
        PilotShape.scattered(
            settings.transmitters,
            settings.sampleRateHz,
            settings.messageBandwidthHz / settings.sampleRateHz));
    int slot = slotSamples();
    messageBand = Math.min(1, settings.messageBandwidthHz / settings.sampleRateHz);
    occupiedBand = settings.bandLimited ? Math.max(messageBand, pilots().toneBand()) : 1;
    int quarter = (int) Math.ceil(GUARD_SECONDS * settings.sampleRateHz / 4 - 1e-9);
    guard = 4 * Math.min(slot / 32, Math.max(MIN_GUARD_SAMPLES / 4, quarter));
    int referenceSamples =
        Math.max(slot / REFERENCES_A_SLOT, Math.min(MIN_REFERENCE_SAMPLES, slot / 8));
    int probeSamples = (int) (settings.probeShare * slot);
    reference = new Span(slot - guard - referenceSamples, referenceSamples);
    probe =
        probeSamples == 0
            ? Span.NONE
            : new Span(reference.from() - guard - probeSamples, probeSamples);
    int unmeasured = (int) (settings.unmeasuredShare * probeSamples);
    measuredProbe = new Span(probe.from() + unmeasured, probeSamples - unmeasured);
    int knownFrom = probeSamples == 0 ? reference.from() : probe.from();
    known = new Span(knownFrom, slot - knownFrom);
    wholeMessage = new Span(0, knownFrom - guard);
    slotsPerFrame = slotsPerFrame(settings);
    pilotOffset = frameSamples() - known.count() - guard - pilots().samples();
    wholeSlots = (int) ((pilotOffset - guard) / slot);
    cutMessage = new Span(0, (int) Math.min(wholeMessage.count(), (pilotOffset - guard) % slot));
    probeChirp = chirp(probeSamples);
    referenceChirp = chirp(referenceSamples);
    precoderTaps = settings.frequencyWeights ? taps(settings.sampleRateHz) : 0;
  }

  /** A power of two, so that a frame ends with a radio's transfer if a slot is one too. */
  private int slotsPerFrame(Builder settings) {
    double samples =
        settings.tracked
            ? MAX_FREE_FRAME_SECONDS * settings.sampleRateHz
            : pilots().samples() / PILOT_SHARE;
    double slots = samples / slotSamples();
    int count = Integer.highestOneBit((int) Math.max(1, Math.sqrt(2) * slots));
    while ((long) count * wholeMessage.count() < (long) BURSTS_A_FRAME * pilots().samples()) {
      count *= 2;
    }
    return count;
  }

  private int taps(double sampleRateHz) {
    double wanted =
        Math.max(2 * ECHO_SECONDS * sampleRateHz, Math.min(64, WEIGHTS_ACROSS_BAND / messageBand));
    int taps = Math.min(128, 16 * (int) Math.ceil(wanted / 16 - 1e-9));
    // The weights must be resolved, and the framer's lead must stay within the known samples.
    return taps * messageBand >= 2 && taps / 2 < known.count() ? taps : 0;
  }

  /** A sweep across the message's band, with a guard's worth more at each end. */
  private IqBuffer chirp(int length) {
    IqBuffer chirp = new IqBuffer(length + 2 * guard);
    for (int n = 0; length > 0 && n < chirp.length(); n++) {
      double time = n - guard - length / 2.0;
      double phase = Math.PI * CHIRP_SHARE * Math.min(messageBand, 0.8) * time * time / length;
      chirp.i()[n] = (float) (KNOWN_AMPLITUDE * StrictMath.cos(phase));
      chirp.q()[n] = (float) (KNOWN_AMPLITUDE * StrictMath.sin(phase));
    }
    return chirp;
  }

  private int place(long slot) {
    return Math.floorMod(slot, slotsPerFrame);
  }

  private boolean hasKnown(long slot) {
    return place(slot) < wholeSlots || place(slot) == slotsPerFrame - 1;
  }

  @Override
  public int version() {
    return 2;
  }

  @Override
  public int slotsPerFrame() {
    return slotsPerFrame;
  }

  @Override
  public long pilotStart(long frame) {
    return frame * frameSamples() + pilotOffset;
  }

  @Override
  public Span message(long slot) {
    int place = place(slot);
    return place < wholeSlots ? wholeMessage : place == wholeSlots ? cutMessage : Span.NONE;
  }

  @Override
  public long messageIndex(long slot) {
    long whole = (long) wholeSlots * wholeMessage.count();
    long inFrame =
        place(slot) <= wholeSlots
            ? (long) place(slot) * wholeMessage.count()
            : whole + cutMessage.count();
    return frameOf(slot) * (whole + cutMessage.count()) + inFrame;
  }

  @Override
  public long messageEnd(long sample) {
    long slot = Math.floorDiv(sample, slotSamples());
    return messageIndex(slot)
        + Math.min(sample - slot * slotSamples(), message(slot).count())
        + guard;
  }

  @Override
  public Span probe(long slot) {
    return hasKnown(slot) ? measuredProbe : Span.NONE;
  }

  @Override
  public Span reference(long slot) {
    return hasKnown(slot) ? reference : Span.NONE;
  }

  @Override
  public Span unsteered(long slot) {
    int from = message(slot).count();
    return new Span(from, (hasKnown(slot) ? reference.from() : slotSamples()) - from);
  }

  @Override
  public Span known() {
    return known;
  }

  @Override
  public void renderKnown(Part part, long slot, int first, IqBuffer out, int offset, int count) {
    if (part == Part.PROBE) {
      probeChirp.copyTo(guard + measuredProbe.from() - probe.from() + first, out, offset, count);
    } else {
      referenceChirp.copyTo(guard + first, out, offset, count);
    }
  }

  @Override
  public Stretch stretchAt(long sample) {
    long slot = Math.floorDiv(sample, slotSamples());
    long slotStart = slot * slotSamples();
    long pilotsFrom = pilotStart(frameOf(slot)) - guard / 2;
    long pilotsTo = pilotsFrom + pilots().samples() + guard;
    if (sample >= pilotsFrom && sample < pilotsTo) {
      return new Stretch(Part.PILOTS, slot, pilotsTo);
    }
    long end =
        Math.min(slotStart + slotSamples(), sample < pilotsFrom ? pilotsFrom : Long.MAX_VALUE);
    if (probe.count() > 0 && hasKnown(slot)) {
      long probeFrom = slotStart + probe.from() - guard / 2;
      long probeTo = probeFrom + probe.count() + guard;
      if (sample >= probeFrom && sample < probeTo) {
        return new Stretch(Part.PROBE, slot, probeTo);
      }
      end = sample < probeFrom ? Math.min(end, probeFrom) : end;
    }
    return new Stretch(Part.MESSAGE, slot, end);
  }

  @Override
  public void compose(long start, int count, Pieces pieces) {
    long last = Math.floorDiv(start + count + guard, slotSamples());
    long first = Math.floorDiv(start - guard, slotSamples());
    for (long slot = first; slot <= last; slot++) {
      long slotStart = slot * slotSamples();
      if (message(slot).count() > 0) {
        pieces.add(Part.MESSAGE, slotStart, message(slot).count(), messageIndex(slot));
      }
      if (hasKnown(slot)) {
        if (probe.count() > 0) {
          pieces.add(
              Part.PROBE,
              slotStart + probe.from(),
              probe.count(),
              probe.from() - measuredProbe.from());
        }
        pieces.add(Part.REFERENCE, slotStart + reference.from(), reference.count(), 0);
      }
    }
    for (long frame = frameOf(first); frame <= frameOf(last); frame++) {
      pieces.add(Part.PILOTS, pilotStart(frame), pilots().samples(), frame);
    }
  }

  @Override
  public int guardSamples() {
    return guard;
  }

  @Override
  public double messageBand() {
    return messageBand;
  }

  @Override
  public double occupiedBand() {
    return occupiedBand;
  }

  @Override
  public int precoderTaps() {
    return precoderTaps;
  }
}
