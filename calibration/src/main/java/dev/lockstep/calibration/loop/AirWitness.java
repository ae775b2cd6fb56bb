package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.sdrdriver.air.AirTruth;
import dev.lockstep.sdrdriver.air.SimulatedAir;

/** Advances the simulated air a slot at a time, and notes the true gain as it goes. */
final class AirWitness implements Truth {
  private final Plan plan;
  private final SimulatedAir air;
  private final double[] gains;
  private final Checkpoints<AirTruth> checkpoints = new Checkpoints<>();
  private AirTruth now;
  private long slot;
  private boolean allSending;

  AirWitness(Plan plan, SimulatedAir air) {
    this.plan = plan;
    this.air = air;
    now = air.truth();
    // The receiver hears of a slot up to one transfer later.
    gains =
        new double[(int) (plan.experiment().air().rxTransferSeconds() / plan.slotSeconds()) + 4];
  }

  void advanceOneSlot() {
    if (allSending) {
      checkpoints.add(slot, now);
    }
    int unmeasured = plan.unmeasuredSamples(slot);
    air.advance(unmeasured);
    AirTruth start = air.truth();
    air.advance(plan.slotSamples() - unmeasured);
    now = air.truth();
    gains[(int) (slot++ % gains.length)] = gainSince(start);
  }

  @Override
  public double gainOf(SlotReading reading) {
    allSending = reading.stage().compareTo(Stage.UNSTEERED) >= 0;
    // After a slip the receiver's count lags the air's for good.
    long airSlot = Math.max(reading.slot(), slot - gains.length);
    return Double.isNaN(reading.amplitude()) ? Double.NaN : gains[(int) (airSlot % gains.length)];
  }

  @Override
  public double lastTenthGain() {
    AirTruth start = checkpoints.beforeLastTenth();
    return start == null ? Double.NaN : gainSince(start);
  }

  @Override
  public long transmittersOnAir() {
    return now.channels().stream().filter(AirTruth.Channel::onAir).count();
  }

  /** A transmitter that is on the air but silent still counts towards the ideal. */
  private double gainSince(AirTruth start) {
    double sending = 0;
    double all = 0;
    for (int index = 0; index < now.channels().size(); index++) {
      AirTruth.Channel channel = now.channels().get(index);
      boolean sent = channel.energy() > start.channels().get(index).energy();
      sending += sent ? channel.gain() : 0;
      all += sent || channel.onAir() ? channel.gain() : 0;
    }
    return sending == 0 ? 0 : Math.min(1, now.gainSince(start) * sending / all);
  }
}
