package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.StepCounter;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.calibration.sync.internal.ClockModel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a transmitter has made of the feedback so far. Times are its own sample count. */
final class TrackerState {
  /** A queue that sets its own length changes the latency, so only this many slots are averaged. */
  private static final int LATENCY_MEMORY = 64;

  /** Feedback may come only once a frame, so a shorter timeout would cut in between. */
  private static final int MIN_TIMEOUT_FRAMES = 2;

  private final FrameLayout layout;
  private final int index;
  private final double frequencyHz;
  private final boolean calibrates;
  private final double timeoutSamples;
  private Session session;
  private volatile State state;
  private boolean runsFree;
  private long heardAt;
  private long beaconSince;
  private long latencySlot;
  private @Nullable Consumer<ClockReading> watcher;

  /** All that is forgotten when another receiver starts. */
  private final class Session {
    final long id;
    final ClockModel clock = new ClockModel(layout.sampleRateHz(), frequencyHz, layout.pilots());
    @Nullable Schedule schedule;
    @Nullable StepCounter steps;
    long messageFrame = -1;
    int pilotInterval = 1;
    double latencySamples = Double.NaN;
    long latencies;

    Session(long id) {
      this.id = id;
      follow(calibrates ? null : Schedule.AT_ONCE);
    }

    void follow(@Nullable Schedule announced) {
      if (schedule == null && announced != null) {
        schedule = announced;
        steps = new StepCounter(layout, announced.steeringSlot());
      }
    }
  }

  TrackerState(ClockTracker.Builder settings) {
    layout = settings.layout;
    index = settings.index;
    frequencyHz = settings.frequencyHz;
    calibrates = settings.calibration != CalibrationSettings.Mode.OFF;
    long least = layout.version() == 1 ? 0 : MIN_TIMEOUT_FRAMES * layout.frameSamples();
    timeoutSamples = Math.max(settings.timeoutSeconds * layout.sampleRateHz(), (double) least);
    session = new Session(0);
    state = settings.startsAtOnce && !calibrates ? State.IN_STEP : State.SILENT;
  }

  /** Sends the message alone, for good, with no receiver. */
  void runFree() {
    runsFree = true;
    state = State.IN_STEP;
  }

  void watch(Consumer<ClockReading> readings) {
    watcher = readings;
  }

  State state() {
    return state;
  }

  ClockModel clock() {
    return session.clock;
  }

  /** Returns the frame in which the user's message begins, or -1 if that is not known yet. */
  long messageFrame() {
    return runsFree ? 0 : session.messageFrame;
  }

  boolean sendsPilots(long frame) {
    return !runsFree && frame % session.pilotInterval == 0;
  }

  Stage stageOf(long slot) {
    Schedule schedule = session.schedule;
    return runsFree
        ? Stage.STEERING
        : schedule == null ? Stage.CALIBRATING : schedule.stageOf(slot);
  }

  boolean sendsMessage(long slot) {
    Schedule schedule = session.schedule;
    return state == State.IN_STEP
        && switch (stageOf(slot)) {
          case CALIBRATING -> false;
          case SINGLE -> schedule != null && index == schedule.singleTransmitter();
          case UNSTEERED, STEERING -> true;
        };
  }

  long stepOf(long slot) {
    return session.steps == null || runsFree ? -1 : session.steps.stepOf(slot);
  }

  /** Falls silent if the receiver has. */
  void expire(long now) {
    if (!runsFree && now - heardAt > timeoutSamples) {
      state = State.SILENT;
    }
  }

  void accept(Feedback feedback, long now) {
    if (feedback.session() != session.id) {
      session = new Session(feedback.session());
      state = State.SILENT;
    }
    heardAt = now;
    if (state == State.SILENT) {
      state = calibrates ? State.BEACON : State.IN_STEP;
      beaconSince = now;
    }
    session.follow(feedback.schedule());
    for (FeedbackPart part : feedback.parts()) {
      if (part instanceof FeedbackPart.MessageStart start) {
        session.messageFrame = start.frame();
      } else if (part instanceof FeedbackPart.PilotInterval interval) {
        session.pilotInterval = interval.frames();
      }
    }
    if (calibrates && feedback.sightings().size() == layout.transmitters()) {
      obey(feedback.sightings().get(index), feedback.clocksLocked(), now);
    }
    if (state == State.IN_STEP || state == State.PILOTS) {
      measureLatency(feedback.slot(), now);
    }
  }

  private void obey(Sighting sighting, boolean clocksLocked, long now) {
    ClockModel clock = session.clock;
    if (state == State.BEACON) {
      if (sighting instanceof Sighting.Found found) {
        long sent = Beacon.periodStart(found.beaconPeriod(), now, layout.pilots().samplesPerChip());
        if (sent >= beaconSince) {
          clock.fix(sent, found.sample(), found.offsetHz(), found.offsetErrorHz(), clocksLocked);
          state = State.PILOTS;
        }
      }
    } else if (sighting instanceof Sighting.Missing) {
      state = State.BEACON;
      beaconSince = now;
    } else if (sighting instanceof Sighting.Slipped slipped) {
      state = clock.slip(slipped.frame(), slipped.lateSamples()) ? State.PILOTS : state;
    } else if (takesPilot(sighting, now)) {
      state = State.IN_STEP;
    }
  }

  private boolean takesPilot(Sighting sighting, long now) {
    if (sighting instanceof Sighting.Timed timed) {
      double seconds = (timed.frame() - timed.sinceFrame()) * layout.frameSeconds();
      double turnRad = 2 * Math.PI * timed.offsetHz() * seconds;
      return session.clock.drifted(
              timed.frame(), timed.sinceFrame(), turnRad, timed.delaySamples(), timed.snr())
          && show(timed.frame(), timed.snr(), now);
    }
    return sighting instanceof Sighting.Heard heard
        && session.clock.heard(heard.frame(), heard.phaseRad(), heard.delaySamples(), heard.snr())
        && show(heard.frame(), heard.snr(), now);
  }

  private boolean show(long frame, double snr, long now) {
    if (watcher != null) {
      watcher.accept(session.clock.reading(index, frame, snr, now));
    }
    return true;
  }

  /** The sample now being made goes on the air at a known time on the receiver's clock. */
  private void measureLatency(long slot, long now) {
    double latency =
        now + session.clock.delaySamples((double) now) - (slot + 1.0) * layout.slotSamples();

    double weight = 1.0 / Math.min(++session.latencies, LATENCY_MEMORY);
    weight = Math.max(weight, Math.min(1, (slot - latencySlot) / (double) LATENCY_MEMORY));
    latencySlot = slot;
    session.latencySamples =
        session.latencies == 1
            ? latency
            : session.latencySamples + weight * (latency - session.latencySamples);
  }

  TransmitterStatus status(long now, long shortfalls) {
    boolean tracking = calibrates && (state == State.PILOTS || state == State.IN_STEP);
    return new TransmitterStatus(
        index,
        state,
        tracking ? session.clock.offsetHz((double) now) : Double.NaN,
        tracking ? session.clock.delaySamples((double) now) : Double.NaN,
        session.latencySamples / layout.sampleRateHz(),
        shortfalls);
  }
}
