package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.receiver.InputLevel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that calibration alone found. Values that are not known are NaN.
 *
 * @param seconds for how long the transmitters were measured
 * @param receiver the receiver
 * @param transmitters the transmitters, in the experiment's order
 * @param forecast the gain to expect
 */
public record Checkup(
    double seconds, Receiver receiver, List<Transmitter> transmitters, Forecast forecast) {

  /** Noise passes this many of its standard deviations in 0.3% of the samples. */
  private static final double NOISE_SIGMAS = 3;

  /** How hard a full beam would drive the receiver's converter. */
  public enum Drive {
    /** No transmitter was measured. */
    UNKNOWN,
    /** It spans only a few steps. */
    UNDERDRIVEN,
    /** It fits. */
    GOOD,
    /** It passes full scale. */
    CLIPPING
  }

  /**
   * The receiver, as a full beam would find it.
   *
   * @param gainDb its gain, as set or as {@code auto} chose it
   * @param levelDbfs the RMS level of the beam and the noise
   * @param backgroundDbfs the level with no signal: noise, DC and carrier leak
   * @param headroomDb how far the peaks of both stay below full scale
   * @param clippedShare the share of the samples that lay at full scale during the measurement
   * @param drive the verdict on those
   * @param shortfalls how often it lost samples
   * @param oscillator its stability
   */
  public record Receiver(
      double gainDb,
      double levelDbfs,
      double backgroundDbfs,
      double headroomDb,
      double clippedShare,
      Drive drive,
      long shortfalls,
      Oscillator oscillator) {}

  /**
   * One transmitter.
   *
   * @param headroomDb how far its message alone would stay below the receiver's full scale
   * @param inStepShare the share of the time for which it was in step
   * @param pilotLatencySeconds the time from a pilot until its report acts on the air
   * @param oscillator its stability
   * @param channel its channel across the pilots' band
   * @param readings its phase at each pilot
   */
  public record Transmitter(
      double headroomDb,
      double inStepShare,
      double pilotLatencySeconds,
      Oscillator oscillator,
      List<Channels.Point> channel,
      List<ClockReading> readings) {}

  /**
   * Works everything out.
   *
   * @param run the experiment as a run would read it
   */
  public static Checkup of(Examination data, Experiment run) {
    int count = data.plan.transmitters();
    List<Oscillator> oscillators = CorneredHat.separate(data);
    List<List<Channels.Point>> channels = Channels.last(data);
    List<Transmitter> transmitters =
        IntStream.range(0, count)
            .mapToObj(
                n ->
                    new Transmitter(
                        -decibels(Message.PEAK * data.level(n)),
                        data.inStepShare(n),
                        data.latencySeconds(n),
                        oscillators.get(n),
                        channels.get(n),
                        List.copyOf(data.clocks.get(n).values())))
            .toList();
    Receiver receiver = receiver(data, oscillators.get(count));
    Forecast forecast =
        switch (receiver.drive) {
          case UNKNOWN ->
              Forecast.unknown(
                  "no transmitter was measured in step",
                  Causes.remedyForUnheard(false) + ", or set a longer duration");
          case CLIPPING -> misdriven("the beam would clip at the receiver", "lower", data);
          case UNDERDRIVEN -> misdriven("the receiver is underdriven", "raise", data);
          case GOOD -> new Forecaster(data, run).forecast(oscillators);
        };
    double seconds = data.levels.size() * data.plan.layout().frameSeconds();
    return new Checkup(seconds, receiver, transmitters, forecast);
  }

  private static Forecast misdriven(String reason, String verb, Examination data) {
    if (data.plan.experiment().receiver().settings().autoGain()) {
      return Forecast.unknown(
          reason, verb + " the transmitters' gains, or change the attenuation before the receiver");
    }
    return Forecast.unknown(reason, "set the receiver's gain to auto, or " + verb + " it");
  }

  private static Receiver receiver(Examination data, Oscillator oscillator) {
    Plan plan = data.plan;
    double sum = IntStream.range(0, plan.transmitters()).mapToDouble(data::level).sum();
    double background = sum > 0 ? data.backgroundPower.getAverage() : Double.NaN;
    // DC spans no steps of the converter, so the level leaves it out.
    double rms = sum > 0 ? Math.hypot(plan.message().rms() * sum, data.input.rms()) : Double.NaN;
    double peak = Message.PEAK * sum + NOISE_SIGMAS * Math.sqrt(background / 2);
    InputLevel input = data.input;
    double clipped = sum > 0 ? data.clippedShare.getAverage() : input.clippedShare();
    boolean converts = input.eightBit() || !plan.experiment().isSimulated();
    Drive drive = sum > 0 ? Drive.GOOD : Drive.UNKNOWN;
    if (new InputLevel(rms, clipped, false).clips() || (converts && Message.PEAK * sum > 1)) {
      drive = Drive.CLIPPING;
    } else if (input.eightBit() && rms < Causes.UNDERDRIVEN_RMS) {
      drive = Drive.UNDERDRIVEN;
    }
    return new Receiver(
        data.gainDb,
        decibels(rms),
        decibels(sum > 0 ? Math.sqrt(background) : input.rms()),
        -decibels(peak),
        clipped,
        drive,
        data.shortfalls,
        oscillator);
  }

  private static double decibels(double amplitude) {
    return amplitude > 0 ? 20 * Math.log10(amplitude) : Double.NaN;
  }
}
