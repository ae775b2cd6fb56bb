package dev.lockstep.calibration.frame;

import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.sync.internal.PilotShape;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.internal.Span;

/**
 * Version 1's layout. The message runs on through the frame, whose start the pilots overwrite. The
 * receiver knows the message, so all of it is the probe, and there is no reference.
 */
final class OverlaidLayout extends FrameLayout {
  /**
   * Phases change this long after a slot begins. A transmitter's interpolators read a little ahead,
   * and this lets the answer to one slot still steer the next.
   */
  private static final int LEAD_SAMPLES = 32;

  private static final int SETTLE_SAMPLES = 16;
  private static final int MIN_PROBE_SAMPLES = 8;

  /** A slot with less than this share of the message's power says too little to act on. */
  private static final double MIN_POWER_SHARE = 0.25;

  private final Message message;
  private final int slotsPerFrame;
  private final long unmeasured;

  OverlaidLayout(Builder settings, Message message) {
    super(
        settings.sampleRateHz,
        settings.slotSamples,
        PilotShape.even(settings.transmitters, settings.sampleRateHz));
    this.message = message;
    double frameSamples = pilots().samples() / PILOT_SHARE;
    if (settings.tracked) {
      frameSamples = Math.min(frameSamples, MAX_FREE_FRAME_SECONDS * settings.sampleRateHz);
    }
    frameSamples = Math.max(frameSamples, 2 * (pilots().samples() + LEAD_SAMPLES));
    slotsPerFrame = (int) Math.ceil(frameSamples / slotSamples());
    unmeasured = Math.round(settings.unmeasuredShare * slotSamples());
  }

  /** Returns where its frame's pilots end, counted from a slot's start. */
  private long pilotEnd(long slot) {
    return pilotStart(frameOf(slot)) + pilots().samples() - slot * slotSamples();
  }

  @Override
  public int version() {
    return 1;
  }

  @Override
  public int slotsPerFrame() {
    return slotsPerFrame;
  }

  @Override
  public long pilotStart(long frame) {
    return frame * frameSamples() + LEAD_SAMPLES;
  }

  @Override
  public Span message(long slot) {
    int from = unsteered(slot).count();
    return new Span(from, slotSamples() - from);
  }

  @Override
  public long messageIndex(long slot) {
    return slot * slotSamples() + unsteered(slot).count();
  }

  @Override
  public long messageEnd(long sample) {
    return sample;
  }

  @Override
  public Span probe(long slot) {
    boolean audible =
        pilotEnd(slot) <= slotSamples() / 2
            && message.meanPower(slot * slotSamples(), slotSamples())
                >= MIN_POWER_SHARE * message.rms() * message.rms();
    int from = Math.min(unsteered(slot).count(), slotSamples() - MIN_PROBE_SAMPLES);
    return audible ? new Span(from, slotSamples() - from) : Span.NONE;
  }

  @Override
  public Span reference(long slot) {
    return Span.NONE;
  }

  @Override
  public Span unsteered(long slot) {
    long end = Math.max(Math.max(LEAD_SAMPLES, pilotEnd(slot)) + SETTLE_SAMPLES, unmeasured);
    return new Span(0, (int) Math.min(slotSamples(), end));
  }

  @Override
  public Span known() {
    return new Span(0, slotSamples());
  }

  @Override
  public void renderKnown(Part part, long slot, int first, IqBuffer out, int offset, int count) {
    message.render(slot * slotSamples() + probe(slot).from() + first, out, offset, count);
  }

  @Override
  public Stretch stretchAt(long sample) {
    long slot = Math.floorDiv(sample - LEAD_SAMPLES, slotSamples());
    long pilotsTo = pilotStart(frameOf(slot)) + pilots().samples();
    return sample < pilotsTo
        ? new Stretch(Part.PILOTS, slot, pilotsTo)
        : new Stretch(Part.PROBE, slot, (slot + 1) * slotSamples() + LEAD_SAMPLES);
  }

  @Override
  public void compose(long start, int count, Pieces pieces) {
    long frame = Math.floorDiv(start - LEAD_SAMPLES, frameSamples());
    for (; pilotStart(frame) < start + count; frame++) {
      pieces.add(Part.MESSAGE, pilotStart(frame), frameSamples(), pilotStart(frame));
      pieces.add(Part.PILOTS, pilotStart(frame), pilots().samples(), frame);
    }
  }

  @Override
  public int guardSamples() {
    return 0;
  }

  @Override
  public double messageBand() {
    return message.bandwidthHz() / sampleRateHz();
  }

  @Override
  public double occupiedBand() {
    return 1;
  }

  @Override
  public int precoderTaps() {
    return 0;
  }
}
