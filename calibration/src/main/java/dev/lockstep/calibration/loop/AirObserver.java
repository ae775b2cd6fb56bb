package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.AirTruth;
import dev.lockstep.sdrdriver.air.SimulatedAir;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A plan's simulated air. It advances a slot at a time, and notes the true gain as it goes. */
final class AirObserver implements RadioSet, Truth {
  private final FrameLayout layout;
  private final SimulatedAir air;
  private final List<TransmitStream> transmitters;
  private final ReceiveStream receiver;
  private final double[] gains;
  private final Checkpoints<Totals> checkpoints = new Checkpoints<>();
  private AirTruth now;
  private long slot;
  private boolean allSending;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array is never shared.
  private record Totals(AirTruth heard, double[] sent) {}

  AirObserver(Plan plan) {
    Experiment experiment = plan.experiment();
    layout = plan.layout();
    AirSettings settings =
        experiment.air().toBuilder().transmitterRms(plan.message().rms()).build();
    RadioSettings tuning = plan.tune(experiment.receiver().settings());
    air =
        new SimulatedAir(
            settings, plan.transmitters(), tuning, plan.slotSamples(), experiment.seed());
    transmitters =
        IntStream.range(0, plan.transmitters())
            .mapToObj(index -> air.transmitter(index).transmit(tuning))
            .toList();
    receiver = air.receiver().receive(tuning);
    now = air.truth();
    // The receiver hears of a slot up to one transfer later.
    gains = new double[(int) (settings.rxTransferSeconds() / plan.slotSeconds()) + 4];
  }

  @Override
  public List<TransmitStream> transmitters() {
    return transmitters;
  }

  @Override
  public ReceiveStream receiver() {
    return receiver;
  }

  @Override
  public void start() {
    transmitters.forEach(TransmitStream::start);
    receiver.start();
  }

  @Override
  public void close() {
    transmitters.forEach(TransmitStream::close);
    receiver.close();
  }

  /** A slot's gain is that of the samples which have the message's weights. */
  void advanceOneSlot() {
    AirTruth start = now;
    if (allSending) {
      checkpoints.add(slot, new Totals(start, air.sentEnergies()));
    }
    FrameLayout.Span unsteered = layout.unsteered(slot);
    air.advance(unsteered.from());
    AirTruth before = unsteered.from() == 0 ? start : air.truth();
    air.advance(unsteered.count());
    AirTruth after = air.truth();
    air.advance(layout.slotSamples() - unsteered.end());
    now = air.truth();
    gains[(int) (slot++ % gains.length)] = gainSince(skipping(start, before, after), index -> 1);
  }

  /** Returns the totals at the start, plus what came between two later times. */
  private static AirTruth skipping(AirTruth start, AirTruth from, AirTruth to) {
    List<AirTruth.Channel> channels = new ArrayList<>(start.channels().size());
    for (int index = 0; index < start.channels().size(); index++) {
      AirTruth.Channel last = to.channels().get(index);
      double kept = from.channels().get(index).energy() - start.channels().get(index).energy();
      channels.add(new AirTruth.Channel(last.onAir(), last.energy() - kept, last.gain(), 0, 0, 0));
    }
    return new AirTruth(
        start.samples(), to.sumEnergy() - (from.sumEnergy() - start.sumEnergy()), channels);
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
    Totals start = checkpoints.beforeLastTenth();
    if (start == null) {
      return Double.NaN;
    }
    double[] sent = air.sentEnergies();
    Arrays.setAll(sent, index -> sent[index] - start.sent()[index]);
    double most = Arrays.stream(sent).max().orElseThrow();
    return gainSince(start.heard(), index -> sent[index] / most);
  }

  @Override
  public double[] levels() {
    return now.channels().stream().mapToDouble(AirTruth.Channel::gain).toArray();
  }

  /**
   * There is one ideal throughout: a transmitter that is silent or gone still counts towards it,
   * and one that sent only a share of what the others did counts in full.
   */
  private double gainSince(AirTruth start, IntToDoubleFunction sentShare) {
    double sending = 0;
    double all = 0;
    double amplitudes = 0;
    for (int index = 0; index < now.channels().size(); index++) {
      AirTruth.Channel channel = now.channels().get(index);
      double energy = channel.energy() - start.channels().get(index).energy();
      if (energy > 0 && sentShare.applyAsDouble(index) > 0) {
        sending += channel.gain();
        amplitudes += Math.sqrt(energy / sentShare.applyAsDouble(index));
      }
      all += channel.gain();
    }
    return sending == 0
        ? 0
        : Math.min(
            1,
            Math.sqrt(Math.max(0, now.sumEnergy() - start.sumEnergy()))
                / amplitudes
                * sending
                / all);
  }
}
