package dev.lockstep.calibration.internal.doctor;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.calibration.receiver.InputLevel;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps what calibration alone shows, from the moment at which the transmitters are in step and the
 * receiver's gain is held. It only stores: {@link Checkup} does the arithmetic once the radios have
 * stopped.
 */
public final class Examination implements LoopObserver {
  /** Gives one of three oscillators' Allan deviations at 200 ms to about 12%. */
  public static final double MAX_SECONDS = 20;

  /** Whenever this many bursts are held, every other one is dropped. */
  private static final int MAX_BURSTS = 256;

  final Plan plan;

  /** Each transmitter's readings, by frame. */
  final List<NavigableMap<Long, ClockReading>> clocks;

  /** Each frame's levels, which are 0 for a transmitter that was not in step. */
  final NavigableMap<Long, double[]> levels = new TreeMap<>();

  /** Bursts of pilots, evenly spread over the measurement. */
  final NavigableMap<Long, IqBuffer> bursts = new TreeMap<>();

  final DoubleSummaryStatistics clippedShare = new DoubleSummaryStatistics();
  final DoubleSummaryStatistics backgroundPower = new DoubleSummaryStatistics();
  InputLevel input = new InputLevel(Double.NaN, 0, false);
  double gainDb = Double.NaN;
  long shortfalls;
  boolean clocksLocked;

  private final List<DoubleSummaryStatistics> snrsDb;
  private final LoopObserver next;
  private final FrameLayout layout;
  private long firstFrame = Long.MAX_VALUE;
  private long lastFrame;
  private int burstStride = 1;

  /** Starts with nothing measured, and passes each slot and event on to another observer. */
  public Examination(Plan plan, LoopObserver next) {
    this.next = next;
    this.plan = plan;
    layout = plan.layout();
    clocks =
        Stream.<NavigableMap<Long, ClockReading>>generate(TreeMap::new)
            .limit(plan.transmitters())
            .toList();
    snrsDb = Stream.generate(DoubleSummaryStatistics::new).limit(plan.transmitters()).toList();
  }

  @Override
  public void baseband(long slot, IqBuffer samples) {
    long frame = layout.frameOf(slot);
    FrameLayout.Span span = layout.pilotsIn(slot);
    if (frame < firstFrame || span.count() == 0 || (frame - firstFrame) % burstStride != 0) {
      return;
    }
    IqBuffer burst = bursts.computeIfAbsent(frame, key -> new IqBuffer(layout.pilots().samples()));
    long at = slot * layout.slotSamples() + span.from() - layout.pilotStart(frame);
    samples.copyTo(span.from(), burst, (int) at, span.count());
    if (bursts.size() == MAX_BURSTS) {
      burstStride *= 2;
      bursts.keySet().removeIf(each -> (each - firstFrame) % burstStride != 0);
    }
  }

  @Override
  public void report(SlotReport report) {
    long frame = layout.frameOf(report.reading().slot());
    input = report.input();
    clocksLocked = report.feedback().clocksLocked();
    lastFrame = frame;
    if (frame < firstFrame) {
      return;
    }
    clippedShare.accept(input.clippedShare());
    if (!report.health().isEmpty()) {
      double[] heard = new double[plan.transmitters()];
      for (TransmitterHealth each : report.health()) {
        if (each.level() > 0) {
          heard[each.index()] = each.level();
          snrsDb.get(each.index()).accept(each.snrDb());
        }
      }
      levels.put(frame, heard);
      backgroundPower.accept(report.levels().backgroundPower());
    }
  }

  @Override
  public void slot(SlotReading reading, double trueGain) {
    next.slot(reading, trueGain);
  }

  @Override
  public void event(Event event) {
    next.event(event);
  }

  @Override
  public void calibrated() {
    firstFrame = lastFrame + 1;
  }

  @Override
  public void clock(ClockReading reading) {
    if (levels.containsKey(reading.frame())) {
      clocks.get(reading.transmitter()).put(reading.frame(), reading);
    }
  }

  @Override
  public void receiver(double gain, long lost) {
    gainDb = gain;
    shortfalls = lost;
  }

  /** Returns when the measurement began, or infinity if it never did. */
  double startSeconds() {
    return levels.isEmpty() ? Double.POSITIVE_INFINITY : firstFrame * layout.frameSeconds();
  }

  IqBuffer burst(long frame) {
    return Objects.requireNonNull(bursts.get(frame));
  }

  /** Returns a frame's levels, which are all 0 if the run ended within its pilots. */
  double[] levelsIn(long frame) {
    return levels.getOrDefault(frame, new double[plan.transmitters()]);
  }

  /** Returns the mean of a value over the transmitters that were heard and have it, or NaN. */
  double mean(IntToDoubleFunction value) {
    return IntStream.range(0, plan.transmitters())
        .filter(index -> !clocks.get(index).isEmpty())
        .mapToDouble(value)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  double snrDb(int transmitter) {
    return snrsDb.get(transmitter).getAverage();
  }

  /** Returns a transmitter's RMS level while it was in step, or 0 if it never was. */
  double level(int transmitter) {
    return Math.sqrt(
        levels.values().stream()
            .mapToDouble(frame -> frame[transmitter] * frame[transmitter])
            .filter(power -> power > 0)
            .average()
            .orElse(0));
  }

  /** Returns the share of the frames in which a transmitter was in step. */
  double inStepShare(int transmitter) {
    return levels.values().stream()
        .mapToInt(frame -> frame[transmitter] > 0 ? 1 : 0)
        .average()
        .orElse(0);
  }

  /**
   * Returns the mean time from a pilot until its report acts, or NaN. Only the last third counts,
   * as a queue that sets its own length starts long.
   */
  double latencySeconds(int transmitter) {
    NavigableMap<Long, ClockReading> readings = clocks.get(transmitter);
    return readings.values().stream()
        .skip(readings.size() * 2L / 3)
        .mapToDouble(ClockReading::latencySeconds)
        .average()
        .orElse(Double.NaN);
  }

  /** Returns the mean noise of a transmitter's measured phases, in rad², or NaN. */
  double phaseVariance(int transmitter) {
    return clocks.get(transmitter).values().stream()
        .mapToDouble(ClockReading::variance)
        .average()
        .orElse(Double.NaN);
  }
}
