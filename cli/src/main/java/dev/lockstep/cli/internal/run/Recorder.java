package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.MeasuredLatency;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Records a run's first samples as SigMF, float for float. The loop's thread offers them, and the
 * disk's thread does the rest. The recording never has a gap, so it can always be replayed.
 */
final class Recorder implements AutoCloseable {
  private static final int SAMPLE_BYTES = 8;
  private static final int SAMPLES_A_WRITE = 1 << 16;
  private static final int BUFFER_IF_SIMULATED = 1 << 19;

  /** 64 MiB: a recording within the default limit is kept whole however slow the disk is. */
  private static final int BUFFER_IF_REAL = 1 << 23;

  /** {@code record.limit: auto} keeps this much of the formed beam, and never more than 1 GB. */
  private static final double BEAM_SECONDS = 1;

  private static final long MOST_AUTO_SAMPLES = 1_000_000_000 / SAMPLE_BYTES;

  /** Later frames follow from the fields, and would only make the metadata slow to open. */
  private static final int MOST_MARKED_FRAMES = 10_000;

  private final Plan plan;
  private final int slotSamples;
  private final long usualLimit;
  private volatile long messageSlot = -1;
  private volatile int delaySlots = -1;
  private volatile long calibratingUntil;
  private boolean calibrated;
  private final SampleRing ring;
  private final @Nullable RecordingWriter writer;
  private final Deque<SlotReading> stageStarts = new ArrayDeque<>();
  private volatile long limit;
  private long kept;

  Recorder(Path path, Plan plan, boolean realTime) {
    this.plan = plan;
    slotSamples = plan.slotSamples();
    usualLimit = plan.experiment().recordLimitBytes().orElse(Long.MAX_VALUE) / SAMPLE_BYTES;
    limit =
        Math.min(
            plan.experiment().recordsBeam() ? MOST_AUTO_SAMPLES : usualLimit,
            plan.slots() * slotSamples);
    long affordable = Runtime.getRuntime().maxMemory() / 4 / SAMPLE_BYTES;
    long buffer = realTime ? Math.min(BUFFER_IF_REAL, affordable) : BUFFER_IF_SIMULATED;
    ring = new SampleRing((int) Math.max(1, Math.min(limit, buffer)));
    Metadata metadata =
        Metadata.of(plan.experiment().sampleRateHz())
            .withFrequency(plan.tuningHz())
            .withField("lockstep:slot_samples", slotSamples)
            .withField("lockstep:offset", plan.offsetHz())
            .withDescription("Received by Lockstep from " + Words.transmitters(plan.experiment()));
    writer =
        limit == 0 ? null : RecordingWriter.create(path, WriteOptions.of(withLayout(metadata)));
  }

  /** Says where the message and the known samples lie, so that other tools can cut them out. */
  private Metadata withLayout(Metadata metadata) {
    FrameLayout layout = plan.layout();
    FrameLayout.Span reference = layout.reference(layout.slotsPerFrame() - 1L);
    Metadata marked =
        metadata
            .withField("lockstep:frame_samples", layout.frameSamples())
            .withField("lockstep:pilot_start", layout.pilotStart(0))
            .withField("lockstep:pilot_samples", layout.pilots().samples());
    if (layout.version() == 1) {
      return marked;
    }
    return marked
        .withField("lockstep:slot_message_samples", layout.message(0).count())
        .withField("lockstep:frame_message_samples", layout.messageIndex(layout.slotsPerFrame()))
        .withField("lockstep:reference_start", reference.from())
        .withField("lockstep:reference_samples", reference.count())
        .withField("lockstep:message_band", layout.messageBand());
  }

  /** Takes a slot's report, on the loop's thread. */
  void watch(SlotReport report) {
    if (!calibrated) {
      calibrated = report.feedback().schedule() != null;
      calibratingUntil = report.reading().slot() + (calibrated ? 0 : 1);
    }
    for (FeedbackPart part : report.feedback().parts()) {
      if (part instanceof FeedbackPart.Latency latency) {
        delaySlots = latency.slots();
      }
    }
    long slot = report.messageSlot();
    if (slot < 0 || messageSlot >= 0) {
      return;
    }
    messageSlot = slot;
    MessageSettings message = plan.experiment().message();
    boolean finite =
        message instanceof MessageSettings.Data
            || (message instanceof MessageSettings.Recording
                && plan.experiment().endsWithMessage());
    if (plan.experiment().recordsBeam() && !finite) {
      long withBeam =
          slot * slotSamples + Math.round(BEAM_SECONDS * plan.experiment().sampleRateHz());
      limit = Math.min(limit, Math.max(usualLimit, withBeam));
    }
  }

  /** Takes what there is room for, and returns how many samples are dealt with. */
  int offer(IqBuffer samples, int offset, int count) {
    int wanted = (int) Math.min(count, limit - ring.written());
    int taken = wanted == 0 ? 0 : ring.offer(samples, offset, wanted);
    return taken == wanted ? count : taken;
  }

  /** Ends the recording with the samples offered so far. */
  void takeNoMore() {
    limit = ring.written();
  }

  /** Writes some of the waiting samples, and returns whether there were any. */
  boolean write() {
    return writer != null && ring.drain(SAMPLES_A_WRITE, writer::write) > 0;
  }

  void note(SlotReading reading) {
    if (stageStarts.isEmpty() || stageStarts.getFirst().stage() != reading.stage()) {
      stageStarts.addFirst(reading);
    }
  }

  /**
   * Labels the stages and the frames, and gives the recording its name. An empty one is dropped.
   */
  void finish() {
    if (writer == null || writer.samples() == 0) {
      return;
    }
    long end = writer.samples();
    for (SlotReading first : stageStarts) {
      long start = first.slot() * slotSamples;
      if (start < end) {
        writer.annotate(Annotation.of(start, end - start, Words.key(first.stage())));
        end = start;
      }
    }
    if (!plan.experiment().isSimulated()) {
      writer.annotate(
          new Annotation(
              0, null, "start", null, Map.of(MeasuredLatency.START_FIELD, calibratingUntil)));
    }
    if (plan.layout().version() > 1) {
      markFrames(writer);
    }
    writer.finish();
    kept = writer.samples();
  }

  private void markFrames(RecordingWriter open) {
    long frameSamples = plan.layout().frameSamples();
    if (delaySlots >= 0) {
      open.annotate(
          new Annotation(0, null, "latency", null, Map.of(MeasuredLatency.FIELD, delaySlots)));
    }
    long start = messageSlot * slotSamples;
    if (plan.holdsMessage() && start >= 0 && start < open.samples()) {
      open.annotate(Annotation.of(start, open.samples() - start, "message"));
    }
    for (long frame = 0;
        frame < MOST_MARKED_FRAMES && frame * frameSamples < open.samples();
        frame++) {
      open.annotate(Annotation.of(frame * frameSamples, frameSamples, "frame"));
    }
  }

  /** Returns how many samples the finished recording has. */
  long samplesKept() {
    return kept;
  }

  /** Discards the recording unless it was finished. */
  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
  }
}
