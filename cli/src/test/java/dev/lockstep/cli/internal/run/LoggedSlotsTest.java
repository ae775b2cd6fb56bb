package dev.lockstep.cli.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.internal.SlotCsv;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.Stage;
import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LoggedSlotsTest {
  @Property(seed = "1", tries = 50)
  void anyPayloadIsReadAsItWasWritten(@ForAll long payload) throws IOException {
    assertThat(lastRow(log(payload)))
        .isEqualTo(new LoggedSlots.Row(2, new Feedback.Answer(2, payload), 0.25));
  }

  @Property(seed = "1", tries = 200)
  void aDamagedLogGivesRowsOrOneLine(
      @ForAll @IntRange(max = 999) int place, @ForAll byte value, @ForAll boolean cut)
      throws IOException {
    byte[] bytes = log(1);
    bytes[place % bytes.length] = value;
    try {
      LoggedSlots.Row row = lastRow(cut ? Arrays.copyOf(bytes, place % bytes.length) : bytes);
      assertThat(row == null || row.slot() == 2).isTrue();
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).contains(", row ").hasLineCount(1);
    }
  }

  private static byte[] log(long payload) {
    StringBuilder csv = new StringBuilder(SlotCsv.HEADER);
    for (int slot = 0; slot < 3; slot++) {
      Feedback.Answer answer = new Feedback.Answer(slot, payload);
      SlotCsv.append(csv, new SlotReading(slot, 0, Stage.STEERING, 0.25, 1, answer), Double.NaN);
    }
    return csv.toString().getBytes(UTF_8);
  }

  private static LoggedSlots.Row lastRow(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("slots", ".csv"), bytes);
    try (LoggedSlots log = new LoggedSlots(file)) {
      return log.find(2);
    } finally {
      Files.delete(file);
    }
  }
}
