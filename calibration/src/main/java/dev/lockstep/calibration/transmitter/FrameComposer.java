package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.FrameLayout.Part;
import dev.lockstep.calibration.sync.internal.PilotCode;
import dev.lockstep.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/** Lays the pieces of a frame side by side. The middle half of each guard is a cross-fade. */
final class FrameComposer implements FrameLayout.Pieces {
  private final FrameLayout layout;
  private final PilotCode pilot;
  private final int flat;
  private final float[] rising;
  private final IqBuffer fading;

  /** The message that a segment may need: two guards of history, and then its own samples. */
  private final IqBuffer message;

  private final int history;
  private @Nullable IqBuffer direct;
  private int directOffset;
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
    history = 2 * layout.guardSamples();
    message = new IqBuffer(history + Segment.MAX_INPUTS);
    out = fading;
  }

  /**
   * Writes a segment. Of the message that it spans, only the last {@code wanted} samples are sent,
   * and of those only the first {@code count} exist.
   */
  void compose(
      Segment next, IqBuffer in, int inOffset, int wanted, int count, IqBuffer to, int toOffset) {
    segment = next;
    start = next.start + layout.precoderTaps() / 2;
    out = to;
    offset = toOffset;
    messageStart = layout.messageEnd(start) - history;
    int span = (int) (layout.messageEnd(start + next.inputs) - messageStart) - history;
    if (count < span) {
      message.clear(history, span);
    }
    // As a rule the whole span is in the input, and is read from there.
    direct = count == span && span >= history ? in : null;
    directOffset = inOffset - history;
    if (direct == null) {
      in.copyTo(inOffset, message, history + span - wanted, count);
    }
    to.clear(toOffset, next.inputs);
    layout.compose(start, next.inputs, this);
    copyMessage(span, message, 0, history);
  }

  @Override
  public void add(Part part, long first, long length, long index) {
    if (part == Part.PILOTS ? index != segment.pilotFrame : !segment.sendsMessage) {
      return;
    }
    long end = start + segment.inputs;
    long from = Math.max(start, first - flat);
    long to = Math.min(end, first + length + flat);
    if (from < to) {
      render(part, index, from - first, out, offset + (int) (from - start), (int) (to - from));
    }
    fade(part, index, first, first - flat - rising.length, true);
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
    int kept = direct == null ? count : Math.max(0, Math.min(count, history - from));
    message.copyTo(from, to, toOffset, kept);
    if (direct != null && kept < count) {
      direct.copyTo(directOffset + from + kept, to, toOffset + kept, count - kept);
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
