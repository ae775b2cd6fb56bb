package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.experiment.CalibrationSettings.Mode;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.AirFacts;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.internal.doctor.Forecast.Factor;
import dev.lockstep.calibration.internal.doctor.Forecast.Remedy;
import dev.lockstep.calibration.node.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Works out the gain as a product of losses, each from its own measurement. */
final class Forecaster {
  /** A smaller rise is within the forecast's own error, and not worth a change. */
  private static final double MIN_RISE = 0.005;

  private final Examination data;
  private final Plan plan;
  private final Experiment experiment;
  private final PhaseErrors errors;
  private final double[] levels;

  /** The beam's power, over the ideal, if the phases are random. */
  private final double randomPower;

  private final List<Remedy> remedies = new ArrayList<>();

  /** Takes the experiment as a run would read it: calibration alone changes some of its keys. */
  Forecaster(Examination data, Experiment run) {
    this.data = data;
    plan = data.plan;
    experiment = run;
    errors = new PhaseErrors(data);
    levels = IntStream.range(0, plan.transmitters()).mapToDouble(data::level).toArray();
    randomPower =
        Arrays.stream(levels).map(a -> a * a).sum() / Math.pow(Arrays.stream(levels).sum(), 2);
  }

  Forecast forecast(List<Oscillator> oscillators) {
    Mode mode = experiment.calibration().mode();
    if ((mode == Mode.OFF
            && !(experiment.isSimulated() && data.clocksLocked && AirFacts.of(experiment).inStep()))
        || (mode == Mode.TIMING && !data.clocksLocked)) {
      return Forecast.unknown(
          "the experiment's calibration leaves the clocks uncorrected", "set calibration to on");
    }
    boolean direct = experiment.algorithm().isDirect();
    boolean alone = Arrays.stream(levels).filter(level -> level > 0).count() == 1;
    double presence = presence();
    double phases = alone ? 1 : gainAt(errors.coherence());
    double channel = Channels.gain(data, plan.layout().precoderTaps() > 0);
    double steering =
        direct ? givenPhases() : Search.gain(data, experiment, errors.latencySeconds());
    double pilots = pilots(phases * channel * steering);
    double gain = presence * phases * channel * steering * pilots;
    if (Double.isNaN(gain)) {
      return Double.isNaN(phases * channel)
          ? Forecast.unknown("too few pilots were measured", "set a longer duration")
          : Forecast.unknown(
              "the algorithm's search cannot be played with these settings",
              "use algorithm direct");
    }
    List<Integer> absent =
        IntStream.range(0, levels.length).filter(n -> data.inStepShare(n) < 1).boxed().toList();
    if (!absent.isEmpty()) {
      remedy(
          "keep "
              + Causes.list(absent, plan::nameOf)
              + " in step: "
              + Causes.remedyForUnheard(false),
          gain / presence);
    }
    if (!alone) {
      steadyThePhases(gain / phases, oscillators);
    }
    remedy(
        "avoid echoes and fading: clear the line of sight, or narrow the message", gain / channel);
    if (direct) {
      remedy("give every transmitter the same phase", gain / steering);
    } else {
      remedy(
          experiment.version() == 1
              ? "remove the line 'version: 1', and use algorithm direct"
              : "use algorithm direct",
          presence * phases * Channels.gain(data, true) * pilots(phases * channel));
    }
    return new Forecast(
        gain,
        null,
        List.of(
            new Factor("presence", "Transmitters out of step", presence),
            new Factor("phases", "Phases that stray between reports", phases),
            new Factor("channel", "Echoes and fading", channel),
            new Factor(
                "steering", direct ? "The given phases" : "The algorithm's search", steering),
            new Factor("pilots", "Pilots, which form no beam", pilots)),
        remedies.stream()
            .filter(each -> each.gain() >= gain + MIN_RISE)
            .sorted(Comparator.comparingDouble(each -> -each.gain()))
            .toList());
  }

  private void steadyThePhases(double rest, List<Oscillator> oscillators) {
    Oscillator own =
        new Oscillator(
            List.of(),
            data.mean(n -> oscillators.get(n).whiteFm()),
            data.mean(n -> oscillators.get(n).randomWalkFm()));
    remedy(
        data.clocksLocked
            ? "keep the antennas, the cables and the room still"
            : "drive every radio from one 10 MHz reference, and set clock: shared",
        rest * (Double.isNaN(own.whiteFm()) ? 1 : gainAt(errors.coherence(own, 0, 1, 1))));
    remedy("halve the frequency", rest * gainAt(errors.coherence(own, 0.25, 1, 1)));
    remedy(
        "raise each transmitter's gain by 6 dB", rest * gainAt(errors.coherence(own, 1, 0.25, 1)));
    remedy(
        "halve the latency, with a shorter queue or a faster feedback link",
        rest * gainAt(errors.coherence(own, 1, 1, 0.5)));
  }

  private void remedy(String action, double gain) {
    remedies.add(new Remedy(action, Math.min(1, gain)));
  }

  private double gainAt(double coherence) {
    return Math.sqrt(randomPower + (1 - randomPower) * coherence);
  }

  /** One that was never heard is taken to be as strong as the others, as in a run's verdict. */
  private double presence() {
    double heard = Arrays.stream(levels).filter(level -> level > 0).count();
    // The channel's factor already holds the rest of what an absence costs.
    return heard / levels.length * data.mean(n -> Math.sqrt(data.inStepShare(n)));
  }

  private double givenPhases() {
    double i = 0;
    double q = 0;
    for (int index = 0; index < levels.length; index++) {
      i += levels[index] * Math.cos(experiment.transmitters().get(index).phaseRad());
      q += levels[index] * Math.sin(experiment.transmitters().get(index).phaseRad());
    }
    return Math.hypot(i, q) / Arrays.stream(levels).sum();
  }

  /** Pilots are orthogonal, so their share of the energy arrives as if the phases were random. */
  private double pilots(double beamGain) {
    FrameLayout layout = plan.layout();
    double burst = layout.pilots().energy();
    double rest =
        Math.pow(plan.message().rms(), 2) * (layout.frameSamples() - layout.pilots().samples());
    double share = burst / (burst + rest);
    return Math.min(1, Math.sqrt(1 - share + share * randomPower / (beamGain * beamGain)));
  }
}
