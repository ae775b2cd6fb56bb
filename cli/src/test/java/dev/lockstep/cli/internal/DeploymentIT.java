package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.NetworkTransmitterLink;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.cli.internal.Deployment.Second;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times are the air's, which waits for its nodes, so a busy machine slows these tests but no more.
 */
class DeploymentIT {
  private static final String ALL_SENDING = "tx0 sending, tx1 sending, tx2 sending, tx3 sending";

  @TempDir Path folder;

  @Test
  void aBeamFormsOnIndependentClocksAndOutlivesItsNodes() throws Exception {
    Cli.run("keygen", "--out", folder.resolve("keys")).ok();
    String yaml =
        "{clock: independent, duration: 1 h, record: {limit: 0}, feedback: {keys: keys, timeout: 1 s}}";
    try (Deployment nodes = new Deployment(folder, yaml)) {
      nodes.startTransmitter(0);
      nodes.start("rx", "rx");
      nodes.start("air", "air", "--truth", "truth.csv");
      for (int index = 1; index < 4; index++) {
        nodes.startTransmitter(index);
      }
      for (int index = 0; index < 4; index++) {
        nodes.await("tx" + index, "in step");
      }
      awaitBeam(nodes, "at the start", 8);

      nodes.kill("tx2");
      sendWhatTheReceiverMustIgnore(nodes);
      nodes.nextSecond();
      Second withoutOne = nodes.nextSecond();
      System.out.println("without one transmitter: " + withoutOne);
      assertThat(withoutOne.roster()).isEqualTo(ALL_SENDING.replace("2 sending", "2 off"));
      assertThat(withoutOne.gain()).isGreaterThanOrEqualTo(0.9);

      nodes.startTransmitter(2);
      nodes.await("tx2", "in step");
      awaitBeam(nodes, "after a transmitter's restart", 8);

      nodes.kill("rx");
      for (int index = 0; index < 4; index++) {
        nodes.await("tx" + index, "warning: tx" + index);
      }
      nodes.nextSecond();
      nodes.start("rx", "rx");
      nodes.await("rx", "joined");
      awaitBeam(nodes, "after the receiver's restart", 12);

      nodes.terminate("air");
      nodes.finish("air");
      assertThat(secondsUntilSilenceAfterTheReceiverDied()).isBetween(0.9, 1.15);
    }
  }

  @Test
  void theExampleScriptFormsABeamThroughLossAndJitterAndEndsByItself() throws Exception {
    String yaml = "{duration: 6 s, record: {limit: 0}, feedback: {loss: 10%, jitter: 20 ms}}";
    try (Deployment nodes = new Deployment(folder, yaml)) {
      String java =
          Cli.process().command().stream()
              .map(word -> "'" + word + "'")
              .collect(Collectors.joining(" "));
      Path launcher =
          Files.writeString(folder.resolve("launcher"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
      assertThat(launcher.toFile().setExecutable(true)).isTrue();
      Path script = VirtualBench.ROOT.resolve("examples/deployment.sh");
      ProcessBuilder builder =
          new ProcessBuilder(script.toString(), nodes.experiment.toString(), "4", "--out", "run");
      builder.environment().put("LOCKSTEP", launcher.toString());
      builder.environment().put("AIR_PORT", Integer.toString(nodes.airPort));
      builder.environment().put("FEEDBACK_PORT", Integer.toString(nodes.feedbackPort));
      nodes.start("all", builder);

      Cli.Result result = nodes.finish("all").ok();
      Matcher gain = Pattern.compile("Gain +(\\S+), true").matcher(result.out());
      assertThat(gain.find()).as(result.out()).isTrue();
      System.out.println("with loss and jitter: " + gain.group(1));
      assertThat(Double.parseDouble(gain.group(1))).as(result.err()).isGreaterThanOrEqualTo(0.9);
      assertThat(result.err()).contains("tx3: started", "the receiver has ended its run");
      assertThat(folder.resolve("run/report.html")).isNotEmptyFile();
    }
  }

  private static void awaitBeam(Deployment nodes, String when, int limit) throws Exception {
    nodes.nextSecond();
    Second second;
    int waited = 1;
    do {
      second = nodes.nextSecond();
    } while (++waited < limit && !(second.gain() >= 0.9 && second.roster().equals(ALL_SENDING)));
    System.out.println(when + ": " + second.gain() + " within " + waited + " s");
    assertThat(second.roster()).isEqualTo(ALL_SENDING);
    assertThat(second.gain()).as(nodes.log("air") + nodes.log("rx")).isGreaterThanOrEqualTo(0.9);
  }

  /** Junk on the port, then a peer that has the receiver's public key but a key of its own. */
  private void sendWhatTheReceiverMustIgnore(Deployment nodes) throws Exception {
    byte[] junk = new byte[4096];
    new Random(1).nextBytes(junk);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), nodes.feedbackPort)) {
      socket.getOutputStream().write(junk);
    }
    Path keys = folder.resolve("other-keys");
    Cli.run("keygen", "--out", keys).ok();
    Files.copy(
        folder.resolve("keys/receiver.key"),
        keys.resolve("receiver.key"),
        StandardCopyOption.REPLACE_EXISTING);
    Experiment experiment =
        Experiment.load(
            nodes.experiment,
            List.of("feedback.keys=" + keys, "feedback.address=127.0.0.1:" + nodes.feedbackPort));
    Plan plan = Plan.acrossHosts(experiment, Message.of(experiment));
    try (NetworkTransmitterLink stranger =
        NetworkTransmitterLink.connect(plan, 2, (warning, text) -> {})) {
      nodes.await("rx", "unknown key");
      assertThat(stranger.poll()).isNull();
    }
  }

  private double secondsUntilSilenceAfterTheReceiverDied() throws IOException {
    double died = Double.NaN;
    for (String line : Files.readAllLines(folder.resolve("truth.csv"))) {
      String[] cells = line.split("[ ,]");
      if (line.endsWith("board 0 off")) {
        died = Double.parseDouble(cells[1]);
      } else if (died > 0 && line.matches("[\\d.]+(,0[.0]*){5}")) {
        double seconds = Double.parseDouble(cells[0]) - died;
        System.out.println("silent " + seconds + " s after the receiver died");
        return seconds;
      }
    }
    return Double.NaN;
  }
}
