package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Taps;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * A causal FIR filter with real taps that keeps outputs 0, D, 2D, …: y[m] = Σ h[k]·x[m·D − k]. The
 * designed filters have a gain of 1 and 60 dB of attenuation. Ports: {@code in}, {@code out}.
 *
 * <p>{@code .through(Fir.lowPass(200e3).decimate(8))}
 *
 * @param <B> the streams' buffer
 */
public final class Fir<B> extends GeneralBlock<B, B> {
  /** The width of a slope that is not given, as a share of the cutoff or of the band. */
  private static final double DEFAULT_TRANSITION = 0.25;

  private final Function<Input<?>, float[]> design;
  private final int decimation;
  private final List<FirFilter> planes = new ArrayList<>();

  private Fir(StreamType<B> type, Function<Input<?>, float[]> design, int decimation) {
    super(Planes.checked(type), type);
    this.design = design;
    this.decimation = decimation;
    out.ratio(1, decimation);
  }

  /** Returns a filter with the given impulse response h. */
  public static Fir<IqBuffer> of(float... taps) {
    float[] copy = taps.clone();
    SettingChecks.within("the number of taps", copy.length, 1, Taps.MAX_TAPS);
    for (float tap : copy) {
      SettingChecks.finite("a tap", tap);
    }
    return new Fir<>(StreamType.COMPLEX, input -> copy, 1);
  }

  /** Returns a low-pass filter whose slope is a quarter of the cutoff wide. */
  public static Fir<IqBuffer> lowPass(double cutoffHz) {
    return lowPass(cutoffHz, DEFAULT_TRANSITION * cutoffHz);
  }

  /** Returns a low-pass filter whose gain is one half at the cutoff, mid-way down its slope. */
  public static Fir<IqBuffer> lowPass(double cutoffHz, double transitionHz) {
    SettingChecks.positive("the cutoff", cutoffHz);
    SettingChecks.positive("the transition", transitionHz);
    return designed(
        rateHz ->
            Taps.lowPass(
                SettingChecks.perSample("the cutoff", cutoffHz, rateHz, 0.5),
                SettingChecks.perSample("the transition", transitionHz, rateHz, 1)));
  }

  /** Returns a band-pass filter whose slopes are a quarter of the band wide. */
  public static Fir<IqBuffer> bandPass(double lowHz, double highHz) {
    return bandPass(lowHz, highHz, DEFAULT_TRANSITION * (highHz - lowHz));
  }

  /** Returns a filter that passes from low to high, both above 0, and the mirror of that band. */
  public static Fir<IqBuffer> bandPass(double lowHz, double highHz, double transitionHz) {
    SettingChecks.positive("the low edge", lowHz);
    if (!(highHz > lowHz)) {
      throw new BadInputException("the high edge is not above the low edge; raise it");
    }
    SettingChecks.positive("the transition", transitionHz);
    return designed(
        rateHz ->
            Taps.bandPass(
                lowHz / rateHz,
                SettingChecks.perSample("the high edge", highHz, rateHz, 0.5),
                SettingChecks.perSample("the transition", transitionHz, rateHz, 1)));
  }

  /** Returns the matched filter of {@link PskModulator}, 16 symbols long. Rolloff is 0 to 1. */
  public static Fir<IqBuffer> rootRaisedCosine(double symbolRateHz, double rolloff) {
    SettingChecks.positive("the symbol rate", symbolRateHz);
    SettingChecks.within("the rolloff", rolloff, 0, 1);
    return designed(
        rateHz -> {
          SettingChecks.perSample("the symbol rate", symbolRateHz, rateHz, 1);
          return Taps.rootRaisedCosine(
              rateHz / symbolRateHz, rolloff, Waveforms.PULSE_SPAN_SYMBOLS);
        });
  }

  /** Returns a new block like this one that keeps one output in {@code factor}. */
  public Fir<B> decimate(int factor) {
    SettingChecks.within("the decimation", factor, 1, FirFilter.MAX_DECIMATION);
    return new Fir<>(in.type(), design, factor);
  }

  /** Returns a new block like this one for a stream of the given type, real or complex. */
  public <C> Fir<C> on(StreamType<C> type) {
    return new Fir<>(type, design, decimation);
  }

  /**
   * Returns a new block with the same output, computed by FFT convolution. That is faster from
   * about 1000 taps for each kept output, but holds back up to seven filter lengths of samples.
   */
  public Processor<B, B> byFft() {
    return new FftFilter<>(in.type(), design, decimation);
  }

  @Override
  public void prepare() {
    float[] taps = design.apply(in);
    for (int plane = 0; plane < Planes.count(in.type()); plane++) {
      planes.add(new FirFilter(taps, decimation));
    }
  }

  @Override
  public Status work() {
    int count = Math.min(in.available(), planes.get(0).inputCount(out.space()));
    int made = 0;
    for (int plane = 0; plane < planes.size(); plane++) {
      float[] x = Planes.get(in.buffer(), plane);
      float[] y = Planes.get(out.buffer(), plane);
      made = planes.get(plane).process(x, in.offset(), y, out.offset(), count);
    }
    in.consume(count);
    out.produce(made);
    return Status.OK;
  }

  private static Fir<IqBuffer> designed(DoubleFunction<float[]> forRate) {
    return new Fir<>(
        StreamType.COMPLEX,
        input -> SettingChecks.made(() -> forRate.apply(input.sampleRate())),
        1);
  }
}
