package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;

/**
 * Plays a {@link Waveform} without end, from its sample 0. A real stream carries the real part.
 * Port: {@code out}.
 *
 * <p>{@code graph.from(WaveformSource.tone(StreamType.COMPLEX, 2e6, 100e3, 0.5, 0))}
 *
 * @param <B> the stream's buffer
 */
public final class WaveformSource<B> implements Source<B> {
  private static final int CHUNK = 2048;

  private final Output<B> out;
  private final Waveform waveform;
  private final IqBuffer scratch = new IqBuffer(CHUNK);

  /** Takes any waveform, and its sample rate. */
  public WaveformSource(StreamType<B> type, double sampleRateHz, Waveform waveform) {
    this.out = new Output<>("out", Planes.checked(type)).sampleRate(sampleRateHz);
    this.waveform = waveform;
  }

  /** Returns y = amplitude·e^(j·(2π·f·t + phase)). A real stream carries the cosine. */
  public static <B> WaveformSource<B> tone(
      StreamType<B> type,
      double sampleRateHz,
      double frequencyHz,
      double amplitude,
      double phaseRadians) {
    SettingChecks.positive("the sample rate", sampleRateHz);
    Waveform tone =
        Waveforms.tone(SettingChecks.perSample("the frequency", frequencyHz, sampleRateHz, 1));
    SettingChecks.finite("the amplitude", amplitude);
    double re = amplitude * StrictMath.cos(SettingChecks.finite("the phase", phaseRadians));
    double im = amplitude * StrictMath.sin(phaseRadians);
    Waveform turned =
        (start, y, to, count) -> {
          tone.render(start, y, to, count);
          Samples.scale(y, to, re, im, y, to, count);
        };
    return new WaveformSource<>(type, sampleRateHz, turned);
  }

  /** Returns seeded white Gaussian noise whose root mean square is {@code amplitude}. */
  public static <B> WaveformSource<B> noise(
      StreamType<B> type, double sampleRateHz, double amplitude, long seed) {
    SettingChecks.within("the amplitude", amplitude, 0, 1e12);
    double power = amplitude * amplitude * 2 / Planes.count(type);
    return new WaveformSource<>(type, sampleRateHz, new GaussianNoise(seed, power));
  }

  @Override
  public Output<B> out() {
    return out;
  }

  @Override
  public Status work() {
    int count = out.space();
    if (out.buffer() instanceof IqBuffer samples) {
      waveform.render(out.position(), samples, out.offset(), count);
    } else {
      count = Math.min(count, CHUNK);
      waveform.render(out.position(), scratch, 0, count);
      Planes.copy(scratch, 0, out.buffer(), out.offset(), count);
    }
    out.produce(count);
    return Status.OK;
  }
}
