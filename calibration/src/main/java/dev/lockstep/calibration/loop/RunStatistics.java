package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.network.FeedbackCodec;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverObserver;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.node.TransmitterHealth.Lock;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Sums a run up from what the receiver reports, and passes that on to the run's observer. */
final class RunStatistics implements ReceiverObserver {
  private static final int MAX_EVENTS = 1000;
  private static final double LATENCY_MARGIN = 1.5;
  private static final double DEAF_SECONDS = 0.3;

  /** Four phases that nobody steers reach this gain once in ten tries. */
  private static final double BEAM_GAIN = 0.8;

  /** A beam that has lost transmitters is still one while the rest give this share of the ideal. */
  private static final double REMAINING_SHARE = 0.6;

  private final Plan plan;
  private final Truth truth;
  private final LoopObserver observer;
  private final MessageQuality quality;
  private final GainEstimate estimate;
  private final Diagnosis diagnosis;
  private final Convergence convergence = new Convergence();
  private final FeedbackCodec codec;
  private final boolean probes;
  private final List<Event> events = new ArrayList<>();
  private List<TransmitterHealth> before = List.of();
  private List<TransmitterHealth> health = List.of();
  private @Nullable SlotReport last;
  private long slots;
  private long feedbackBytes;
  private double plannedLatencySeconds;
  private double lastInBeamSeconds;
  private boolean anyHeard;
  private boolean behind;
  private boolean warnedOfLink;

  RunStatistics(Plan plan, Truth truth, LoopObserver observer) {
    this.plan = plan;
    this.truth = truth;
    this.observer = observer;
    quality = new MessageQuality(plan, observer);
    estimate = new GainEstimate(plan);
    diagnosis = new Diagnosis(plan, estimate);
    codec = new FeedbackCodec(plan.layout());
    probes = !plan.experiment().algorithm().isDirect();
    plannedLatencySeconds = plan.latencySeconds();
  }

  double seconds() {
    return slots * plan.slotSeconds();
  }

  boolean anyHeard() {
    return anyHeard;
  }

  /** Returns for how long no transmitter has been in the beam. */
  double secondsWithoutBeam() {
    return seconds() - lastInBeamSeconds;
  }

  /** Returns whether a user's message has begun, but has not all arrived. */
  boolean isMidMessage() {
    SlotReport report = last;
    if (report == null || report.messageSlot() < 0 || report.messageSamples() < 0) {
      return false;
    }
    FrameLayout layout = plan.layout();
    long arrived = layout.messageIndex(slots) - layout.messageIndex(report.messageSlot());
    return arrived < plan.message().rateChange(layout).streamSamples(report.messageSamples());
  }

  boolean messageHasBegun() {
    return last != null && last.messageSlot() >= 0 && slots > last.messageSlot();
  }

  void setBehind(boolean now) {
    if (now != behind) {
      behind = now;
      observer.behind(now);
    }
  }

  void warn(String text) {
    event(new Event(seconds(), true, text));
  }

  @Override
  public void samples(IqBuffer samples, int offset, int count) {
    observer.samples(samples, offset, count);
  }

  @Override
  public void report(SlotReport report, IqBuffer baseband) {
    SlotReading reading = report.reading();
    last = report;
    slots = reading.slot() + 1;
    feedbackBytes += codec.bytes(report.feedback());
    lastInBeamSeconds = report.levels().inBeam() > 0 ? seconds() : lastInBeamSeconds;
    diagnosis.add(report);
    report.events().forEach(this::event);
    if (!report.health().isEmpty()) {
      takeHealth(report);
    }
    double trueGain = truth.gainOf(reading);
    if (reading.stage().compareTo(Stage.UNSTEERED) >= 0) {
      estimate.add(report, baseband);
    }
    if (reading.stage() == Stage.STEERING) {
      convergence.add(reading, trueGain, seconds());
    }
    if (!behind) {
      quality.add(reading, baseband);
    }
    observer.baseband(reading.slot(), baseband);
    observer.report(report);
    observer.slot(reading, trueGain);
  }

  private void takeHealth(SlotReport report) {
    health = report.health();
    boolean steering = report.reading().stage() == Stage.STEERING;
    before = steering ? before : health;
    anyHeard |= health.stream().anyMatch(each -> each.lock() != Lock.SEARCHING);
    for (FeedbackPart part : report.feedback().parts()) {
      if (part instanceof FeedbackPart.Latency latency) {
        plannedLatencySeconds = latency.slots() * plan.slotSeconds();
      }
    }
    if (steering && probes && !warnedOfLink) {
      checkLink();
    }
    observer.health(health);
  }

  @Override
  public void event(Event event) {
    if (events.size() < MAX_EVENTS) {
      events.add(event);
    }
    observer.event(event);
  }

  private void checkLink() {
    double allowed = LATENCY_MARGIN * plannedLatencySeconds + 2 * plan.slotSeconds();
    if (seconds() > allowed + DEAF_SECONDS && !diagnosis.deaf().isEmpty()) {
      warnedOfLink = true;
      warn(diagnosis.noFeedback(diagnosis.deaf()));
    }
    for (TransmitterHealth each : health) {
      TransmitterStatus status = each.status();
      if (!warnedOfLink && status != null && status.latencySeconds() > allowed) {
        warnedOfLink = true;
        warn(
            String.format(
                Locale.ROOT,
                "feedback takes %.0f ms to act at %s, but %.0f ms were planned;"
                    + " raise feedback.latency if the gain suffers",
                1e3 * status.latencySeconds(),
                plan.nameOf(status.index()),
                1e3 * plannedLatencySeconds));
      }
    }
  }

  /** Warns of what only the whole run shows, unless that has been said. */
  void conclude() {
    Verdict verdict = verdict();
    String cause = verdict.cause();
    if (diagnosis.isUnderdriven()) {
      warnOnce(Causes.UNDERDRIVEN);
    }
    if (cause != null) {
      warnOnce(cause);
    } else if (plan.calibrates() && verdict.transmittersInBeam() < levels().known()) {
      warn(
          "only "
              + verdict.transmittersInBeam()
              + " of "
              + plan.transmitters()
              + " transmitters were in the beam at the end");
    } else if (bestGain() < BEAM_GAIN) {
      warnOnce(diagnosis.cause());
    }
  }

  private void warnOnce(String text) {
    if (events.stream().noneMatch(event -> event.text().equals(text))) {
      warn(text);
    }
  }

  /** Returns the true gain if it is known, and otherwise the best that the receiver can tell. */
  private double bestGain() {
    double gain = truth.lastTenthGain();
    if (!Double.isNaN(gain)) {
      return gain;
    }
    // One that was never heard is taken to be as strong as the others.
    double heardShare = plan.calibrates() ? (double) levels().known() / plan.transmitters() : 1;
    return heardShare
        * (diagnosis.unknownEstimate() == null ? estimate.gain() : estimate.alignment());
  }

  private BeamLevels levels() {
    return last == null ? BeamLevels.NONE : last.levels();
  }

  /** The transmitters' levels: the true ones where they are known, and else those measured. */
  private record Levels(double sum, double rms, double strongest, double beam) {}

  private Levels bestLevels() {
    double gain = truth.lastTenthGain();
    if (Double.isNaN(gain)) {
      BeamLevels heard = levels();
      double sum = diagnosis.unknownEstimate() == null ? heard.knownSum() : Double.NaN;
      return new Levels(
          sum,
          Math.sqrt(heard.knownSquares() / plan.transmitters()),
          heard.strongest(),
          sum * estimate.gain());
    }
    DoubleSummaryStatistics channels = Arrays.stream(truth.levels()).summaryStatistics();
    double squares = Arrays.stream(truth.levels()).map(level -> level * level).sum();
    return new Levels(
        channels.getSum(),
        Math.sqrt(squares / plan.transmitters()),
        channels.getMax(),
        gain * channels.getSum());
  }

  Verdict verdict() {
    String unknown = diagnosis.unknownEstimate();
    BeamLevels heard = levels();
    Levels best = bestLevels();
    double inBeamGain = Math.min(1, estimate.gain() / estimate.inBeamShare());
    boolean remains =
        plan.calibrates()
            && heard.inBeam() > 1
            && heard.inBeam() < plan.transmitters()
            && inBeamGain >= BEAM_GAIN;
    boolean beam =
        last != null
            && last.reading().stage() == Stage.STEERING
            && bestGain() >= (remains ? REMAINING_SHARE : BEAM_GAIN);
    return new Verdict(
        beam,
        beam || !plan.sendsMessage() ? null : diagnosis.cause(),
        unknown,
        plan.calibrates() ? heard.inBeam() : plan.transmitters(),
        unknown == null || (plan.calibrates() && heard.known() < plan.transmitters())
            ? inBeamGain
            : Double.NaN,
        decibels(best.sum / best.rms),
        decibels(best.beam / best.strongest),
        Byte.SIZE * feedbackBytes / seconds());
  }

  LoopResult result(boolean complete) {
    double gain = truth.lastTenthGain();
    double estimated = diagnosis.unknownEstimate() == null ? estimate.gain() : Double.NaN;
    Levels best = bestLevels();
    boolean known = !Double.isNaN(best.sum);
    return new LoopResult(
        slots,
        complete,
        gain,
        estimated,
        decibels(best.beam / best.rms),
        known ? convergence.steps() : OptionalLong.empty(),
        known ? convergence.seconds() : Double.NaN,
        quality.of(Stage.SINGLE),
        quality.of(Stage.UNSTEERED),
        quality.of(Stage.STEERING),
        before,
        health,
        List.copyOf(events));
  }

  private static double decibels(double ratio) {
    return ratio > 0 && Double.isFinite(ratio) ? 20 * Math.log10(ratio) : Double.NaN;
  }
}
