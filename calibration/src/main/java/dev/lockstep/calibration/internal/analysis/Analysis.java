package dev.lockstep.calibration.internal.analysis;

import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics;
import dev.lockstep.sdrdriver.recording.internal.FiniteSampleReader;
import dev.lockstep.sdrdriver.recording.internal.FrameReader;
import dev.lockstep.sdrdriver.recording.internal.PowerSum;
import java.util.Locale;
import java.util.function.LongConsumer;

/**
 * One pass over a recording. The whole band gives the power, the spectrogram, DC and clipping. The
 * channel, through the receiver's front end, gives the slots' amplitudes, the carrier and the SNR.
 */
public final class Analysis {
  private static final int CHUNK = 1 << 14;
  private static final int MAX_POWER_POINTS = 2048;
  private static final int MIN_POWER_SAMPLES = 16;
  private static final int MAX_AUTOMATIC_BINS = 4096;

  /** A share of clipped samples that noise peaks do not explain. */
  private static final double CLIPPING_TO_WARN = 1e-4;

  private final AnalysisSettings settings;
  private final boolean complex;
  private final SampleStatistics statistics;
  private final PowerSeries power = new PowerSeries(MIN_POWER_SAMPLES, 1, MAX_POWER_POINTS);
  private final Spectrogram spectrogram;
  private final Spectrogram channelSpectrogram;
  private final CarrierLine carrierLine = new CarrierLine();
  private final Channel channel;
  private final PowerSeries slots;
  private final IqBuffer rms = new IqBuffer(1);
  private PowerSum powerSum = new PowerSum(0, 0, 0);
  private SignalEstimate signal = new SignalEstimate(Double.NaN, 0, Double.NaN, false);

  private Analysis(FrameReader reader, AnalysisSettings settings, long length) {
    this.settings = settings;
    complex = reader.datatype().complex();
    statistics = new SampleStatistics(reader.fullScale());
    channel =
        new Channel(
            settings.offset(), settings.bandwidth(), settings.slotSamples(), this::addToChannel);
    slots =
        new PowerSeries(settings.slotSamples(), channel.decimation(), AnalysisSettings.MAX_SLOTS);
    spectrogram = new Spectrogram(settings.bins() > 0 ? settings.bins() : binsFor(length));
    channelSpectrogram =
        channel.isFiltered()
            ? new Spectrogram(binsFor(length / channel.decimation()))
            : spectrogram;
  }

  /** Analyses the reader's channel, and adds any warnings to its diagnostics. */
  public static Analysis of(FrameReader reader, AnalysisSettings settings, LongConsumer progress) {
    Diagnostics diagnostics = reader.diagnostics();
    FiniteSampleReader in = new FiniteSampleReader(reader, settings.span(), progress);
    IqBuffer chunk = new IqBuffer(CHUNK);
    int count = in.read(chunk, 0, CHUNK);
    if (count == 0) {
      throw diagnostics.refuse(
          settings.span().start() == 0
              ? "it holds no samples, so there is nothing to analyse."
              : "it ends before sample " + settings.span().start() + ". Lower --start.");
    }
    // A long pipe's length is unknown, and is taken to be some millions of samples.
    long length = count < CHUNK ? count : in.length() < 0 ? 64L * CHUNK : in.length();
    Analysis analysis = new Analysis(reader, settings, length);
    for (; count > 0; count = in.read(chunk, 0, CHUNK)) {
      analysis.add(chunk, count);
    }
    analysis.channel.flush();
    analysis.powerSum = in.powerSum();
    if (analysis.spectrogram.segments() == 0 && settings.bins() > 0) {
      throw diagnostics.refuse(
          "it has fewer samples than --bins. Give fewer bins, or leave it out.");
    }
    analysis.signal = SignalEstimate.of(analysis);
    analysis.warn(diagnostics, reader.datatype().encoding().isFloat());
    return analysis;
  }

  /** Returns what was asked for. */
  public AnalysisSettings settings() {
    return settings;
  }

  /** Returns the number of samples and their power. */
  public PowerSum powerSum() {
    return powerSum;
  }

  /** Returns the DC, the peak and the clipping. */
  public SampleStatistics statistics() {
    return statistics;
  }

  /** Returns the whole band's power over time. */
  public PowerSeries power() {
    return power;
  }

  /** Returns the whole band's spectrum and spectrogram. */
  public Spectrogram spectrogram() {
    return spectrogram;
  }

  /** Returns the channel's power in each slot, noise included. */
  public PowerSeries slots() {
    return slots;
  }

  /** Returns the carrier, the noise and the SNR in the channel. */
  public SignalEstimate signal() {
    return signal;
  }

  /** Returns a slot's RMS amplitude with the noise taken out, by the receiver's own estimator. */
  public double amplitude(int slot) {
    rms.i()[0] = (float) Math.sqrt(slots.power(slot));
    double noise = Double.isNaN(signal.snr()) ? 0 : signal.noisePower();
    return AmplitudeEstimator.fromPower(rms, 0, 1, noise, 1).magnitude();
  }

  boolean isComplex() {
    return complex;
  }

  Channel channel() {
    return channel;
  }

  Spectrogram channelSpectrogram() {
    return channelSpectrogram;
  }

  CarrierLine carrierLine() {
    return carrierLine;
  }

  /** Returns about 2·√length, which resolves time and frequency alike. */
  private static int binsFor(long length) {
    long bins = Long.highestOneBit((long) (2 * Math.sqrt((double) length)));
    return (int) Math.max(2, Math.min(MAX_AUTOMATIC_BINS, bins));
  }

  private void add(IqBuffer chunk, int count) {
    statistics.add(chunk, count);
    power.add(chunk, 0, count);
    spectrogram.add(chunk, 0, count);
    channel.add(chunk, count);
  }

  private void addToChannel(IqBuffer samples, int offset, int count) {
    slots.add(samples, offset, count);
    carrierLine.add(samples, offset, count);
    if (channel.isFiltered()) {
      channelSpectrogram.add(samples, offset, count);
    }
  }

  private void warn(Diagnostics diagnostics, boolean floats) {
    powerSum.warn(diagnostics, "are taken as zero");
    double share = (double) statistics.clipped() / (double) powerSum.samples();
    // Floats that go past ±1 have no ceiling there.
    if (share > CLIPPING_TO_WARN && !(floats && statistics.peak() > 1)) {
      diagnostics.warn(
          String.format(
              Locale.ROOT,
              "%.3g%% of the samples reach full scale, so the signal %s clipped. Record with less gain.",
              100 * share,
              floats ? "may be" : "is"));
    }
    if (slots.width() != settings.slotSamples()) {
      diagnostics.warn(
          "slots were lengthened to "
              + slots.width()
              + " samples, to stay within "
              + AnalysisSettings.MAX_SLOTS
              + " of them. Pick a shorter span for shorter slots.");
    }
    if (Double.isNaN(signal.noisePower())) {
      diagnostics.warn(
          "its spectrum has no flat noise floor, as when a signal fills the band, so there is no SNR"
              + " and the amplitudes include any noise. Record at a higher rate, or with pauses.");
    } else if (signal.atDc()) {
      diagnostics.warn("the only signal is at 0 Hz, and may be the receiver's own DC.");
    } else if (Double.isNaN(signal.snr())) {
      diagnostics.warn(
          "signal and noise cannot be told apart, so there is no SNR and the amplitudes include any noise.");
    }
  }
}
