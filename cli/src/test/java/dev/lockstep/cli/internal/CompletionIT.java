package dev.lockstep.cli.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Presses Tab in real shells. Their {@code lockstep} only completes, and otherwise echoes. */
class CompletionIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void tabCompletesCommandsFilesKeysAndValues(String shell) throws Exception {
    String java =
        Cli.process().command().stream().map(word -> "'" + word + "'").collect(joining(" "));
    String script =
        "#!/bin/sh\n[ \"$1\" = completion ] && exec " + java + " \"$@\"\necho \"<$*>\"\n";
    assertThat(Files.writeString(folder.resolve("lockstep"), script).toFile().setExecutable(true))
        .isTrue();
    Files.writeString(folder.resolve("beam.yaml"), "seed: 2");
    Path driver = Path.of(System.getProperty("lockstep.root"), "cli/src/test/python/press_tab.py");
    ProcessBuilder builder =
        new ProcessBuilder(
            "/usr/bin/python3",
            driver.toString(),
            shell,
            "./lockstep calib\tbea\t--set air.sn\t3dB --set clock=ind\t--set message.path=bea\t");
    builder.environment().merge("PATH", folder.toString(), (old, own) -> own + ":" + old);
    builder.environment().put("HOME", folder.toString());
    Path out = folder.resolve("out");
    Process process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(out.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(out)
        .content()
        .contains(
            "<calibrate beam.yaml --set air.snr=3dB --set clock=independent --set message.path=beam.yaml>");
  }
}
