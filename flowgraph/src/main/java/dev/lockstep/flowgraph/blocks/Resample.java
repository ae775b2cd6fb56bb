package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.flowgraph.StreamType;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Changes the sample rate with no delay: y[n] = x(n / factor). N samples become ⌈N·factor⌉.
 * Frequencies up to 0.4 of the lower rate are kept, and those above 0.6 of it removed, to 70 dB.
 * Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(Resample.toRate(StreamType.REAL, 48e3))}
 *
 * @param <B> the streams' buffer
 */
public final class Resample<B> extends GeneralBlock<B, B> {
  private static final int CHUNK = 4096;

  private final Function<Resample<B>, Resampler> plan;

  /** Real samples pass through these, so Q stays zero. */
  private final IqBuffer arriving = new IqBuffer(CHUNK);

  private final IqBuffer leaving = new IqBuffer(CHUNK);
  private @Nullable Resampler resampler;

  private Resample(StreamType<B> type, Function<Resample<B>, Resampler> plan) {
    super(Planes.checked(type), type);
    this.plan = plan;
  }

  /** Returns a resampler to any rate, down to 1/10000 of the input's. */
  public static <B> Resample<B> toRate(StreamType<B> type, double sampleRateHz) {
    Resample<B> block =
        new Resample<>(type, self -> Resampler.arbitrary(self.in.sampleRate(), sampleRateHz));
    block.out.sampleRate(sampleRateHz);
    return block;
  }

  /** Returns a polyphase resampler by up / down. In lowest terms, each is at most 4096. */
  public static <B> Resample<B> rational(StreamType<B> type, int up, int down) {
    return byRatio(type, up, down, SettingChecks.made(() -> Resampler.rational(up, down)));
  }

  /** Returns a polyphase resampler with a given filter: gain 1, at up times the input's rate. */
  public static <B> Resample<B> rational(StreamType<B> type, int up, int down, float[] taps) {
    return byRatio(type, up, down, SettingChecks.made(() -> Resampler.rational(up, down, taps)));
  }

  private static <B> Resample<B> byRatio(StreamType<B> type, int up, int down, Resampler made) {
    Resample<B> block = new Resample<>(type, self -> made);
    block.out.ratio(up, down);
    return block;
  }

  @Override
  public void prepare() {
    resampler = SettingChecks.made(() -> plan.apply(this));
  }

  @Override
  public Status work() {
    Resampler stream = Objects.requireNonNull(resampler);
    if (in.available() > 0) {
      int count = Math.min(in.available(), CHUNK);
      Planes.copy(in.buffer(), in.offset(), arriving, 0, count);
      in.consume(stream.write(arriving, 0, count));
    }
    if (in.ended() && in.available() == 0) {
      stream.end();
    }
    int made = stream.read(leaving, 0, Math.min(out.space(), CHUNK));
    Planes.copy(leaving, 0, out.buffer(), out.offset(), made);
    out.produce(made);
    return Status.OK;
  }
}
