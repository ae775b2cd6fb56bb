package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.recording.Annotation;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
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

  private final int slotSamples;
  private final SampleRing ring;
  private final @Nullable RecordingWriter writer;
  private final Deque<SlotReading> stageStarts = new ArrayDeque<>();
  private volatile long limit;
  private long kept;

  Recorder(Path path, Plan plan, boolean realTime) {
    slotSamples = plan.slotSamples();
    long allowed = plan.experiment().recordLimitBytes().orElse(Long.MAX_VALUE) / SAMPLE_BYTES;
    limit = Math.min(allowed, plan.slots() * slotSamples);
    long affordable = Runtime.getRuntime().maxMemory() / 4 / SAMPLE_BYTES;
    long buffer = realTime ? Math.min(BUFFER_IF_REAL, affordable) : BUFFER_IF_SIMULATED;
    ring = new SampleRing((int) Math.max(1, Math.min(limit, buffer)));
    Metadata metadata =
        Metadata.of(plan.experiment().sampleRateHz())
            .withFrequency(plan.tuningHz())
            .withField("lockstep:slot_samples", slotSamples)
            .withField("lockstep:offset", plan.offsetHz())
            .withDescription("Received by Lockstep from " + Words.transmitters(plan.experiment()));
    writer = limit == 0 ? null : RecordingWriter.create(path, WriteOptions.of(metadata));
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

  /** Labels the stages and gives the recording its name. An empty one is dropped. */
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
    writer.finish();
    kept = writer.samples();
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
