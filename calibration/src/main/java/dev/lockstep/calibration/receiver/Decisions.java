package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.calibration.experiment.EstimatorSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.frame.StepCounter;
import dev.lockstep.calibration.internal.Causes;
import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The controller's work on each slot, apart from its ports. */
final class Decisions {
  /** An algorithm's gain is judged over at least this many steps, and more for a larger array. */
  private static final int MIN_WINDOW_SLOTS = 64;

  private static final int WINDOW_SLOTS_EACH = 4;

  private final Controller.Builder settings;
  private final FrameLayout layout;
  private final EventLog log;
  private final Roster roster;
  private final StartDecision start;
  private final PilotRate pilotRate;
  private final GainControl gainControl;
  private @Nullable StepCounter steps;
  private @Nullable ReceiverHalf algorithm;
  private @Nullable FormedBeam formed;
  private FeedbackPart.@Nullable Request request;
  private @Nullable SearchOrder order;
  private long messageSlot = -1;
  private long messageSamples;
  private double gainStepDb;
  private boolean warnedOfClipping;

  Decisions(Controller.Builder settings) {
    this.settings = settings;
    layout = settings.layout;
    messageSamples = settings.messageSamples;
    log = new EventLog(settings.names);
    roster = new Roster(settings, log);
    start = new StartDecision(settings, roster);
    pilotRate = new PilotRate(layout);
    gainControl =
        new GainControl(settings.autoGain && settings.calibrates(), frames(start.noticeSlots()));
  }

  boolean isCalibrated() {
    return start.schedule() != null;
  }

  void holdStart(boolean held) {
    start.hold(held);
  }

  /** Returns whether the user's message has all arrived by the start of a slot. */
  boolean messageHasEnded(long slot) {
    return messageSlot >= 0
        && messageSamples >= 0
        && layout.messageIndex(slot) - layout.messageIndex(messageSlot)
            >= settings.rateChange.streamSamples(messageSamples);
  }

  void report(Uplink uplink) {
    roster.report(uplink.status());
    messageSamples = messageSamples < 0 ? uplink.messageSamples() : messageSamples;
  }

  void request(byte[] bytes) {
    request = new FeedbackPart.Request(bytes);
  }

  void found(Findings findings) {
    double latencySeconds =
        Math.max(
            settings.latencySeconds,
            layout.version() == 1 ? 0 : start.delaySlots() * layout.slotSeconds());
    findings.sightings().forEach((index, find) -> roster.found(index, find, latencySeconds));
    order = findings.sightings().isEmpty() ? order : null;
  }

  /** Returns whom to search for after the slot that was last decided. */
  SearchOrder order(Stage stage) {
    boolean messageOn = stage != Stage.CALIBRATING;
    order = order == null || order.messageOn != messageOn ? roster.order(messageOn) : order;
    return order;
  }

  /** Returns the change of the receiver's gain that the last slot called for, once. */
  double takeGainStepDb() {
    double step = gainStepDb;
    gainStepDb = 0;
    return step;
  }

  SlotReport decide(
      long slot, SlotAmplitudes amplitudes, @Nullable PilotReport pilots, InputLevel input) {
    log.setTime(slot * layout.slotSeconds());
    if (input.clips() && gainControl.isHeld() && !warnedOfClipping) {
      warnedOfClipping = true;
      log.warn(Causes.CLIPPING);
    }
    boolean pilotsSent = pilots != null && pilots.frame % pilotRate.interval() == 0;
    if (pilots != null) {
      readPilots(slot, pilots, input);
    }
    Schedule schedule = settings.sendsMessage ? start.schedule() : null;
    Stage stage = schedule == null ? Stage.CALIBRATING : schedule.stageOf(slot);
    Measurement probe = stage == Stage.CALIBRATING ? null : measure(amplitudes);
    Feedback.Answer answer =
        schedule == null || probe == null ? null : answer(slot, schedule, probe);
    double square =
        layout.version() > 1
            ? amplitudes.beamSquare()
            : probe == null ? Double.NaN : probe.magnitude() * probe.magnitude();
    if (stage == Stage.STEERING && layout.version() > 1) {
      watchBeam(slot, square);
    }
    if (slot == settings.slots - 1) {
      roster.nameTheUnheard();
    }
    BeamLevels levels = roster.levels();
    double beam = stage == Stage.CALIBRATING ? Double.NaN : Math.sqrt(Math.max(0, square));
    boolean idealKnown =
        levels.knownSum() > 0 && (settings.calibrates() || levels.known() == layout.transmitters());
    double gain = idealKnown ? Math.min(1, beam / levels.knownSum()) : Double.NaN;
    return new SlotReport(
        new SlotReading(
            slot,
            slot * layout.slotSeconds(),
            stage,
            probe == null ? beam : probe.magnitude(),
            gain,
            answer),
        feedback(slot, schedule, answer, pilots != null),
        amplitudes,
        levels,
        input,
        pilots == null ? List.of() : roster.health(),
        pilotsSent,
        pilots == null ? List.of() : roster.pilotLevels(),
        log.drain(),
        messageSlot,
        messageSamples);
  }

  private void readPilots(long slot, PilotReport pilots, InputLevel input) {
    roster.read(pilots, pilotRate.isDue(pilots.frame));
    order = null;
    Schedule schedule = start.schedule();
    if (schedule == null) {
      boolean ready = start.isReady(slot);
      gainStepDb = gainControl.stepDb(pilots.frame, input, roster, ready);
      if (ready && gainControl.isHeld()) {
        start.start(slot);
      }
    } else if (layout.version() > 1
        && settings.calibrates()
        && settings.sendsMessage
        && slot > schedule.steeringSlot()) {
      pilotRate.update(pilots.frame, roster.locks(), frames(start.noticeSlots()));
    }
  }

  private @Nullable Measurement measure(SlotAmplitudes amplitudes) {
    Measurement measured = amplitudes.probe();
    if (measured != null && settings.estimator == EstimatorSettings.Type.POWER) {
      measured =
          AmplitudeEstimator.fromPower(
              amplitudes.receivedPower(),
              amplitudes.probeSamples(),
              roster.levels().backgroundPower(),
              amplitudes.sentPower());
    }
    return measured == null || Double.isFinite(measured.magnitude())
        ? measured
        : Measurement.of(0, 0, 0);
  }

  private Feedback.@Nullable Answer answer(long slot, Schedule schedule, Measurement measured) {
    if (settings.algorithm == null) {
      return null;
    }
    if (steps == null || algorithm == null) {
      steps = new StepCounter(layout, schedule.steeringSlot());
      algorithm =
          settings.algorithm.receiver(
              new LoopSetup(layout.transmitters(), settings.setup.seed(), start.delaySlots()));
    }
    long step = steps.stepOf(slot);
    return step < 0 ? null : new Feedback.Answer(step, algorithm.answer(step, measured));
  }

  private void watchBeam(long slot, double square) {
    if (Double.isFinite(square)) {
      pilotRate.watch(square);
    }
    if (messageSlot >= 0) {
      return;
    }
    if (formed == null) {
      long window =
          Math.max(
              MIN_WINDOW_SLOTS,
              (long) WINDOW_SLOTS_EACH * (layout.transmitters() + start.delaySlots()));
      formed = new FormedBeam(window, Math.round(settings.patienceSeconds / layout.slotSeconds()));
    }
    // With nothing to search for, the beam is as formed as it will be.
    if (settings.algorithm == null
        || formed.add(square / Math.pow(roster.levels().inBeamSum(), 2))) {
      messageSlot = (frames(slot + start.noticeSlots()) + 1) * layout.slotsPerFrame();
      if (settings.holdsMessage && formed.isOverdue()) {
        log.warn(
            "the message starts although the beam has not formed; raise calibration.timeout to wait longer");
      }
    }
  }

  private Feedback feedback(
      long slot, @Nullable Schedule schedule, Feedback.@Nullable Answer answer, boolean endsFrame) {
    boolean released = layout.version() == 1;
    // An algorithm needs the latency of every slot, so until it starts every slot says something.
    boolean timesSlots = start.schedule() == null && settings.algorithm != null;
    return new Feedback(
        settings.session,
        slot,
        roster.clocksLocked(),
        released || endsFrame ? schedule : null,
        answer,
        endsFrame ? roster.sightings() : List.of(),
        (endsFrame || timesSlots) && !released ? parts() : List.of());
  }

  private List<FeedbackPart> parts() {
    List<FeedbackPart> parts = new ArrayList<>();
    parts.add(new FeedbackPart.PilotInterval(pilotRate.interval()));
    if (start.delaySlots() != settings.setup.feedbackDelaySlots()) {
      parts.add(new FeedbackPart.Latency(start.delaySlots()));
    }
    for (int index : roster.indices(lock -> !lock.shapeRad().isEmpty())) {
      parts.add(new FeedbackPart.ChannelShape(index, roster.locks().get(index).shapeRad()));
    }
    if (settings.holdsMessage && messageSlot >= 0) {
      parts.add(new FeedbackPart.MessageStart(layout.frameOf(messageSlot)));
      if (request != null) {
        parts.add(request);
      }
    }
    return parts;
  }

  private long frames(long slots) {
    return (slots + layout.slotsPerFrame() - 1) / layout.slotsPerFrame();
  }
}
