package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.calibration.receiver.SlotAmplitudes;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import java.util.List;

/**
 * Estimates the gain of all that was sent in a run's last tenth, from what the receiver measured.
 * The message arrives with the reference's gain and the probe with its own. Pilots are orthogonal,
 * so their energy arrives as a sum of powers and not as a beam.
 */
final class GainEstimate {
  /** A few samples of each slot are enough for the message's mean power. */
  private static final int POWER_SAMPLES = 256;

  /** White noise never rises this far over its usual level in a slot, so that is a burst. */
  private static final double BURST = 4;

  /** A burst under this share of the ideal beam's power cannot move the estimate by 0.03. */
  private static final double HARMLESS_SHARE = 0.05;

  /** The usual noise is the mean of this many slots, each of which counts as twice it at most. */
  private static final double NOISE_MEMORY_SLOTS = 64;

  /** The running sums. Each power is over the power that one transmitter sends. */
  private enum Sum {
    SLOTS,
    MEASURED,
    BEAM,
    BEAM_SQUARES,
    IN_BEAM,
    FITTED,
    PROBES,
    PROBE,
    PROBE_SAMPLES,
    REFERENCE_SAMPLES,
    MESSAGE_SAMPLES,
    MESSAGE_ENERGY,
    BURSTS,
    PILOTS,
    FRAMES,
    ALIGNMENT,
    CLIPPED
  }

  private final FrameLayout layout;
  private final IdealBeam ideal;
  private final double knownMessagePower;
  private final Checkpoints<double[]> checkpoints = new Checkpoints<>();
  private final double[] sums = new double[Sum.values().length];

  private double usualNoise = Double.POSITIVE_INFINITY;

  GainEstimate(Plan plan) {
    layout = plan.layout();
    ideal = new IdealBeam(plan);
    knownMessagePower =
        plan.holdsMessage() ? Double.NaN : plan.message().meanPower(0, plan.experiment().samples());
  }

  /** Takes a slot in which all transmitters send. Slots must follow each other. */
  void add(SlotReport report, IqBuffer baseband) {
    long slot = report.reading().slot();
    checkpoints.add(slot, sums.clone());
    ideal.add(report);
    add(Sum.SLOTS, 1);
    add(Sum.CLIPPED, report.input().clippedShare());
    BeamLevels levels = report.levels();
    if (!(levels.knownSum() > 0)) {
      return;
    }
    SlotAmplitudes amplitudes = report.amplitudes();
    Measurement probe = amplitudes.probe();
    double probeSquare =
        probe == null
            ? Double.NaN
            : probe.real() * probe.real()
                + probe.imaginary() * probe.imaginary()
                - probe.noiseVariance();
    double beam = layout.version() == 1 ? probeSquare : amplitudes.beamSquare();
    // Another user of the band is not white, so taking it out as noise would falsify the beam.
    if (isBurst(amplitudes.noiseSquare())
        && amplitudes.noiseSquare() > HARMLESS_SHARE * levels.knownSum() * levels.knownSum()) {
      beam = Double.NaN;
    }
    if (Double.isFinite(beam)) {
      add(Sum.MEASURED, 1);
      add(Sum.BEAM, beam);
      add(Sum.BEAM_SQUARES, beam * beam);
      add(Sum.IN_BEAM, levels.inBeamSum() / levels.knownSum());
    }
    if (layout.version() > 1 && Double.isFinite(probeSquare + beam)) {
      add(Sum.PROBES, 1);
      add(Sum.PROBE, probeSquare);
      add(Sum.FITTED, amplitudes.fittedSquare());
      add(Sum.PROBE_SAMPLES, amplitudes.probeSamples());
    }
    add(Sum.REFERENCE_SAMPLES, layout.reference(slot).count());
    addMessage(layout.message(slot), baseband, levels.backgroundPower());
    if (report.pilotsSent()) {
      add(Sum.BURSTS, 1);
      add(Sum.PILOTS, levels.inBeamSquares());
    }
    if (!report.health().isEmpty()) {
      add(Sum.FRAMES, 1);
      add(Sum.ALIGNMENT, alignment(report.health()) / levels.knownSum());
    }
  }

  private boolean isBurst(double noise) {
    if (!(noise > 0)) {
      return false;
    }
    usualNoise = BURST * noise < usualNoise ? noise : usualNoise;
    usualNoise += (Math.min(noise, 2 * usualNoise) - usualNoise) / NOISE_MEMORY_SLOTS;
    return noise > BURST * usualNoise;
  }

  private void addMessage(FrameLayout.Span span, IqBuffer baseband, double background) {
    int count = Math.min(POWER_SAMPLES, span.count());
    add(Sum.MESSAGE_SAMPLES, span.count());
    if (count > 0 && Double.isNaN(knownMessagePower)) {
      double power = Samples.energy(baseband, span.from(), count) / count - background;
      add(Sum.MESSAGE_ENERGY, Double.isFinite(power) ? power * span.count() : 0);
    }
  }

  private static double alignment(List<TransmitterHealth> transmitters) {
    double i = 0;
    double q = 0;
    for (TransmitterHealth each : transmitters) {
      if (each.lock() == TransmitterHealth.Lock.LOCKED) {
        i += each.level() * Math.cos(each.phaseRad());
        q += each.level() * Math.sin(each.phaseRad());
      }
    }
    return Math.sqrt(i * i + q * q);
  }

  /** Returns the gain, or NaN if nothing was measured. */
  double gain() {
    double beam = Math.max(0, mean(Sum.BEAM, Sum.MEASURED));
    double known = FrameLayout.KNOWN_AMPLITUDE * FrameLayout.KNOWN_AMPLITUDE;
    double messagePower = knownMessagePower;
    if (Double.isNaN(messagePower)) {
      double received = mean(Sum.MESSAGE_ENERGY, Sum.MESSAGE_SAMPLES);
      messagePower = received > 0 ? Math.min(1, received / beam) : 0;
    }
    double steady =
        messagePower * recent(Sum.MESSAGE_SAMPLES) + known * recent(Sum.REFERENCE_SAMPLES);
    double probing = known * recent(Sum.PROBE_SAMPLES);
    double probeLoss =
        probing == 0 ? 0 : mean(Sum.FITTED, Sum.PROBES) - mean(Sum.PROBE, Sum.PROBES);
    double burst = layout.pilots().energy();
    double arrived = steady * beam + probing * (beam - probeLoss) + burst * recent(Sum.PILOTS);
    double sent = steady + probing + burst * recent(Sum.BURSTS);
    return Math.min(1, Math.sqrt(Math.max(0, arrived) / sent) / ideal.amplitude());
  }

  /** Returns how far transmitters that were out of step may have put {@link #gain} off. */
  double doubt() {
    return ideal.doubt(gain());
  }

  /** Returns the standard error that noise and fading leave in {@link #gain}. */
  double error() {
    double beam = mean(Sum.BEAM, Sum.MEASURED);
    double spread =
        Math.sqrt(
            Math.max(0, mean(Sum.BEAM_SQUARES, Sum.MEASURED) - beam * beam) / recent(Sum.MEASURED));
    double error = Math.sqrt(Math.max(0, beam) + spread) - Math.sqrt(Math.max(0, beam));
    return Math.hypot(error / ideal.amplitude(), gain() * ideal.error());
  }

  /** Returns the share of the ideal that the transmitters in step could give. */
  double inBeamShare() {
    return mean(Sum.IN_BEAM, Sum.MEASURED);
  }

  /** Returns the gain that the pilots' phases imply, which clipping hardly touches. */
  double alignment() {
    return mean(Sum.ALIGNMENT, Sum.FRAMES);
  }

  /** Returns the share of the beam's power that comes as echoes. */
  double echoShare() {
    return 1 - mean(Sum.FITTED, Sum.PROBES) / mean(Sum.BEAM, Sum.MEASURED);
  }

  double clippedShare() {
    return mean(Sum.CLIPPED, Sum.SLOTS);
  }

  @SuppressWarnings("EnumOrdinal") // The sums are copied for every slot, so they are an array.
  private void add(Sum sum, double value) {
    sums[sum.ordinal()] += value;
  }

  @SuppressWarnings("EnumOrdinal")
  private double recent(Sum sum) {
    double[] before = checkpoints.beforeLastTenth();
    return before == null ? Double.NaN : sums[sum.ordinal()] - before[sum.ordinal()];
  }

  private double mean(Sum sum, Sum count) {
    return recent(sum) / recent(count);
  }
}
