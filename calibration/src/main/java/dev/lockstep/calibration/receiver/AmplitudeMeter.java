package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.FrameLayout.Part;
import dev.lockstep.calibration.frame.FrameLayout.Span;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * Measures the beam in each slot, by fitting r = a·k to the known samples k of its probe and of its
 * reference. Ports: {@code in} (the deframer's known samples), {@code out}.
 *
 * <p>{@code graph.from(deframer.known()).through(new AmplitudeMeter(layout))}
 */
public final class AmplitudeMeter implements Processor<IqBuffer, SlotAmplitudes[]> {
  /** Echoes are fitted up to this many resolution cells early and late. */
  private static final int MAX_ECHO_CELLS = 2;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Output<SlotAmplitudes[]> out = new Output<>("out", SlotAmplitudes.STREAM);
  private final FrameLayout layout;
  private final IqBuffer probe;

  /** The reference, and then its echoes. A chirp's echo is the chirp times a tone. */
  private final List<IqBuffer> references = new ArrayList<>();

  private final double referenceEnergy;
  private double probeEnergy = Double.NaN;

  /** Makes a meter for that layout. */
  public AmplitudeMeter(FrameLayout layout) {
    this.layout = layout;
    probe = new IqBuffer(layout.known().count());
    in.require(probe.length());
    out.sampleRate(1 / layout.slotSeconds());
    int length = layout.reference(layout.slotsPerFrame() - 1L).count();
    int cells = (int) Math.min(MAX_ECHO_CELLS, layout.messageBand() * length / 4);
    for (int n = 0; length > 0 && n <= 2 * cells; n++) {
      IqBuffer echo = new IqBuffer(length);
      layout.renderKnown(Part.REFERENCE, 0, 0, echo, 0, length);
      int cell = n <= cells ? n : cells - n;
      new Oscillator((double) cell / length).rotate(echo, 0, echo, 0, length);
      references.add(echo);
    }
    referenceEnergy = length == 0 ? 0 : Samples.energy(references.get(0), 0, length);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<SlotAmplitudes[]> out() {
    return out;
  }

  @Override
  public Status work() {
    for (; in.available() >= probe.length() && out.space() > 0; in.consume(probe.length())) {
      Items.put(out, measure(out.position(), in.buffer(), in.offset() - layout.known().from()));
    }
    return Status.OK;
  }

  private SlotAmplitudes measure(long slot, IqBuffer samples, int slotStart) {
    double fitted = Double.NaN;
    double beam = Double.NaN;
    double taken = Double.NaN;
    Span reference = layout.reference(slot);
    if (reference.count() > 0) {
      int from = slotStart + reference.from();
      Measurement fit =
          AmplitudeEstimator.matched(
              Samples.correlate(samples, from, references.get(0), 0, reference.count()),
              Samples.energy(samples, from, reference.count()),
              referenceEnergy,
              reference.count());
      double main = fit.real() * fit.real() + fit.imaginary() * fit.imaginary();

      double echoes = 0;
      for (int n = 1; n < references.size(); n++) {
        Complex sum = Samples.correlate(samples, from, references.get(n), 0, reference.count());
        echoes +=
            (sum.getReal() * sum.getReal() + sum.getImaginary() * sum.getImaginary())
                / (referenceEnergy * referenceEnergy);
      }
      double noise =
          (fit.noiseVariance() * (reference.count() - 1) - echoes)
              / (reference.count() - references.size());
      fitted = main - noise;
      taken = references.size() * noise;
      beam = main + echoes - taken;
    }
    Span span = layout.probe(slot);
    int count = span.count();
    if (count == 0) {
      return new SlotAmplitudes(null, 0, 0, 0, fitted, beam, taken);
    }
    int from = slotStart + span.from();
    // Only version 1's probe, which is the message, differs from slot to slot.
    if (layout.version() == 1 || Double.isNaN(probeEnergy)) {
      layout.renderKnown(Part.PROBE, slot, 0, probe, 0, count);
      probeEnergy = Samples.energy(probe, 0, count);
    }
    double energy = Samples.energy(samples, from, count);
    return new SlotAmplitudes(
        AmplitudeEstimator.matched(
            Samples.correlate(samples, from, probe, 0, count), energy, probeEnergy, count),
        count,
        energy / count,
        probeEnergy / count,
        fitted,
        beam,
        taken);
  }
}
