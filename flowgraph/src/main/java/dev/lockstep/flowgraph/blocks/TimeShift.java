package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.DelayLine;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Control;
import dev.lockstep.flowgraph.StreamType;
import java.util.Arrays;
import java.util.List;

/**
 * Delays by d samples, whole or not: y[n] = x(n − d), by 16-tap interpolation. The stream keeps its
 * length. A new d takes effect at the sample that it names. The block looks 7 samples ahead, which
 * a cycle's delay must cover. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(TimeShift.samples(2.5))}
 */
public final class TimeShift extends GeneralBlock<IqBuffer, IqBuffer> {
  private static final int AHEAD = DelayLine.LATENCY;

  /** How far the control may raise the delay above the first. */
  private static final int HEADROOM_SAMPLES = 1024;

  private final double amount;
  private final boolean inSeconds;
  private final Control delay = new Control("delay", this::queue);

  /** Changes whose sample has gone in but not yet come out, by its index; NaN for none. */
  private final double[] waiting = new double[AHEAD + 1];

  private final IqBuffer scratch = new IqBuffer(AHEAD);
  private DelayLine line = new DelayLine(0);
  private int primed;
  private double longest;
  private long lastChange = -1;

  private TimeShift(double amount, boolean inSeconds) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    this.amount = SettingChecks.within("the delay", amount, 0, DelayLine.MAX_DELAY_SAMPLES);
    this.inSeconds = inSeconds;
    Arrays.fill(waiting, Double.NaN);
  }

  /** Returns a delay of 0 to 2²⁴ samples. */
  public static TimeShift samples(double delaySamples) {
    return new TimeShift(delaySamples, false);
  }

  /** Returns a delay in seconds, which must come to no more than 2²⁴ samples. */
  public static TimeShift seconds(double delaySeconds) {
    return new TimeShift(delaySeconds, true);
  }

  /** Returns d in samples, from 0 to 1024 more than the first. */
  public Control delay() {
    return delay;
  }

  @Override
  public List<Control> controls() {
    return List.of(delay);
  }

  @Override
  public void prepare() {
    double samples = inSeconds ? amount * in.sampleRate() : amount;
    SettingChecks.within("the delay in samples", samples, 0, DelayLine.MAX_DELAY_SAMPLES);
    longest = Math.min(samples + HEADROOM_SAMPLES, DelayLine.MAX_DELAY_SAMPLES);
    line = new DelayLine(longest);
    line.setDelay(samples);
    out.mapTags(sample -> sample + Math.round(samples));
  }

  @Override
  public Status work() {
    if (primed < AHEAD) {
      int count = Math.min(in.available(), AHEAD - primed);
      line.process(in.buffer(), in.offset(), scratch, 0, count);
      in.consume(count);
      primed += count;
    }
    while (in.available() > 0 && out.space() > 0) {
      in.consume(shift(in.buffer(), in.offset(), in.available()));
    }
    if (in.ended() && in.available() == 0) {
      flush();
    }
    return Status.OK;
  }

  private void flush() {
    line.process(new IqBuffer(AHEAD), 0, scratch, 0, AHEAD - primed);
    primed = AHEAD;
    scratch.clear(0, AHEAD);
    while (out.position() < in.position() && out.space() > 0) {
      shift(scratch, 0, (int) (in.position() - out.position()));
    }
  }

  private int shift(IqBuffer x, int from, int available) {
    int count = Math.min(available, out.space());
    if (out.position() <= lastChange) {
      int slot = (int) (out.position() % waiting.length);
      if (!Double.isNaN(waiting[slot])) {
        line.setDelay(waiting[slot]);
        waiting[slot] = Double.NaN;
      }
      count = 1;
    }
    line.process(x, from, out.buffer(), out.offset(), count);
    out.produce(count);
    return count;
  }

  private void queue(double delaySamples) {
    lastChange = in.position();
    waiting[(int) (lastChange % waiting.length)] =
        SettingChecks.within("the delay", delaySamples, 0, longest);
  }
}
