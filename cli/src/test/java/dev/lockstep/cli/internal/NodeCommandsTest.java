package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.NetworkReceiverLink;
import dev.lockstep.calibration.node.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeCommandsTest {
  @TempDir Path folder;

  @Test
  void aTransmitterWithAnotherExperimentEndsWithTheDifference() throws IOException {
    Experiment experiment = Experiment.of();
    Plan plan = Plan.acrossHosts(experiment, Message.of(experiment));
    try (Deployment nodes = new Deployment(folder, "algorithm: sweep");
        NetworkReceiverLink receiver =
            NetworkReceiverLink.listen(
                plan,
                new FeedbackAddress("127.0.0.1", nodes.feedbackPort),
                (warning, text) -> {})) {
      Cli.Result result = Cli.run(nodes.command("tx", "--index", 0));
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("algorithm.type is 'sweep' here but 'tracking' there");
      assertThat(receiver.poll()).isNull();
    }
  }

  @Test
  void badOptionsAreRefusedBeforeAnyRadioOpens() throws IOException {
    try (Deployment nodes =
        new Deployment(folder, "{receiver: 'hackrf:a', transmitters: ['hackrf:b']}")) {
      assertThat(Cli.run(nodes.command("tx", "--index", 1)).refusal()).contains("0 to 0");
      assertThat(Cli.run(nodes.command("tx", "--index", 0)).refusal()).contains("--transmit");
      assertThat(Cli.run(nodes.command("rx", "--set", "feedback.keys=" + folder)).refusal())
          .contains("receiver.key_secret", "keygen");
    }
  }

  @Test
  void keysArePrivateAndNeverReplacedByAccident() throws IOException {
    Path keys = folder.resolve("keys");
    Cli.run("keygen", "--out", keys, "--transmitters", 2).ok();
    Path secret = keys.resolve("tx1.key_secret");
    if (Files.getFileAttributeView(secret, PosixFileAttributeView.class) != null) {
      assertThat(Files.getPosixFilePermissions(secret))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
    assertThat(keys.resolve("tx1.key")).content().contains("public-key").doesNotContain("secret");
    assertThat(Cli.run("keygen", "--out", keys).refusal()).contains("--force");
    Cli.run("keygen", "--out", keys, "--transmitters", 1, "--force").ok();
    assertThat(keys.toFile().list())
        .containsExactlyInAnyOrder(
            "receiver.key", "receiver.key_secret", "tx0.key", "tx0.key_secret");
  }
}
