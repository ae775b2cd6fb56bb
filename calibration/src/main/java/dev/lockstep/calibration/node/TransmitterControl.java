package dev.lockstep.calibration.node;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.TransmitterHalf;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.calibration.sync.internal.ClockTracker;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns feedback into what a transmitter should send, and with what phase and timing. */
final class TransmitterControl {
  private static final double STATUS_SECONDS = 0.1;
  private static final int MAX_MESSAGES_AT_ONCE = 4096;
  private static final int LATENCY_MEMORY = 256;

  private final Plan plan;
  private final int index;
  private final TransmitterLink link;
  private final LongSupplier shortfalls;
  private final FeedbackAlgorithm algorithm;
  private Session session;
  private volatile State state;
  private long heardAt;
  private long beaconSince;
  private long nextStatus = Long.MIN_VALUE;

  /** All that is forgotten when another receiver starts. */
  private final class Session {
    final long id;
    final ClockTracker tracker =
        new ClockTracker(
            plan.sampleRateHz(), plan.experiment().frequencyHz(), plan.pilots().samplesPerChip());
    final TransmitterHalf half = algorithm.transmitters(plan.loopSetup(), index, 1);
    @Nullable Schedule schedule;
    @Nullable StepCounter steps;
    long lastSlot = -1;
    long lastAnswered = -1;
    long lastPlayed = -1;
    double playedPhase;
    double latencySamples = Double.NaN;
    long latencies;

    Session(long id) {
      this.id = id;
      follow(plan.calibrates() ? null : Schedule.AT_ONCE);
    }

    void follow(@Nullable Schedule announced) {
      if (schedule == null && announced != null) {
        schedule = announced;
        steps = new StepCounter(plan, announced);
      }
    }
  }

  TransmitterControl(Plan plan, int index, TransmitterLink link, LongSupplier shortfalls) {
    this.plan = plan;
    this.index = index;
    this.link = link;
    this.shortfalls = shortfalls;
    algorithm = plan.experiment().algorithm().create();
    session = new Session(0);
    state = plan.calibrates() ? State.SILENT : State.IN_STEP;
  }

  State state() {
    return state;
  }

  ClockTracker tracker() {
    return session.tracker;
  }

  /** Acts on all feedback that has arrived, when the transmitter's next sample is {@code now}. */
  void update(long now) {
    for (int n = 0; n < MAX_MESSAGES_AT_ONCE; n++) {
      Feedback feedback = link.poll();
      if (feedback == null) {
        break;
      }
      accept(feedback, now);
    }
    if (now - heardAt > plan.experiment().feedback().timeoutSeconds() * plan.sampleRateHz()) {
      state = State.SILENT;
    }
    if (now >= nextStatus) {
      nextStatus = now + Math.round(STATUS_SECONDS * plan.sampleRateHz());
      link.report(status(now));
    }
  }

  /** Returns whether this transmitter sends the message in a slot. */
  boolean sendsMessage(long slot) {
    Schedule schedule = session.schedule;
    if (state != State.IN_STEP || schedule == null) {
      return false;
    }
    return switch (schedule.stageOf(slot)) {
      case CALIBRATING -> false;
      case SINGLE -> index == schedule.singleTransmitter();
      case UNSTEERED, STEERING -> true;
    };
  }

  /** Returns the algorithm's phase for a slot. Time may step back after a slip; steps never do. */
  double phaseRad(long slot) {
    long step = session.steps == null ? -1 : session.steps.stepOf(slot);
    if (step > session.lastPlayed) {
      session.lastPlayed = step;
      session.playedPhase = session.half.phases(step)[0];
    }
    return step == session.lastPlayed && step >= 0 ? session.playedPhase : keptPhaseRad();
  }

  /** Returns the algorithm's best phase, without probing. */
  double keptPhaseRad() {
    return session.half.keptPhases()[0];
  }

  private void accept(Feedback feedback, long now) {
    if (feedback.session() != session.id) {
      session = new Session(feedback.session());
      state = State.SILENT;
    }
    if (feedback.slot() <= session.lastSlot) {
      return;
    }
    session.lastSlot = feedback.slot();
    heardAt = now;
    if (state == State.SILENT) {
      state = plan.calibrates() ? State.BEACON : State.IN_STEP;
      beaconSince = now;
    }
    session.tracker.setClocksLocked(feedback.clocksLocked());
    session.follow(feedback.schedule());
    if (plan.calibrates() && feedback.sightings().size() == plan.transmitters()) {
      obey(feedback.sightings().get(index), now);
    }
    if (state == State.IN_STEP) {
      measureLatency(feedback.slot(), now);
      Feedback.Answer answer = feedback.answer();
      if (answer != null && answer.step() > session.lastAnswered) {
        session.lastAnswered = answer.step();
        session.half.feedback(answer.step(), answer.payload());
      }
    }
  }

  private void obey(Sighting sighting, long now) {
    if (state == State.BEACON) {
      if (sighting instanceof Sighting.Found found) {
        long sent = Beacon.periodStart(found.beaconPeriod(), now, plan.pilots().samplesPerChip());
        if (sent >= beaconSince) {
          session.tracker.fix(sent, found.sample(), found.offsetHz(), found.offsetErrorHz());
          state = State.PILOTS;
        }
      }
    } else if (sighting instanceof Sighting.Missing) {
      state = State.BEACON;
      beaconSince = now;
    } else if (sighting instanceof Sighting.Heard heard
        && session.tracker.heard(
            heard.frame(), heard.phaseRad(), heard.delaySamples(), heard.snr())) {
      state = State.IN_STEP;
    }
  }

  /** The sample now being made goes on the air at a known time on the receiver's clock. */
  private void measureLatency(long slot, long now) {
    double latency =
        now + session.tracker.delaySamples((double) now) - (slot + 1.0) * plan.slotSamples();
    double weight = 1.0 / Math.min(++session.latencies, LATENCY_MEMORY);
    session.latencySamples =
        weight == 1
            ? latency
            : session.latencySamples + weight * (latency - session.latencySamples);
  }

  private TransmitterStatus status(long now) {
    boolean tracking = plan.calibrates() && (state == State.PILOTS || state == State.IN_STEP);
    return new TransmitterStatus(
        index,
        state,
        tracking ? session.tracker.offsetHz() : Double.NaN,
        tracking ? session.tracker.delaySamples((double) now) : Double.NaN,
        session.latencySamples / plan.sampleRateHz(),
        shortfalls.getAsLong());
  }
}
