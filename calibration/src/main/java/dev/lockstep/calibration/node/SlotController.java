package dev.lockstep.calibration.node;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.calibration.experiment.EstimatorSettings;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the received stream into slots, and for each runs the front end, the pilots, the amplitude
 * estimator and the algorithm, and sends the feedback. Port: in, complex.
 *
 * <p>It works on whole slots only, so its decisions are the same to the bit however the samples
 * arrive. That is what lets a recording be replayed.
 */
final class SlotController implements Sink<IqBuffer> {
  private static final int MAX_STATUSES_AT_ONCE = 1024;
  private static final int MIN_WINDOW_SAMPLES = 8;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Plan plan;
  private final long session;
  private final ReceiverLink link;
  private final ReceiverObserver observer;
  private final Announcer announcer;
  private final Roster roster;
  private final @Nullable BeaconHunt hunt;
  private final FrontEnd frontEnd;
  private final ReceiverHalf algorithm;
  private final ClipWatch clipWatch = new ClipWatch();
  private final IqBuffer received;
  private final IqBuffer message;
  private final IqBuffer burst;
  private @Nullable StepCounter steps;
  private int filled;
  private long slot;

  SlotController(Plan plan, long session, ReceiverLink link, ReceiverObserver observer) {
    this.plan = plan;
    this.session = session;
    this.link = link;
    this.observer = observer;
    announcer = new Announcer(plan, observer);
    roster = new Roster(plan, announcer);
    hunt = plan.calibrates() ? new BeaconHunt(plan) : null;
    frontEnd = new FrontEnd(plan.sampleRateHz(), plan.offsetHz());
    algorithm = plan.experiment().algorithm().create().receiver(plan.loopSetup());
    received = new IqBuffer(plan.slotSamples());
    message = new IqBuffer(plan.slotSamples());
    burst = new IqBuffer(plan.pilots().samples());
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Status work() {
    while (in.available() > 0 && slot < plan.slots()) {
      int count = Math.min(in.available(), received.length() - filled);
      in.buffer().copyTo(in.offset(), received, filled, count);
      in.consume(count);
      filled += count;
      if (filled == received.length()) {
        processSlot();
        filled = 0;
        slot++;
      }
    }
    return slot < plan.slots() ? Status.OK : Status.DONE;
  }

  @Override
  public void finish() {
    roster.nameTheUnheard();
  }

  /** Returns whether calibration has ended. */
  boolean isCalibrated() {
    return roster.schedule() != null;
  }

  private void processSlot() {
    announcer.setSlot(slot);
    observer.samples(received, 0, received.length());
    if (clipWatch.startsClipping(received)) {
      announcer.warn(
          "the receiver is clipping; lower lna_gain or vga_gain, or add an attenuator"
              + " (more than -5 dBm can destroy a HackRF)");
    }
    frontEnd.mix(slot * plan.slotSamples(), received, 0, received.length());
    boolean readPilots = collectPilots();

    Schedule schedule = plan.sendsMessage() ? roster.schedule() : null;
    Stage stage = schedule == null ? Stage.CALIBRATING : schedule.stageOf(slot);
    int start = plan.unmeasuredSamples(slot);
    Measurement measured = null;
    if (stage != Stage.CALIBRATING) {
      plan.message().render(slot * plan.slotSamples(), message, 0, message.length());
      measured = plan.isAudible(slot) ? measure(start) : null;
    }
    Feedback.Answer answer =
        schedule == null || measured == null ? null : answer(schedule, measured);
    List<Sighting> sightings = readPilots ? roster.sightings() : List.of();
    link.broadcast(new Feedback(session, slot, roster.clocksLocked(), schedule, answer, sightings));

    double amplitude = measured == null ? Double.NaN : measured.magnitude();
    double ideal = roster.idealAmplitude();
    double gain = ideal > 0 ? Math.min(1, amplitude / ideal) : Double.NaN;
    takeStatuses();
    if (readPilots) {
      observer.health(roster.health());
    }
    observer.slot(
        new SlotReading(slot, slot * plan.slotSeconds(), stage, amplitude, gain, answer), received);
    huntBeacons(stage);
  }

  /** Gathers this slot's part of the pilots, and reads them once they are whole. */
  private boolean collectPilots() {
    long end = plan.pilotEnd(slot);
    long begin = end - burst.length();
    int from = (int) Math.max(0, begin);
    if (end <= 0) {
      return false;
    }
    int to = (int) Math.min(end, received.length());
    received.copyTo(from, burst, (int) (from - begin), to - from);
    if (to == end) {
      roster.readPilots(slot, burst);
    }
    return to == end;
  }

  private Measurement measure(int unmeasured) {
    int start = Math.min(unmeasured, received.length() - MIN_WINDOW_SAMPLES);
    int count = received.length() - start;
    Measurement measured;
    if (plan.experiment().estimator().type() == EstimatorSettings.Type.MATCHED) {
      measured = AmplitudeEstimator.matched(received, start, message, start, count);
    } else {
      double sent = Samples.energy(message, start, count) / count;
      measured =
          AmplitudeEstimator.fromPower(received, start, count, roster.backgroundPower(), sent);
    }
    return Double.isFinite(measured.magnitude()) ? measured : Measurement.of(0, 0, 0);
  }

  private Feedback.@Nullable Answer answer(Schedule schedule, Measurement measured) {
    if (steps == null) {
      steps = new StepCounter(plan, schedule);
    }
    long step = steps.stepOf(slot);
    return step < 0 ? null : new Feedback.Answer(step, algorithm.answer(step, measured));
  }

  private void takeStatuses() {
    for (int n = 0; n < MAX_STATUSES_AT_ONCE; n++) {
      TransmitterStatus status = link.poll();
      if (status == null) {
        return;
      }
      roster.report(status);
    }
  }

  /**
   * A beacon may be far weaker than the beam, so the pilots and the message are taken out first.
   */
  private void huntBeacons(Stage stage) {
    long firstSample = slot * plan.slotSamples();
    if (hunt == null || !hunt.wants(firstSample) || !roster.anyMissing()) {
      return;
    }
    int start = (int) Math.min(received.length(), Math.max(0, plan.pilotEnd(slot)));
    if (stage != Stage.CALIBRATING) {
      // The phases change a little way into the slot.
      start = Math.max(start, Plan.LEAD_SAMPLES);
      int count = received.length() - start;
      Measurement fit = AmplitudeEstimator.matched(received, start, message, start, count);
      Samples.addScaled(message, start, -fit.real(), -fit.imaginary(), received, start, count);
    }
    received.clear(0, start);
    hunt.add(firstSample, received, roster::isMissing, roster::found);
  }
}
