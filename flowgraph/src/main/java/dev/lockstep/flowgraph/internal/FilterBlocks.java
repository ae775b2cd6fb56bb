package dev.lockstep.flowgraph.internal;

import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static dev.lockstep.flowgraph.internal.SignalBlocks.fromComplex;
import static dev.lockstep.flowgraph.internal.SignalBlocks.realOrComplex;

import dev.lockstep.dsp.DelayLine;
import dev.lockstep.dsp.FirFilter;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Resampler;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.blocks.Agc;
import dev.lockstep.flowgraph.blocks.Correlator;
import dev.lockstep.flowgraph.blocks.DcBlocker;
import dev.lockstep.flowgraph.blocks.Fir;
import dev.lockstep.flowgraph.blocks.Resample;
import dev.lockstep.flowgraph.blocks.Spectrum;
import dev.lockstep.flowgraph.blocks.TimeShift;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.math.BigInteger;
import java.util.List;

/** Declares the filters, the resamplers and the blocks that measure. */
public final class FilterBlocks implements BlockProvider {
  private static final Parameter<float[]> TAPS =
      Parameter.numbers("taps", "The impulse response h.");
  private static final Parameter<Long> DECIMATION =
      Parameter.whole("decimation", 1, FirFilter.MAX_DECIMATION, "Keeps outputs 0, D, 2D, …")
          .or("1");
  private static final Parameter<String> METHOD =
      Parameter.choice(
              "method",
              List.of("direct", "fft"),
              "FFT convolution is faster from about 1000·D taps, but holds samples back.")
          .or("direct");
  private static final Parameter<Double> CUTOFF = hertz("cutoff", "Where the gain is one half.");
  private static final Parameter<Double> LOW = hertz("low", "The lower edge.");
  private static final Parameter<Double> HIGH = hertz("high", "The upper edge.");
  private static final Parameter<Double> TRANSITION =
      hertz("transition", "The slope's width, if not a quarter of the cutoff or band.").optional();
  private static final Parameter<Double> DC_CUTOFF =
      hertz("cutoff", "Where half the power passes.").or("10 Hz");
  private static final Parameter<Double> DELAY_SAMPLES =
      Parameter.quantity(
              "samples", Quantity.NUMBER, 0, DelayLine.MAX_DELAY_SAMPLES, "The delay in samples.")
          .optional();
  private static final Parameter<Double> DELAY_TIME =
      Parameter.quantity("time", Quantity.TIME, 0, 3600, "The delay as a time.").optional();
  private static final Parameter<Long> UP =
      Parameter.whole("interpolation", 1, Integer.MAX_VALUE, "L, at most 4096 in lowest terms.")
          .or("1");
  private static final Parameter<Long> DOWN =
      Parameter.whole("decimation", 1, Integer.MAX_VALUE, "M, at most 4096 in lowest terms.")
          .or("1");
  private static final Parameter<float[]> OWN_TAPS =
      Parameter.numbers("taps", "A filter of your own, of gain 1 at L times the rate.").optional();
  private static final Parameter<Double> NEW_RATE =
      Parameter.positive(
          "sample_rate", Quantity.RATE, "The new rate, at least 1/10000 of the old.");
  private static final Parameter<Double> AGC_RATE =
      Parameter.quantity("rate", Quantity.NUMBER, 0, 1, "How fast the gain moves.").or("0.001");
  private static final Parameter<Double> REFERENCE =
      SignalBlocks.level("reference", "The mean magnitude to hold.").or("1");
  private static final Parameter<Double> MAX_GAIN =
      SignalBlocks.level("max_gain", "The largest gain.").or("65536");
  private static final Parameter<float[]> PATTERN =
      Parameter.numbers("pattern", "The pattern, or its real parts.");
  private static final Parameter<float[]> IMAGINARY =
      Parameter.numbers("imaginary", "The pattern's imaginary parts.").optional();
  private static final Parameter<Long> SIZE =
      Parameter.whole("size", 2, 1 << 20, "The number of bins.").or("1024");
  private static final Parameter<Long> AVERAGES =
      Parameter.whole("averages", 1, Integer.MAX_VALUE, "The segments in each spectrum.").or("1");
  private static final Parameter<Boolean> DECIBELS =
      Parameter.flag("decibels", "Whether to give dB of full scale, or power.").or("true");

  /** For {@code ServiceLoader}. */
  public FilterBlocks() {}

  @Override
  public String title() {
    return "Filters, rates and spectra";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        realOrComplex("fir", "Filters with given taps. It is causal: y[m] = Σ h[k]·x[m·D − k].")
            .parameters(TAPS, DECIMATION, METHOD)
            .factory(a -> fitted(Fir.of(a.get(TAPS)), a)),
        realOrComplex(
                "low_pass",
                "Keeps the frequencies below a cutoff. It is a Kaiser FIR with 60 dB of attenuation.")
            .parameters(CUTOFF, TRANSITION, DECIMATION, METHOD)
            .factory(FilterBlocks::lowPass),
        realOrComplex(
                "band_pass",
                "Keeps a band and its mirror at negative frequencies. For one side alone, use frequency_shift and low_pass.")
            .parameters(LOW, HIGH, TRANSITION, DECIMATION, METHOD)
            .factory(FilterBlocks::bandPass),
        realOrComplex("rrc_filter", "Filters with a root-raised cosine of gain 1, 16 symbols long.")
            .parameters(ModemBlocks.SYMBOL_RATE, ModemBlocks.ROLLOFF, DECIMATION, METHOD)
            .factory(
                a ->
                    fitted(
                        Fir.rootRaisedCosine(
                            a.get(ModemBlocks.SYMBOL_RATE), a.get(ModemBlocks.ROLLOFF)),
                        a)),
        fromComplex(
                "fractional_delay",
                "Delays by any time, with 16 taps. Give samples or time. The stream keeps its length. It looks 7 samples ahead, so it is no delay for a cycle.",
                COMPLEX)
            .parameters(DELAY_SAMPLES, DELAY_TIME)
            .factory(FilterBlocks::timeShift),
        realOrComplex(
                "rational_resampler",
                "Changes the rate by L / M, with no delay. It keeps up to 0.4 of the lower rate.")
            .parameters(UP, DOWN, OWN_TAPS)
            .factory(FilterBlocks::rational),
        realOrComplex(
                "resampler",
                "Changes to any sample rate, with no delay. It keeps up to 0.4 of the lower rate.")
            .parameters(NEW_RATE)
            .factory(a -> Resample.toRate(a.inputType(), a.get(NEW_RATE))),
        realOrComplex("dc_blocker", "Removes the mean, with a first-order high-pass.")
            .parameters(DC_CUTOFF)
            .factory(a -> new DcBlocker<>(a.inputType(), a.get(DC_CUTOFF))),
        realOrComplex(
                "agc",
                "Holds the mean magnitude at a reference. It settles in about 1 / (rate · input magnitude) samples.")
            .parameters(AGC_RATE, REFERENCE, MAX_GAIN)
            .factory(
                a -> new Agc<>(a.inputType(), a.get(AGC_RATE), a.get(REFERENCE), a.get(MAX_GAIN))),
        fromComplex(
                "correlator",
                "Correlates with a known pattern. A match peaks at the pattern's last sample.",
                COMPLEX)
            .parameters(PATTERN, IMAGINARY)
            .factory(FilterBlocks::correlator),
        BlockType.named(
                "spectrum",
                "Gives one power spectrum after another. Each runs from the lowest frequency up, and is a mean of Hann-windowed segments that overlap by half.")
            .input("in", COMPLEX, REAL)
            .output("out", REAL)
            .parameters(SIZE, AVERAGES, DECIBELS)
            .factory(FilterBlocks::spectrum));
  }

  private static Parameter<Double> hertz(String name, String description) {
    return Parameter.positive(name, Quantity.FREQUENCY, description);
  }

  private static Block fitted(Fir<?> design, Arguments a) {
    Fir<?> filter = design.decimate(a.get(DECIMATION).intValue()).on(a.inputType());
    return a.get(METHOD).equals("fft") ? filter.byFft() : filter;
  }

  private static Block lowPass(Arguments a) {
    double cutoffHz = a.get(CUTOFF);
    return fitted(
        a.find(TRANSITION).isPresent()
            ? Fir.lowPass(cutoffHz, a.get(TRANSITION))
            : Fir.lowPass(cutoffHz),
        a);
  }

  private static Block bandPass(Arguments a) {
    double lowHz = a.get(LOW);
    double highHz = a.get(HIGH);
    return fitted(
        a.find(TRANSITION).isPresent()
            ? Fir.bandPass(lowHz, highHz, a.get(TRANSITION))
            : Fir.bandPass(lowHz, highHz),
        a);
  }

  private static Block timeShift(Arguments a) {
    if (a.find(DELAY_SAMPLES).isPresent() == a.find(DELAY_TIME).isPresent()) {
      throw new BadInputException("the delay needs 'samples' or 'time'; give one of the two");
    }
    return a.find(DELAY_TIME).isPresent()
        ? TimeShift.seconds(a.get(DELAY_TIME))
        : TimeShift.samples(a.get(DELAY_SAMPLES));
  }

  private static Block rational(Arguments a) {
    int up = a.get(UP).intValue();
    int down = a.get(DOWN).intValue();
    // Taps of one's own are designed for the terms as they are given.
    int common =
        a.find(OWN_TAPS).isPresent()
            ? 1
            : BigInteger.valueOf(up).gcd(BigInteger.valueOf(down)).intValue();
    if (Math.max(up, down) / common > Resampler.MAX_TERM) {
      throw new BadInputException(
          "the ratio %d/%d has a term above %d; use a 'resampler' block, which takes any sample_rate"
              .formatted(up / common, down / common, Resampler.MAX_TERM));
    }
    return a.find(OWN_TAPS).isPresent()
        ? Resample.rational(a.inputType(), up, down, a.get(OWN_TAPS))
        : Resample.rational(a.inputType(), up, down);
  }

  private static Block correlator(Arguments a) {
    float[] real = a.get(PATTERN);
    float[] imaginary = a.find(IMAGINARY).orElse(new float[real.length]);
    if (imaginary.length != real.length) {
      throw new BadInputException("'pattern' and 'imaginary' differ in length; make them equal");
    }
    return new Correlator(new IqBuffer(real, imaginary));
  }

  private static Block spectrum(Arguments a) {
    int size = a.get(SIZE).intValue();
    int averages = a.get(AVERAGES).intValue();
    return a.get(DECIBELS)
        ? Spectrum.decibels(a.inputType(), size, averages)
        : Spectrum.power(a.inputType(), size, averages);
  }
}
