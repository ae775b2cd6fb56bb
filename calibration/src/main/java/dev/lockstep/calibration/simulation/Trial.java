package dev.lockstep.calibration.simulation;

import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.calibration.algorithm.TransmitterHalf;
import dev.lockstep.dsp.internal.phasor.Draws;
import dev.lockstep.flowgraph.BadInputException;
import java.util.Arrays;
import java.util.function.Function;

/** One run of a scenario from random phases, slot by slot. Gain is amplitude over the ideal. */
public final class Trial {
  private static final long MAX_BYTES = 256L << 20;

  private final Scenario scenario;
  private final PhasorChannel channel;
  private final ReceiverHalf receiver;

  /** One half for all, or one for each transmitter if they lose different answers. */
  private final TransmitterHalf[] halves;

  private final float[] gathered;
  private final long[] inFlight;
  private final long lossSeed;
  private long slot;
  private double sentGain = Double.NaN;

  /** The same scenario and seed give the same run, and the same channels for every algorithm. */
  public Trial(Scenario scenario, long seed) {
    if (scenario.bytesPerTrial() > MAX_BYTES) {
      throw new BadInputException(
          "a trial with this many transmitters and this feedback delay or loss needs over 256 MiB;"
              + " use fewer transmitters or a shorter delay");
    }
    this.scenario = scenario;
    int count = scenario.transmitters;
    LoopSetup setup = new LoopSetup(count, Draws.key(seed, 0), scenario.feedbackDelaySlots);
    channel = new PhasorChannel(scenario, Draws.key(seed, 1));
    lossSeed = Draws.key(seed, 2);
    receiver = scenario.algorithm.receiver(setup);
    halves = new TransmitterHalf[scenario.feedbackLoss > 0 ? count : 1];
    Arrays.setAll(halves, i -> scenario.algorithm.transmitters(setup, i, count / halves.length));
    gathered = new float[halves.length];
    inFlight = new long[scenario.feedbackDelaySlots + 1];
  }

  /** Plays the next slot, and delivers the answer that is due after it. */
  public void step() {
    channel.advanceTo(slot);
    sentGain = channel.send(gather(half -> half.phases(slot)));
    inFlight[(int) (slot % inFlight.length)] = receiver.answer(slot, channel.measure());
    long answered = slot - scenario.feedbackDelaySlots;
    slot++;
    if (answered >= 0) {
      long payload = inFlight[(int) (answered % inFlight.length)];
      long key = Draws.key(lossSeed, answered);
      for (int i = 0; i < halves.length; i++) {
        if (scenario.feedbackLoss < 1 && Math.abs(Draws.uniform(key, i)) >= scenario.feedbackLoss) {
          halves[i].feedback(answered, payload);
        }
      }
    }
  }

  /** The gain of the phases sent in the last slot, probing included; NaN before the first. */
  public double sentGain() {
    return sentGain;
  }

  /** The gain of the phases that the transmitters now keep. */
  public double keptGain() {
    return channel.gainOfKept(gather(TransmitterHalf::keptPhases));
  }

  /** The paper's φᵢ: each kept phase at the receiver against that of the sum, from −π to π. */
  public double[] phaseErrors() {
    return channel.phaseErrors(gather(TransmitterHalf::keptPhases));
  }

  private float[] gather(Function<TransmitterHalf, float[]> phases) {
    if (halves.length == 1) {
      return checked(phases.apply(halves[0]), scenario.transmitters);
    }
    for (int i = 0; i < halves.length; i++) {
      gathered[i] = checked(phases.apply(halves[i]), 1)[0];
    }
    return gathered;
  }

  private float[] checked(float[] phases, int count) {
    if (phases.length != count || !Float.isFinite(phases[(int) (slot % count)])) {
      throw new IllegalStateException(
          "algorithm "
              + scenario.algorithm.name()
              + " must give one finite phase for each of the "
              + count
              + " transmitters in its group");
    }
    return phases;
  }
}
