package dev.lockstep.sdrdriver.air;

import static dev.lockstep.sdrdriver.air.AirConfig.TICK;

import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * N transmitters and a receiver on one channel: y[n] = scale·(Σ gain·x(n − delay)·e^(j·phase) +
 * noise[n]), with the troubles that {@link AirSettings} asks for. It has no thread and no clock,
 * and the same calls give the same samples. Its driver repeats:
 *
 * <ol>
 *   <li>let every transmitter write up to its limit, which is one step, 8 samples of look-ahead and
 *       any queue ahead of the air;
 *   <li>{@link #advance} by at most one step;
 *   <li>let the receiver read.
 * </ol>
 *
 * <p>There is no bulk delay: with no troubles, the receiver's sample n is made of the transmitters'
 * samples n. A transmitter that is not started, closed or late is silent, and late samples are
 * dropped. A radio can make a new stream after its last was closed or unplugged; a transmitter then
 * has a new phase and a new start. Of a radio's settings only frequency and sample rate count.
 */
public final class SimulatedAir {
  private static final int MAX_TRANSMITTERS = 4096;
  private static final int MAX_STEP_SAMPLES = 1 << 24;
  private static final int MAX_ECHO_SAMPLES = 4096;

  /** Keeps the channels unrelated to whatever else is drawn from the experiment's seed. */
  private static final long SEED_SALT = 0x3c6ef372fe94f82bL;

  /** Echoes, warm-up and the interferer draw apart, so that they change no other draw. */
  private static final long ROOM_SALT = 0x510e527fade682d1L;

  private final AirConfig config;
  private final AirReceiver receiver;
  private final AirTransmitter[] transmitters;
  private final Queue<Fault> faults;
  private final MixBuffers mix;
  private final Interferer interferer;
  private long samples;
  private double sumEnergy;

  /**
   * Draws the channels and the clocks.
   *
   * @param transmitters how many, 1 to 4096
   * @param tuning the carrier frequency, and the sample rate that every radio must use
   * @param stepSamples the most that the driver advances between writes
   */
  public SimulatedAir(
      AirSettings settings, int transmitters, RadioSettings tuning, int stepSamples, long seed) {
    config = new AirConfig(settings, tuning, transmitters, stepSamples);
    check(config);
    SplittableRandom random = new SplittableRandom(seed ^ SEED_SALT);
    SplittableRandom room = new SplittableRandom(seed ^ ROOM_SALT);
    mix = new MixBuffers(config);
    interferer = new Interferer(config, room.split());
    receiver = new AirReceiver(config, random.split(), room.split());
    this.transmitters = new AirTransmitter[transmitters];
    for (int k = 0; k < transmitters; k++) {
      this.transmitters[k] = new AirTransmitter(k, config, receiver, random.split(), room.split());
    }
    faults =
        new ArrayDeque<>(
            settings.faults().stream()
                .sorted(Comparator.comparingDouble(Fault::atSeconds))
                .toList());
  }

  private static void check(AirConfig config) {
    AirSettings settings = config.settings();
    int count = config.transmitters();
    new RadioAddress.Simulated().check(config.tuning());
    if (count < 1 || count > MAX_TRANSMITTERS) {
      throw new BadInputException(
          "the air cannot carry " + count + " transmitters; use 1 to " + MAX_TRANSMITTERS);
    }
    if (config.stepSamples() < 1 || config.stepSamples() > MAX_STEP_SAMPLES) {
      throw new BadInputException(
          "the air cannot step by "
              + config.stepSamples()
              + " samples; use 1 to "
              + MAX_STEP_SAMPLES);
    }
    for (List<Double> values :
        List.of(settings.gains(), settings.phasesRad(), settings.delaysSeconds())) {
      if (!values.isEmpty() && values.size() != count) {
        throw new BadInputException(
            "the air lists "
                + values.size()
                + " gains, phases or delays for "
                + count
                + " transmitters; give one for each, or none");
      }
    }
    if (config.echoSamples() > MAX_ECHO_SAMPLES) {
      throw new BadInputException(
          "the air's latest echo is over the limit of "
              + MAX_ECHO_SAMPLES
              + " samples; use a shorter delay_spread or a lower sample_rate");
    }
    for (Fault fault : settings.faults()) {
      if (fault.radio() >= count) {
        throw new BadInputException(
            "a fault names transmitter " + fault.radio() + "; use 0 to " + (count - 1));
      }
    }
    double heldSeconds =
        count * settings.txQueueSeconds()
            + settings.rxTransferSeconds()
            + settings.delaysSeconds().stream().mapToDouble(Double::doubleValue).sum();
    double bytes =
        2.0 * Float.BYTES * (heldSeconds * config.rateHz() + (double) count * config.stepSamples());
    if (bytes > 0.75 * (double) Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "the air's queues need "
              + Math.round(bytes / 1e6)
              + " MB, more than Java's heap allows; use fewer transmitters, a shorter queue or a lower sample_rate");
    }
  }

  /** Returns the radio of a transmitter, counted from 0. */
  public Radio transmitter(int index) {
    if (index < 0 || index >= transmitters.length) {
      throw new BadInputException(
          "the air has no transmitter " + index + "; use 0 to " + (transmitters.length - 1));
    }
    return transmitters[index];
  }

  /** Returns the receiver's radio. */
  public Radio receiver() {
    return receiver;
  }

  /**
   * Returns what the receiver multiplies the sum by, so that transmitters of magnitude 1 in a
   * perfect beam, with their leak, the noise and the DC, just stay inside full scale. A gain that
   * is set on the receiver's stream multiplies it.
   */
  public double receiverScale() {
    return receiver.scale();
  }

  /** Carries the next {@code count} samples from the transmitters to the receiver. */
  public synchronized void advance(int count) {
    for (int left = count; left > 0; ) {
      int intoTick = (int) (samples % TICK);
      if (intoTick == 0) {
        tick();
      }
      int run = Math.min(left, TICK - intoTick);
      carry(run);
      left -= run;
    }
  }

  private void tick() {
    receiver.crystal.tick();
    for (AirTransmitter transmitter : transmitters) {
      transmitter.crystal.tick();
    }
    while (!faults.isEmpty()
        && faults.element().atSeconds() * config.rateHz() <= (double) samples) {
      Fault fault = faults.remove();
      AirRadio<?> radio = fault.radio() == Fault.RECEIVER ? receiver : transmitters[fault.radio()];
      radio.applyFault(fault.kind());
    }
    for (AirTransmitter transmitter : transmitters) {
      transmitter.tick();
    }
  }

  private void carry(int count) {
    mix.signal.clear(0, count);
    mix.leak.clear(0, count);
    for (AirTransmitter transmitter : transmitters) {
      transmitter.radiate(mix, count);
    }
    sumEnergy += Samples.roughEnergy(mix.signal, 0, count);
    Samples.add(mix.signal, 0, mix.leak, 0, mix.signal, 0, count);
    interferer.addTo(samples, mix.one, mix.signal, count);
    receiver.hear(samples, mix.signal, count);
    samples += count;
  }

  /** Returns how many samples the air has advanced by. */
  public synchronized long samples() {
    return samples;
  }

  /**
   * Returns each transmitter's running total of |x|² at its own antenna. A node must never see it.
   */
  public synchronized double[] sentEnergies() {
    double[] sent = new double[transmitters.length];
    Arrays.setAll(sent, index -> transmitters[index].sentEnergy());
    return sent;
  }

  /** Returns the energies so far and the channels as they are now. */
  public synchronized AirTruth truth() {
    List<AirTruth.Channel> channels = new ArrayList<>(transmitters.length);
    for (AirTransmitter transmitter : transmitters) {
      channels.add(transmitter.truth(samples));
    }
    return new AirTruth(samples, sumEnergy, channels);
  }
}
