package dev.lockstep.cli.internal;

import dev.lockstep.dsp.internal.FormSwitch;
import dev.lockstep.sdrdriver.internal.ThreadPriority;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;

/**
 * Runs the usual commands briefly, so that {@code bin/archive-classes} learns which classes they
 * load. It writes its files into the working folder, and opens no radio and no socket.
 */
final class Training {
  private static final String GRAPH =
      """
      variables: {shift: -1 MHz}
      blocks:
        source: {type: file_source, path: in.cs8, sample_rate: 8 MS/s}
        tune: {type: frequency_shift, frequency: $shift}
        channel: {type: low_pass, cutoff: 400 kHz, transition: 200 kHz, decimation: 8}
        sink: {type: file_sink, path: channel.cf32}
      connections: [source -> tune -> channel -> sink]
      """;
  private static final String EXPERIMENT =
      """
      clock: independent
      duration: 0.2 s
      algorithm: {type: direct}
      transmitters:
        - {radio: "sim"}
        - {radio: "sim"}
      """;
  private static final List<String> STREAMS =
      List.of(
          "graph graph.yaml",
          "graph graph.yaml --force --json --set shift=1kHz",
          "run --set transmitters=2 --set duration=0.05s --out shared",
          "run experiment.yaml --out own",
          "run --set transmitters=2 --set duration=0.05s --out shared --force");
  private static final List<String> OTHERS =
      List.of(
          "--version",
          "--help",
          "info in.cs8 --rate 8M",
          "convert in.cs8 copy.sigmf-meta --rate 8M",
          "info copy.sigmf-meta --json",
          "info in.cs8 --rate=8M");

  private Training() {}

  /**
   * Runs the commands that {@code stream}, or for any other kind the rest, and returns an exit
   * status.
   */
  static int run(String kind, Terminal terminal) {
    byte[] samples = new byte[1 << 18];
    new Random(1).nextBytes(samples);
    try {
      Files.write(Path.of("in.cs8"), samples, StandardOpenOption.CREATE_NEW);
      Files.writeString(Path.of("graph.yaml"), GRAPH, StandardOpenOption.CREATE_NEW);
      Files.writeString(Path.of("experiment.yaml"), EXPERIMENT, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      return new Shell(terminal).report(e);
    }
    for (String command : kind.equals("stream") ? STREAMS : OTHERS) {
      int status = new Shell(terminal).execute(command.split(" "));
      if (status != 0) {
        return status;
      }
    }
    if (kind.equals("stream")) {
      loadNativeAccess();
    }
    FormSwitch.preload();
    FormSwitch.exerciseAll();
    return 0;
  }

  /** Makes the only native calls that need no radio. */
  private static void loadNativeAccess() {
    try {
      ThreadPriority.orderJvmThreads();
    } catch (LinkageError ignored) {
      // A command that needs a radio will say why JNA does not load.
    }
  }
}
