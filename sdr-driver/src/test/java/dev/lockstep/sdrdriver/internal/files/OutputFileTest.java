package dev.lockstep.sdrdriver.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path folder;

  @Test
  void aFileHasItsNameOnlyOnceCommitted() {
    Path path = folder.resolve("a.csv");
    try (OutputFile out = OutputFile.create(path, false)) {
      out.write("slot\n");
      out.flush();
      assertThat(path).doesNotExist();
      out.commit();
    }
    assertThat(path).hasContent("slot");
    assertThat(folder.toFile().list()).containsExactly("a.csv");
  }

  @Test
  void anAbandonedForcedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("a.csv"), "old");
    try (OutputFile out = OutputFile.create(path, true)) {
      out.write(new byte[100_000]);
    }
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a.csv");
  }

  @Test
  void aFileThatAppearsWhileWritingIsNotReplaced() throws IOException {
    Path path = folder.resolve("a.csv");
    try (OutputFile out = OutputFile.create(path, false)) {
      Files.writeString(path, "theirs");
      assertThatThrownBy(out::commit).hasMessageContaining("--force");
    }
    assertThat(path).hasContent("theirs");
  }

  @Test
  void anInterruptedThreadCanStillFinish() {
    Thread.currentThread().interrupt();
    OutputFile.writeString(folder.resolve("a"), "whole", false);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(folder.resolve("a")).hasContent("whole");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDeviceGivesOneLineAndIsNotReplaced() {
    Path full = Path.of("/dev/full");
    assertThatThrownBy(() -> OutputFile.writeString(full, "x", false))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageStartingWith("Cannot write /dev/full: ")
        .hasMessageNotContaining("\n");
    assertThat(Files.isRegularFile(full)).isFalse();
  }

  @Test
  void aFolderAppearsWholeOrNotAtAll() {
    try (OutputFolder out = OutputFolder.create(folder.resolve("lost"), false)) {
      out.writeString("a", "1");
    }
    try (OutputFolder out = OutputFolder.create(folder.resolve("kept"), false)) {
      out.writeString("a", "1");
      assertThat(folder.resolve("kept")).doesNotExist();
      out.commit();
    }
    assertThat(folder.toFile().list()).containsExactly("kept");
    assertThat(folder.resolve("kept/a")).hasContent("1");
  }

  @Test
  void aForcedFolderDropsOnlySupersededFiles() throws IOException {
    for (String name : new String[] {"tx0.cs8", "tx1.cs8", "notes.txt"}) {
      Files.writeString(folder.resolve(name), "old");
    }
    assertThatThrownBy(() -> OutputFolder.create(folder, false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--force");
    try (OutputFolder out = OutputFolder.create(folder, true)) {
      out.supersede("tx*");
      out.writeString("tx0.cs8", "new");
      out.commit();
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("tx0.cs8", "notes.txt");
    assertThat(folder.resolve("tx0.cs8")).hasContent("new");
  }
}
