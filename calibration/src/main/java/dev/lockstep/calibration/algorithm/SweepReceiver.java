package dev.lockstep.calibration.algorithm;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/** The receiver half of {@link Sweep}. Its phasors take the sum in slot 0 as real. */
final class SweepReceiver implements ReceiverHalf {
  private final int transmitters;
  private final ReceiverHalf holding;

  /** Each transmitter's phasor, turned by the bits sent so far. */
  private final Complex[] phasors;

  /** The sum of the phasors that have had two bits or more. */
  private Complex beam = Complex.ZERO;

  private double restPower;
  private double turnedPower;
  private double totalOwnPower;
  private int measured;

  SweepReceiver(LoopSetup setup) {
    transmitters = setup.transmitters();
    holding = new TrackingReceiver(setup, TrackingPlan.HOLD);
    phasors = new Complex[transmitters];
    Arrays.fill(phasors, Complex.ZERO);
  }

  @Override
  public long answer(long slot, Measurement measurement) {
    if (slot >= Sweep.endSlot(transmitters)) {
      return holding.answer(slot, measurement);
    }
    double power = measurement.isFinite() ? Math.pow(measurement.magnitude(), 2) : restPower;
    if (slot == 0) {
      restPower = power;
    } else if (slot % 2 == 1) {
      turnedPower = power;
    } else if (slot <= 2L * transmitters) {
      phasors[(int) (slot / 2 - 1)] = solve(turnedPower, power);
    }
    return slot < 2
        ? 0
        : steer(Sweep.addressee(slot, transmitters), Sweep.place(slot, transmitters));
  }

  /**
   * With R the sum of the others, a turn by α gives the power P + 2·Re(c·e^(jα)), where P = |R|² +
   * |h|² and c = R*·h. Three turns give P and c, and then (R + h)*·h = c + |h|². Amplitudes cannot
   * tell |h|² from |R|², the roots of x² − Px + |c|², so h takes the one more like those before it.
   */
  private Complex solve(double forward, double backward) {
    double mean = (restPower + forward + backward) / 3;
    Complex cross =
        new Complex((restPower - mean) / 2, (backward - forward) / (4 * Math.sin(Sweep.TURN)));
    double gap = Math.sqrt(Math.max(0, mean * mean / 4 - Math.pow(cross.abs(), 2)));
    double midway = (mean + 2 * cross.abs()) / 4;
    boolean outweighsRest = measured > 0 && totalOwnPower / measured > midway;
    double own = outweighsRest ? mean / 2 + gap : mean / 2 - gap;
    totalOwnPower += own;
    measured++;
    return cross.add(own);
  }

  /** Turns one phasor towards the sum of the others, and returns the bit that says which way. */
  private long steer(int index, int place) {
    Complex phasor = phasors[index];
    if (place > 1) {
      beam = beam.subtract(phasor);
    }
    boolean forward = beam.multiply(phasor.conjugate()).getImaginary() > 0;
    double turn = (forward ? Math.PI : -Math.PI) / (2 << place);
    phasors[index] = phasor.multiply(new Complex(Math.cos(turn), Math.sin(turn)));
    if (place > 0) {
      beam = beam.add(phasors[index]);
    }
    return forward ? 1 : 0;
  }
}
