package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.BeamLevels;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Keeps what the pages draw, in fixed memory however long the run. The loop only adds and copies
 * here; spectra and charts are worked out by whoever takes a snapshot.
 */
public final class RunHistory implements LoopObserver {
  private static final int POINTS = 600;
  private static final int MOST_EVENTS = 100;
  private static final int MOST_SYMBOLS = 600;
  private static final int RECENT_SLOTS = 32;
  private static final int SPECTRUM_SAMPLES = 1 << 14;
  private static final double SPECTRUM_PERIOD_SECONDS = 0.1;
  private static final double FORMED = 0.9;

  private final Trace truthOverTime = new Trace(POINTS);
  private final Trace estimateOverTime = new Trace(POINTS);
  private final Trace stepAtTime = new Trace(POINTS);
  private final Trace truthBySteps = new Trace(POINTS);
  private final Trace estimateBySteps = new Trace(POINTS);
  private final Deque<Event> events = new ArrayDeque<>();
  private final IqBuffer symbols = new IqBuffer(MOST_SYMBOLS);
  private final long spectrumPeriod;
  private final boolean direct;

  private IqBuffer filling = new IqBuffer(SPECTRUM_SAMPLES);
  private IqBuffer filled = new IqBuffer(SPECTRUM_SAMPLES);
  private boolean anyFilled;
  private int samplesTaken;
  private long samplesToSkip;
  private long symbolsSeen;
  private Stage symbolsStage = Stage.CALIBRATING;
  private List<TransmitterHealth> transmitters = List.of();
  private Stage stage = Stage.CALIBRATING;
  private long slots;
  private long lastStepToKeep = Long.MAX_VALUE;
  private double gain = Double.NaN;
  private BeamLevels levels = BeamLevels.NONE;
  private long steeredSlots;

  /** Starts an empty history. */
  public RunHistory(Plan plan) {
    direct = plan.experiment().algorithm().isDirect();
    spectrumPeriod = Math.round(SPECTRUM_PERIOD_SECONDS * plan.experiment().sampleRateHz());
  }

  @Override
  public synchronized void samples(IqBuffer samples, int offset, int count) {
    if (samplesToSkip > 0) {
      samplesToSkip -= count;
      return;
    }
    int taken = Math.min(count, SPECTRUM_SAMPLES - samplesTaken);
    samples.copyTo(offset, filling, samplesTaken, taken);
    samplesTaken += taken;
    if (samplesTaken == SPECTRUM_SAMPLES) {
      IqBuffer whole = filling;
      filling = filled;
      filled = whole;
      anyFilled = true;
      samplesTaken = 0;
      samplesToSkip = spectrumPeriod;
    }
  }

  @Override
  public synchronized void slot(SlotReading reading, double trueGain) {
    double known = Double.isNaN(trueGain) ? reading.estimatedGain() : trueGain;
    if (!Double.isNaN(known)) {
      gain =
          Double.isNaN(gain) || stage != reading.stage()
              ? known
              : gain + (known - gain) / RECENT_SLOTS;
    }
    slots = reading.slot() + 1;
    stage = reading.stage();
    Feedback.Answer answer = reading.answer();
    // With no algorithm to count steps, every steered slot is one.
    boolean counts = direct && stage == Stage.STEERING && !Double.isNaN(known);
    long step = answer != null ? answer.step() : counts ? steeredSlots++ : -1;
    truthOverTime.add(reading.seconds(), trueGain);
    estimateOverTime.add(reading.seconds(), reading.estimatedGain());
    stepAtTime.add(reading.seconds(), step < 0 ? Double.NaN : step + 1.0);
    if (step >= 0 && step < lastStepToKeep) {
      truthBySteps.add(step + 1.0, trueGain);
      estimateBySteps.add(step + 1.0, reading.estimatedGain());
      if (gain >= FORMED && step >= RECENT_SLOTS) {
        lastStepToKeep = Math.min(lastStepToKeep, 2 * step);
      }
    }
  }

  @Override
  public synchronized void report(SlotReport report) {
    levels = report.levels();
  }

  @Override
  public synchronized void health(List<TransmitterHealth> latest) {
    transmitters = latest;
  }

  @Override
  public synchronized void symbols(Stage of, IqBuffer points) {
    if (of != symbolsStage) {
      symbolsStage = of;
      symbolsSeen = 0;
    }
    for (int n = 0; n < points.length(); n++) {
      points.copyTo(n, symbols, (int) (symbolsSeen++ % MOST_SYMBOLS), 1);
    }
  }

  @Override
  public synchronized void event(Event event) {
    if (events.size() == MOST_EVENTS) {
      events.removeFirst();
    }
    events.addLast(event);
  }

  /** Returns the mean gain of the latest slots: true where known, else estimated, else NaN. */
  public synchronized double gain() {
    return gain;
  }

  synchronized Snapshot snapshot() {
    return new Snapshot(
        slots,
        stage,
        gain,
        new Snapshot.Gains(truthOverTime.curve(), estimateOverTime.curve()),
        stepAtTime.curve(),
        new Snapshot.Gains(truthBySteps.curve(), estimateBySteps.curve()),
        transmitters,
        levels,
        copy(symbols, Math.min(symbolsSeen, MOST_SYMBOLS)),
        anyFilled ? copy(filled, SPECTRUM_SAMPLES) : copy(filling, samplesTaken),
        List.copyOf(events));
  }

  private static IqBuffer copy(IqBuffer buffer, long count) {
    return new IqBuffer(
        Arrays.copyOf(buffer.i(), (int) count), Arrays.copyOf(buffer.q(), (int) count));
  }
}
