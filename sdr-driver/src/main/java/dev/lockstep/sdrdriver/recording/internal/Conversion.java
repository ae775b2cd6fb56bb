package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import dev.lockstep.sdrdriver.recording.internal.OutputPlan.Container;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Rewrites a recording in another format, with its metadata kept true through any edits. */
public final class Conversion {
  /** What was written. The warnings are among the reader's. */
  public record Result(
      Datatype datatype,
      int channels,
      Metadata metadata,
      long samples,
      long clippedValues,
      long notFiniteSamples) {}

  private static final int CHUNK = 4096;
  private static final int MAX_RATE_FACTOR = 10_000;

  /** The resampler looks back by at most this many samples of the lower rate. */
  private static final int RESAMPLER_MEMORY = 64;

  private final FrameReader reader;
  private final Diagnostics diagnostics;
  private final Edits edits;
  private final OutputPlan plan;
  private final long length;
  private final double ratio;

  /**
   * Checks that the conversion can be done, and writes nothing.
   *
   * @param datatype the output's type, if the user has named one
   */
  public Conversion(FrameReader reader, Path output, @Nullable Datatype datatype, Edits edits) {
    this.reader = reader;
    this.edits = edits;
    diagnostics = reader.diagnostics();
    Datatype in = reader.datatype();
    boolean complex = in.complex() || edits.shiftHz() != 0;
    // New samples lie between the old levels, so they get floats unless the user says otherwise.
    boolean keepsLevels = (!edits.filters() && edits.gain() == 1) || in.encoding().isFloat();
    Datatype natural =
        new Datatype(
            keepsLevels ? in.encoding() : Encoding.F32, complex, keepsLevels && in.bigEndian());
    plan = OutputPlan.of(output, datatype, natural, edits.oneChannel() ? 1 : reader.channels());
    if (complex && !plan.datatype().complex()) {
      throw diagnostics.refuse(
          DatatypeNames.common(plan.datatype())
              + " is a real type, and would lose Q. Write a complex one, such as cf32.");
    }
    if (plan.channels() > 1 && (edits.filters() || plan.container() == Container.RAW)) {
      throw diagnostics.refuse(
          "it has "
              + plan.channels()
              + " channels, but "
              + (edits.filters() ? "a shift or a new rate takes" : "a headerless file holds")
              + " one. Pick it with --channel.");
    }
    ratio = checkedRatio();
    length = edits.span().enter(reader);
  }

  /** Returns the number of samples to read, or −1 for a pipe. */
  public long length() {
    return length;
  }

  /** Writes the output. {@code progress} is told how many samples have been read. */
  public Result run(boolean force, LongConsumer progress) {
    Metadata metadata = editedMetadata();
    WriteOptions options = WriteOptions.of(metadata).withForce(force).withChecksum(true);
    long most = length < 0 ? FrameWriter.UNKNOWN_LENGTH : resampledLength(length);
    try (FrameWriter writer = new FrameWriter(plan, options, most)) {
      PowerSum powerSum =
          edits.filters()
              ? filter(writer, progress)
              : new Transcoder(reader, writer, edits.gain()).run(edits.span().count(), progress);
      if (powerSum.samples() == 0 && edits.span().start() > 0) {
        throw diagnostics.refuse(
            "it ends before sample " + edits.span().start() + ". Lower --start.");
      }
      writer.finish(metadata);
      long clipped = isWidening() ? 0 : writer.clippedValues();
      warn(powerSum, clipped, writer, metadata);
      return new Result(
          plan.datatype(),
          plan.channels(),
          metadata,
          writer.length(),
          clipped,
          powerSum.notFinite());
    }
  }

  private double checkedRatio() {
    if (!edits.filters()) {
      return 1;
    }
    double rate = reader.requireRate(edits.rateHz() == null ? "--shift" : "--resample");
    if (Math.abs(edits.shiftHz()) > rate / 2) {
      throw diagnostics.refuse(
          "the shift is outside its band. Give --shift within ±" + Limits.plain(rate / 2) + " Hz.");
    }
    Double target = edits.rateHz();
    Limits.checkRate(target);
    double factor = target == null ? 1 : target / rate;
    if (factor > MAX_RATE_FACTOR || factor < 1.0 / MAX_RATE_FACTOR) {
      throw diagnostics.refuse(
          "one conversion changes the rate by at most a factor of "
              + MAX_RATE_FACTOR
              + ". Check --resample, or do it in two steps.");
    }
    return factor;
  }

  private Metadata editedMetadata() {
    Metadata metadata =
        Timeline.trim(reader.metadata(), edits.span().start(), edits.span().count());
    if (edits.shiftHz() != 0) {
      metadata = Timeline.retune(metadata, -edits.shiftHz());
    }
    Double rate = edits.rateHz();
    return rate == null ? metadata : Timeline.resample(metadata, rate, ratio);
  }

  private PowerSum filter(FrameWriter writer, LongConsumer progress) {
    double rate = reader.requireRate("this");
    FiniteSampleReader source = new FiniteSampleReader(reader, edits.span(), progress);
    SlidingWindow window = new SlidingWindow(source, RESAMPLER_MEMORY * (int) Math.ceil(1 / ratio));
    Oscillator oscillator = new Oscillator(edits.shiftHz() / rate);
    Waveform shifted =
        (start, out, offset, count) -> {
          window.render(start, out, offset, count);
          oscillator.setPhase(0);
          oscillator.skip(start);
          oscillator.rotate(out, offset, out, offset, count);
        };
    Double target = edits.rateHz();
    Waveform edited =
        Waveforms.resampled(
            edits.shiftHz() == 0 ? window : shifted, rate, target == null ? rate : target);
    IqBuffer chunk = new IqBuffer(CHUNK);
    double energy = 0;
    for (int count = CHUNK; count == CHUNK; ) {
      edited.render(writer.length(), chunk, 0, CHUNK);
      count =
          (int) Math.max(0, Math.min(CHUNK, resampledLength(window.length()) - writer.length()));
      Samples.scale(chunk, 0, edits.gain(), 0, chunk, 0, count);
      energy += Samples.energy(chunk, 0, count);
      writer.write(chunk, 0, count);
    }
    return new PowerSum(source.powerSum().samples(), source.powerSum().notFinite(), energy / ratio);
  }

  /** Returns how many output samples fall within the time of {@code samples} input samples. */
  private long resampledLength(long samples) {
    return ratio == 1 || samples == Long.MAX_VALUE
        ? samples
        : (long) Math.ceil((double) samples * ratio - 1e-6);
  }

  /** Unsigned 8-bit reaches +1, a hair past any signed type, but nothing is lost by that. */
  private boolean isWidening() {
    return reader.datatype().encoding() == Encoding.U8 && !edits.filters() && edits.gain() == 1;
  }

  private void warn(PowerSum powerSum, long clipped, FrameWriter writer, Metadata metadata) {
    String type = DatatypeNames.common(plan.datatype());
    boolean floats = plan.datatype().encoding().isFloat();
    powerSum.warn(diagnostics, floats && !edits.filters() ? "are kept" : "are taken as zero");
    if (clipped > 0) {
      double values =
          (double) writer.length() * plan.channels() * (plan.datatype().complex() ? 2 : 1);
      diagnostics.warn(
          String.format(
              Locale.ROOT,
              "%d values (%.3g%%) were clipped to fit %s. Lower the level with --gain, or write floats.",
              clipped,
              100 * (double) clipped / values,
              type));
    }
    double steps = Math.sqrt(powerSum.meanPower()) * writer.codec().scale();
    boolean coarser =
        reader.datatype().encoding().isFloat()
            || edits.gain() < 1
            || reader.codec().scale() > 1.5 * writer.codec().scale();
    if (!floats && coarser && steps > 0 && steps < 1) {
      diagnostics.warn(
          "the signal is weaker than one step of "
              + type
              + ", so most of it is lost. Raise it with --gain, or write a wider type.");
    }
    boolean described =
        metadata.sampleRateHz() != null
            || metadata.frequencyHz() != null
            || !metadata.annotations().isEmpty();
    boolean bare = plan.container() == Container.RAW || plan.container() == Container.NPY;
    if (bare
        && described
        && !reader.container().equals(RawFiles.CONTAINER)
        && !PortaPackSidecar.isPortaPack(plan.files().get(0))) {
      diagnostics.warn(
          (plan.container() == Container.RAW ? "a headerless file" : "a NumPy array")
              + " keeps no rate, frequency or annotations. SigMF and WAV do.");
    }
    writer.warnings().forEach(diagnostics::warn);
  }
}
