package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.FrameLayout.Part;
import dev.lockstep.calibration.sync.internal.PilotCode;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;

/** Lays the pieces of a frame side by side. The middle half of each guard is a cross-fade. */
final class FrameComposer implements FrameLayout.Pieces {
  private final FrameLayout layout;
  private final PilotCode pilot;
  private final int flat;
  private final float[] rising;
  private final IqBuffer fading;

  /** The last two guards of the message before the segment's own samples. */
  private final IqBuffer history;

  private Waveform message = (first, y, to, count) -> y.clear(to, count);

  /** The samples that exist, counted from the history's first, and the index of the first. */
  private int existFrom;

  private int existTo;
  private long existIndex;
  private long messageStart;
  private Segment segment = new Segment();
  private long start;
  private IqBuffer out;
  private int offset;

  FrameComposer(FrameLayout layout, int index) {
    this.layout = layout;
    pilot = new PilotCode(layout.pilots(), index);
    flat = layout.guardSamples() / 4;
    rising = new float[2 * flat];
    for (int n = 0; n < rising.length; n++) {
      rising[n] = (float) (0.5 - 0.5 * StrictMath.cos(Math.PI * (n + 0.5) / rising.length));
    }
    fading = new IqBuffer(rising.length);
    history = new IqBuffer(2 * layout.guardSamples());
    out = fading;
  }

  /**
   * Writes a segment. Of the message that it spans, only the last {@code wanted} samples are sent,
   * and of those only the first {@code count} exist. They are read from {@code index} on.
   */
  void compose(
      Segment next, Waveform in, long index, int wanted, int count, IqBuffer to, int toOffset) {
    segment = next;
    start = next.start + layout.precoderTaps() / 2;
    out = to;
    offset = toOffset;
    messageStart = layout.messageEnd(start) - history.length();
    int end = (int) (layout.messageEnd(start + next.inputs) - messageStart);
    message = in;
    existIndex = index;
    existFrom = end - wanted;
    existTo = existFrom + count;
    clearAroundMessage();
    layout.compose(start, next.inputs, this);
    copyMessage(end - history.length(), history, 0, history.length());
  }

  /** Clears the segment, except where the message is about to overwrite it. */
  private void clearAroundMessage() {
    long slot = Math.floorDiv(start + segment.inputs / 2, layout.slotSamples());
    FrameLayout.Span plain = layout.message(slot);
    long first = slot * layout.slotSamples() + plain.from() - start;
    int from = (int) Math.max(0, Math.min(segment.inputs, first));
    int to =
        segment.sendsMessage
            ? (int) Math.max(from, Math.min(segment.inputs, first + plain.count()))
            : from;
    out.clear(offset, from);
    out.clear(offset + to, segment.inputs - to);
  }

  @Override
  public void add(Part part, long first, long length, long index) {
    long end = start + segment.inputs;
    int reach = flat + rising.length;
    boolean sent = part == Part.PILOTS ? index == segment.pilotFrame : segment.sendsMessage;
    if (!sent || first - reach >= end || first + length + reach <= start) {
      return;
    }
    long from = Math.max(start, first - flat);
    long to = Math.min(end, first + length + flat);
    if (from < to) {
      render(part, index, from - first, out, offset + (int) (from - start), (int) (to - from));
    }
    fade(part, index, first, first - reach, true);
    fade(part, index, first, first + length + flat, false);
  }

  private void fade(Part part, long index, long first, long fadeStart, boolean rises) {
    long from = Math.max(start, fadeStart);
    int count =
        (int) Math.max(0, Math.min(start + segment.inputs, fadeStart + rising.length) - from);
    if (count > 0) {
      render(part, index, from - first, fading, 0, count);
    }
    for (int n = 0; n < count; n++) {
      float level = rising[(int) (from - fadeStart) + n];
      float gain = rises ? level : 1 - level;
      int at = offset + (int) (from - start) + n;
      out.i()[at] += gain * fading.i()[n];
      out.q()[at] += gain * fading.q()[n];
    }
  }

  private void copyMessage(int from, IqBuffer to, int toOffset, int count) {
    int kept = Math.max(0, Math.min(count, history.length() - from));
    if (kept > 0) {
      history.copyTo(from, to, toOffset, kept);
    }
    int first = Math.max(from + kept, existFrom);
    int read = Math.min(from + count, existTo) - first;
    if (kept + Math.max(0, read) < count) {
      to.clear(toOffset + kept, count - kept);
    }
    if (read > 0) {
      message.render(existIndex + first - existFrom, to, toOffset + first - from, read);
    }
  }

  private void render(Part part, long index, long within, IqBuffer to, int toOffset, int count) {
    switch (part) {
      case MESSAGE -> copyMessage((int) (index + within - messageStart), to, toOffset, count);
      case PILOTS -> pilot.render(index, (int) within, to, toOffset, count);
      case PROBE, REFERENCE ->
          layout.renderKnown(part, 0, (int) (index + within), to, toOffset, count);
    }
  }
}
