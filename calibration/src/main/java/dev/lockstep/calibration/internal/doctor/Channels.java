package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.sync.internal.MessageBand;
import dev.lockstep.calibration.sync.internal.PilotReading;
import dev.lockstep.calibration.sync.internal.WidebandPilotReader;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads each transmitter's channel across the band from the bursts that were kept. */
public final class Channels {
  /** The reader needs this many bursts to learn which echoes stand out from the noise. */
  private static final int LEARNING_BURSTS = 32;

  /**
   * A channel at one frequency.
   *
   * @param offsetHz the distance from the experiment's frequency
   * @param levelDb the received amplitude over the amplitude sent
   * @param phaseDegrees the phase, less its mean across the band
   */
  public record Point(double offsetHz, double levelDb, double phaseDegrees) {}

  private Channels() {}

  /** Returns each transmitter's channel across the pilots' band, when it was last in step. */
  static List<List<Point>> last(Examination data) {
    FrameLayout layout = data.plan.layout();
    MessageBand band = new MessageBand(layout.pilots().toneBand());
    WidebandPilotReader reader = new WidebandPilotReader(layout.pilots(), band, false);
    List<List<Point>> result = new ArrayList<>();
    data.clocks.forEach(each -> result.add(List.of()));
    List<Long> frames = data.bursts.keySet().stream().filter(data.levels::containsKey).toList();
    for (long frame : frames.subList(Math.max(0, frames.size() - LEARNING_BURSTS), frames.size())) {
      List<PilotReading> readings = reader.read(frame, data.burst(frame), 0);
      for (int index = 0; index < readings.size(); index++) {
        if (data.levelsIn(frame)[index] > 0) {
          double meanRad = readings.get(index).phaseRad();
          result.set(index, points(reader.channel(index), meanRad, band, layout.sampleRateHz()));
        }
      }
    }
    return result;
  }

  private static List<Point> points(
      IqBuffer channel, double meanRad, MessageBand band, double rateHz) {
    List<Point> points = new ArrayList<>();
    for (int n = 0; n < MessageBand.POINTS; n++) {
      double phaseRad = Math.atan2(channel.q()[n], channel.i()[n]) - meanRad;
      points.add(
          new Point(
              band.frequency(n) * rateHz,
              20 * Math.log10(Math.hypot(channel.i()[n], channel.q()[n])),
              Math.toDegrees(Math.IEEEremainder(phaseRad, 2 * Math.PI))));
    }
    return points;
  }

  /**
   * Returns the gain that the channels allow with every phase just right. Echoes and fading cost
   * gain even then, since the transmitters' levels rise and fall apart.
   *
   * @param shaped whether each frequency has a phase of its own
   */
  static double gain(Examination data, boolean shaped) {
    Experiment experiment = data.plan.experiment();
    double width = Math.min(1, data.plan.message().bandwidthHz() / experiment.sampleRateHz());
    WidebandPilotReader reader =
        new WidebandPilotReader(data.plan.layout().pilots(), new MessageBand(width), shaped);
    double beam = 0;
    double[] energies = new double[data.plan.transmitters()];
    for (Map.Entry<Long, IqBuffer> burst : data.bursts.entrySet()) {
      double[] levels = data.levelsIn(burst.getKey());
      List<PilotReading> readings = reader.read(burst.getKey(), burst.getValue(), 0);
      double[] sumI = new double[MessageBand.POINTS];
      double[] sumQ = new double[MessageBand.POINTS];
      for (int index = 0; index < readings.size(); index++) {
        PilotReading reading = readings.get(index);
        if (levels[index] > 0 && reading.power() > reading.variance()) {
          add(reading, reader.channel(index), sumI, sumQ);
          // Of the noise, only the half that lies along the signal is left in the sum.
          beam -= reading.variance() / 2;
          energies[index] += reading.power() - reading.variance();
        }
      }
      for (int n = 0; n < MessageBand.POINTS; n++) {
        beam += MessageBand.share(n) * (sumI[n] * sumI[n] + sumQ[n] * sumQ[n]);
      }
    }
    return Math.min(1, Math.sqrt(beam) / Arrays.stream(energies).map(Math::sqrt).sum());
  }

  /** Adds a channel as it would be steered, less what the noise adds to its size. */
  private static void add(PilotReading reading, IqBuffer channel, double[] sumI, double[] sumQ) {
    double scale = Math.sqrt(1 - reading.variance() / 2 / reading.power());
    for (int n = 0; n < MessageBand.POINTS; n++) {
      double rad =
          reading.phaseRad() + (reading.shapeRad().isEmpty() ? 0 : reading.shapeRad().get(n));
      sumI[n] += scale * (channel.i()[n] * Math.cos(rad) + channel.q()[n] * Math.sin(rad));
      sumQ[n] += scale * (channel.q()[n] * Math.cos(rad) - channel.i()[n] * Math.sin(rad));
    }
  }
}
