package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverObserver;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** Sums a run up from what the receiver reports, and passes that on to the run's observer. */
final class Scorekeeper implements ReceiverObserver {
  private static final int MAX_EVENTS = 1000;
  private static final double GOOD_GAIN = 0.9;
  private static final double LATENCY_MARGIN = 1.5;
  private static final double DEAF_SECONDS = 0.3;

  private final Plan plan;
  private final Truth truth;
  private final LoopObserver observer;
  private final MessageQuality quality;
  private final Checkpoints<Estimates> checkpoints = new Checkpoints<>();
  private final List<Event> events = new ArrayList<>();
  private Estimates estimates = new Estimates(0, 0);
  private List<TransmitterHealth> before = List.of();
  private List<TransmitterHealth> health = List.of();
  private Stage stage = Stage.CALIBRATING;
  private long slots;
  private double idealAmplitude;
  private double squaredLevels;
  private OptionalLong slotsTo90 = OptionalLong.empty();
  private double secondsTo90 = Double.NaN;
  private boolean anyHeard;
  private boolean warnedOfLink;

  /** The sum of the slots' squared gain estimates, and their number. */
  private record Estimates(double squares, long count) {}

  Scorekeeper(Plan plan, Truth truth, LoopObserver observer) {
    this.plan = plan;
    this.truth = truth;
    this.observer = observer;
    quality = new MessageQuality(plan, observer);
  }

  double seconds() {
    return slots * plan.slotSeconds();
  }

  Stage stage() {
    return stage;
  }

  boolean anyHeard() {
    return anyHeard;
  }

  void warn(String text) {
    event(new Event(seconds(), true, text));
  }

  @Override
  public void samples(IqBuffer samples, int offset, int count) {
    observer.samples(samples, offset, count);
  }

  @Override
  public void slot(SlotReading reading, IqBuffer baseband) {
    slots = reading.slot() + 1;
    stage = reading.stage();
    double trueGain = truth.gainOf(reading);
    if (stage.compareTo(Stage.UNSTEERED) >= 0) {
      checkpoints.add(reading.slot(), estimates);
      if (!Double.isNaN(reading.estimatedGain())) {
        // A slot's own estimate stops at 1, which would bias the mean of noisy ones.
        double gain = reading.amplitude() / idealAmplitude;
        estimates = new Estimates(estimates.squares + gain * gain, estimates.count + 1);
      }
    }
    Feedback.Answer answer = reading.answer();
    double bestKnown = Double.isNaN(trueGain) ? reading.estimatedGain() : trueGain;
    if (answer != null && slotsTo90.isEmpty() && bestKnown >= GOOD_GAIN) {
      slotsTo90 = OptionalLong.of(answer.step() + 1);
      secondsTo90 = seconds();
    }
    quality.add(reading, baseband);
    observer.slot(reading, trueGain);
  }

  @Override
  public void health(List<TransmitterHealth> transmitters) {
    health = transmitters;
    if (stage != Stage.STEERING) {
      before = transmitters;
    }
    idealAmplitude = 0;
    squaredLevels = 0;
    for (TransmitterHealth each : transmitters) {
      double level = each.lock() == Lock.LOCKED ? each.level() : 0;
      idealAmplitude += level;
      squaredLevels += level * level;
      anyHeard |= each.lock() != Lock.SEARCHING;
      TransmitterStatus status = each.status();
      if (status != null && stage == Stage.STEERING) {
        checkLink(status);
      }
    }
    observer.health(transmitters);
  }

  @Override
  public void event(Event event) {
    if (events.size() < MAX_EVENTS) {
      events.add(event);
    }
    observer.event(event);
  }

  LoopResult result(boolean complete) {
    double gain = truth.lastTenthGain();
    double estimated = estimatedGain();
    long heard = health.stream().filter(each -> each.lock() == Lock.LOCKED).count();
    double overOne = Double.isNaN(gain) ? estimated * heard : gain * truth.transmittersOnAir();
    return new LoopResult(
        slots,
        complete,
        gain,
        estimated,
        overOne > 0 ? 20 * Math.log10(overOne) : Double.NaN,
        slotsTo90,
        secondsTo90,
        quality.of(Stage.SINGLE),
        quality.of(Stage.UNSTEERED),
        quality.of(Stage.STEERING),
        before,
        health,
        List.copyOf(events));
  }

  /** Pilots are orthogonal, so their energy arrives as a sum of powers and not as a beam. */
  private double estimatedGain() {
    Estimates from = checkpoints.beforeLastTenth();
    if (from == null) {
      return Double.NaN;
    }
    double beam = (estimates.squares - from.squares) / (estimates.count - from.count);
    double pilots = squaredLevels / (idealAmplitude * idealAmplitude);
    double share = plan.pilotEnergyShare();
    return Math.min(1, Math.sqrt((1 - share) * beam + share * pilots));
  }

  private void checkLink(TransmitterStatus status) {
    if (warnedOfLink) {
      return;
    }
    double allowed = LATENCY_MARGIN * plan.latencySeconds() + 2 * plan.slotSeconds();
    boolean deaf = !plan.calibrates() && Double.isNaN(status.latencySeconds());
    if (deaf && seconds() > allowed + DEAF_SECONDS) {
      warnedOfLink = true;
      warn(plan.nameOf(status.index()) + " hears no feedback, so it cannot be steered");
    } else if (status.latencySeconds() > allowed) {
      warnedOfLink = true;
      warn(
          String.format(
              Locale.ROOT,
              "feedback takes %.0f ms to act at %s, but %.0f ms were planned;"
                  + " raise feedback.latency if the gain suffers",
              1e3 * status.latencySeconds(),
              plan.nameOf(status.index()),
              1e3 * plan.latencySeconds()));
    }
  }
}
