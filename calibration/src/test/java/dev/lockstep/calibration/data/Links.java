package dev.lockstep.calibration.data;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.WaveformSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.LongToDoubleFunction;

/** Files, and the troubles of a link, one call each. */
public final class Links {
  private Links() {}

  public static Path randomFile(Path folder, int bytes) throws IOException {
    byte[] contents = new byte[bytes];
    new Random(bytes).nextBytes(contents);
    return Files.write(folder.resolve("sent" + bytes), contents);
  }

  public static Waveform noisy(Waveform signal, DataFormat format, double esN0Db, long seed) {
    double power = Math.pow(format.rms(), 2) * format.samplesPerSymbol();
    GaussianNoise noise = new GaussianNoise(seed, power / Math.pow(10, esN0Db / 10));
    return (start, out, offset, count) -> {
      signal.render(start, out, offset, count);
      noise.addTo(start, out, offset, count);
    };
  }

  static Waveform delayed(Waveform signal, long samples) {
    return (start, out, offset, count) -> signal.render(start - samples, out, offset, count);
  }

  /** Adds {@code other}, times a complex gain. */
  static Waveform plus(Waveform signal, Waveform other, double re, double im) {
    return (start, out, offset, count) -> {
      IqBuffer more = new IqBuffer(count);
      other.render(start, more, 0, count);
      signal.render(start, out, offset, count);
      Samples.addScaled(more, 0, re, im, out, offset, count);
    };
  }

  static Waveform times(Waveform signal, LongToDoubleFunction gain, LongToDoubleFunction phase) {
    return (start, out, offset, count) -> {
      signal.render(start, out, offset, count);
      for (int n = 0; n < count; n++) {
        double size = gain.applyAsDouble(start + n);
        double angle = phase.applyAsDouble(start + n);
        Samples.scale(
            out, offset + n, size * Math.cos(angle), size * Math.sin(angle), out, offset + n, 1);
      }
    };
  }

  static Waveform gated(Waveform signal, LongToDoubleFunction gain) {
    return times(signal, gain, n -> 0);
  }

  static Waveform shifted(Waveform signal, double cyclesPerSample) {
    Waveform tone = Waveforms.tone(cyclesPerSample);
    return (start, out, offset, count) -> {
      IqBuffer carrier = new IqBuffer(count);
      tone.render(start, carrier, 0, count);
      signal.render(start, out, offset, count);
      Samples.multiply(out, offset, carrier, 0, out, offset, count);
    };
  }

  /** Has a receiver that asks for nothing listen to the first samples of a signal. */
  public static DataProgress listen(Waveform signal, long samples, DataFormat format, Path target) {
    DataReceiver receiver = DataReceiver.builder(format, target).force(true).build();
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(new WaveformSource<>(StreamType.COMPLEX, format.sampleRateHz(), signal))
          .through(new Head<>(StreamType.COMPLEX, samples))
          .to(receiver);
      graph.step();
    }
    return receiver.progress();
  }
}
