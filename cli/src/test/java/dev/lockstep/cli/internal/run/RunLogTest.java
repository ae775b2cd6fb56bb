package dev.lockstep.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.dsp.IqBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunLogTest {
  @TempDir Path path;

  @Test
  void simulatedAirWaitsForTheDiskAndEveryFloatIsKept() throws IOException {
    RunLog log = open(false, event -> {});
    IqBuffer chunk = new IqBuffer(70_001);
    for (int start = 0; start < 20 * chunk.length(); start += chunk.length()) {
      for (int n = 0; n < chunk.length(); n++) {
        chunk.i()[n] = (start + n) / 3f;
        chunk.q()[n] = -1f / (start + n + 1);
      }
      log.samples(chunk, 0, chunk.length());
    }
    assertThat(log.finish()).isEmpty();

    byte[] bytes = Files.readAllBytes(path.resolve("received.sigmf-data"));
    FloatBuffer floats = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    assertThat(floats.limit()).isEqualTo(40 * chunk.length());
    assertThat(
            IntStream.range(0, floats.limit() / 2)
                .filter(n -> floats.get(2 * n) != n / 3f || floats.get(2 * n + 1) != -1f / (n + 1)))
        .isEmpty();
  }

  @Test
  void radiosNeverWaitForAStalledDiskAndTheLossIsTold() {
    CompletableFuture<Boolean> stalled = new CompletableFuture<>();
    CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    RunLog log =
        open(
            true,
            event -> {
              stalled.complete(true);
              resumed.join();
            });
    log.event(new Event(0, false, "stall"));
    stalled.join();
    IqBuffer chunk = new IqBuffer(128);
    for (int slot = 0; slot < 70_000; slot++) {
      log.samples(chunk, 0, chunk.length());
      log.slot(new SlotReading(slot, 0, Stage.STEERING, 1, 1, null), Double.NaN);
    }
    resumed.complete(true);
    log.samples(chunk, 0, chunk.length());
    List<Event> losses = log.finish();

    assertThat(losses).hasSize(2).allMatch(Event::warning);
    assertThat(log.samplesRecorded()).isEqualTo(1 << 23);
    assertThat(path.resolve("events.log")).content().contains("recording ends here", "lack some");
  }

  @Test
  void twoRunsInOneSecondGetAFolderEach() {
    assertThat(IntStream.range(0, 3).mapToObj(n -> RunFolder.fresh(path))).doesNotHaveDuplicates();
  }

  private RunLog open(boolean realTime, Consumer<Event> listener) {
    Experiment experiment = Experiment.of("duration=10s", "record.limit=none");
    RunFolder folder = new RunFolder(path);
    folder.begin(experiment, Map.of(), false);
    return new RunLog(folder, Plan.of(experiment, Message.of(experiment)), realTime, listener);
  }
}
