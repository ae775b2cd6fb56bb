package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void helpIsAResult() {
    assertThat(Cli.run().ok().out()).startsWith("Usage: lockstep").contains("Exit status");
    assertThat(Cli.run("help", "run").ok().out()).isEqualTo(Cli.run("run", "-h").ok().out());
    assertThat(Cli.run("--version").ok().out()).startsWith("lockstep ").hasLineCount(1);
  }

  @Test
  void aMistypedWordIsRefusedInOneLine() {
    assertThat(Cli.run("rnu").refusal()).contains("unknown command 'rnu'", "see 'lockstep --help'");
    assertThat(Cli.run("run", "--debgu").refusal()).contains("did you mean '--debug'");
    assertThat(Cli.run("run", "--plugin").refusal()).contains("'lockstep run --help'");
  }

  @Test
  void debugAddsTheTraceBeforeOrAfterTheCommand() {
    assertThat(Cli.run("--debug", "run", "--x").err()).contains("\tat dev.lockstep");
    assertThat(Cli.run("run", "--x", "--debug").err()).contains("\tat dev.lockstep");
  }

  @Test
  void aPluginMustBeAJar(@TempDir Path folder) throws IOException {
    Path text = Files.writeString(folder.resolve("a.jar"), "text");
    assertThatThrownBy(() -> Plugins.open(List.of(text), null, terminal(err, 0)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not a readable jar");
  }

  @Test
  void aFailedWriteToStandardOutputIsAFailure() {
    assertThat(new Shell(terminal(failing("No space left on device"), 0)).execute("-V")).isOne();
    assertThat(err.toString(UTF_8)).contains("standard output", "No space").hasLineCount(1);
  }

  @Test
  void aReaderThatLeavesEndsTheCommandQuietly() {
    assertThat(new Shell(terminal(failing("Broken pipe"), 0)).execute("-V")).isEqualTo(141);
    assertThat(err.size()).isZero();
  }

  @Test
  void wrappersDoNotHideTheCauseOrItsStatus() {
    assertThat(Failure.of(new ExecutionException(new BadInputException("too fast"))))
        .isEqualTo(new Failure(2, "too fast"));
    assertThat(Failure.of(new UncheckedIOException(new NoSuchFileException("a.cs8"))))
        .isEqualTo(new Failure(2, "a.cs8: no such file or folder; check the path"));
    assertThat(Failure.of(new NullPointerException()).message()).contains("--debug");
    assertThat(Failure.of(new IllegalStateException("x", new OutOfMemoryError())).message())
        .contains("-Xmx");
  }

  @Test
  void aMessageCannotSpanLinesOrDriveTheTerminal() {
    terminal(err, 0).warn("one\r\n  two\u001b[2J");
    assertThat(err.toString(UTF_8).strip()).isEqualTo("warning: one two?[2J");
  }

  @Test
  void aStopUnwindsACommandThatHasNoWayOfItsOwn() {
    Terminal terminal = terminal(err, 0);
    terminal.requestStop();
    try (Progress progress = terminal.progress("Reading", 2)) {
      assertThatThrownBy(() -> progress.update(1)).isInstanceOf(CancellationException.class);
    }
  }

  @Test
  void aStopActionRunsOnceEvenIfItComesLate() {
    Terminal terminal = terminal(err, 0);
    AtomicInteger stops = new AtomicInteger();
    terminal.onStop(stops::incrementAndGet);
    terminal.requestStop();
    terminal.requestStop();
    terminal.onStop(stops::incrementAndGet);
    assertThat(stops).hasValue(2);
  }

  @Test
  void aTerminalGetsABarThatIsErasedAtTheEnd() throws InterruptedException {
    try (Progress progress = terminal(err, 80).progress("Reading", 4)) {
      progress.update(1, "gain 0.5");
      for (int i = 0; i < 3000 && !err.toString(UTF_8).contains("gain"); i++) {
        Thread.sleep(10);
      }
    }
    assertThat(err.toString(UTF_8))
        .contains("25%", "gain 0.5")
        .doesNotContain("\n")
        .endsWith(" \r");
  }

  @Test
  void aLogGetsALineOnlyWhenTheWorkHasAdvanced() throws InterruptedException {
    try (Progress progress =
        new Progress(terminal(err, 0), "Reading", 4, 0, Duration.ofMillis(1))) {
      Thread.sleep(30);
      progress.update(1);
      for (int i = 0; i < 3000 && err.size() == 0; i++) {
        Thread.sleep(10);
      }
      Thread.sleep(30);
    }
    assertThat(err.toString(UTF_8).lines()).containsExactly("Reading: 25%");
  }

  @Test
  void jsonShowsUnknownValuesAsNull() {
    assertThat(Json.line(List.of(Double.NaN, OptionalInt.empty(), 915e6, new double[] {0.5}, "\"")))
        .isEqualTo("[null,null,915000000,[0.5],\"\\\"\"]");
  }

  private Terminal terminal(OutputStream out, int columns) {
    return new Terminal(InputStream.nullInputStream(), out, err, columns);
  }

  private static OutputStream failing(String cause) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        throw new IOException(cause);
      }
    };
  }
}
