package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.message.DemodulationMeter;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.dsp.IqBuffer;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Demodulates the baseline stages, the last tenth of the run, and a slot now and then between. */
final class MessageQuality {
  private static final double GLIMPSE_SECONDS = 0.1;

  /** Beside radios, demodulating every slot would cost more than all of the tracking. */
  private static final int SLOTS_A_SAMPLE_IF_REAL = 5;

  private final Plan plan;
  private final LoopObserver observer;
  private final Map<Stage, DemodulationMeter> meters = new EnumMap<>(Stage.class);
  private final @Nullable DemodulationMeter glimpse;
  private double nextGlimpseSeconds;
  private Stage glimpsed = Stage.CALIBRATING;

  MessageQuality(Plan plan, LoopObserver observer) {
    this.plan = plan;
    this.observer = observer;
    for (Stage stage : Stage.values()) {
      plan.message().newMeter().ifPresent(meter -> meters.put(stage, meter));
    }
    glimpse = plan.message().newMeter().orElse(null);
  }

  void add(SlotReading reading, IqBuffer baseband) {
    DemodulationMeter meter = meters.get(reading.stage());
    if (meter == null || glimpse == null || Double.isNaN(reading.amplitude())) {
      return;
    }
    FrameLayout.Span span = plan.layout().message(reading.slot());
    long start = plan.layout().messageIndex(reading.slot());
    boolean sampled =
        plan.experiment().isSimulated()
            || plan.layout().version() == 1
            || reading.slot() % SLOTS_A_SAMPLE_IF_REAL == 0;
    if (sampled && (reading.stage() != Stage.STEERING || reading.slot() >= plan.slots() * 9 / 10)) {
      meter.add(start, baseband, span.from(), span.count());
    }
    boolean due = reading.seconds() >= nextGlimpseSeconds || reading.stage() != glimpsed;
    if (due && span.count() >= plan.layout().message(0).count()) {
      nextGlimpseSeconds = reading.seconds() + GLIMPSE_SECONDS;
      glimpsed = reading.stage();
      glimpse.reset();
      glimpse.add(start, baseband, span.from(), span.count());
      observer.symbols(glimpsed, glimpse.reading().points());
    }
  }

  /**
   * Returns a stage's totals. A run that was stopped early has only its last glimpse of the beam.
   */
  DemodulationMeter.@Nullable Reading of(Stage stage) {
    DemodulationMeter.Reading reading = readingOf(meters.get(stage));
    return reading == null && stage == glimpsed ? readingOf(glimpse) : reading;
  }

  private static DemodulationMeter.@Nullable Reading readingOf(@Nullable DemodulationMeter meter) {
    DemodulationMeter.Reading reading = meter == null ? null : meter.reading();
    return reading == null || reading.bits() == 0 ? null : reading;
  }
}
