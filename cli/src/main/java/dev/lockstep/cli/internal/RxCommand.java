package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.calibration.loop.ClosedLoop;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.NetworkReceiverLink;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.sdrdriver.air.RemoteAir;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.Radios;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the receiver for the experiment's duration, and steers whichever transmitters join. */
@Command(name = "rx", description = "Run the receiver, which steers 'lockstep tx' on any hosts.")
final class RxCommand extends Subcommand {
  private static final SecureRandom SESSIONS = new SecureRandom();

  @Mixin private NodeOptions node = new NodeOptions();
  @Mixin private RunOptions options = new RunOptions();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Listen here instead of on feedback.address, as behind a router or a tunnel.")
  private @Nullable String listen;

  @Override
  void run(Terminal terminal) throws InterruptedException {
    Experiment experiment = node.experiment();
    FeedbackAddress address =
        listen == null ? experiment.feedback().address() : FeedbackAddress.parse(listen);
    Message.requireRepeatable(experiment.message());
    try (Message message = Messages.forReceiver(experiment, terminal);
        LinkNews news = new LinkNews(terminal)) {
      Plan plan = Plan.acrossHosts(experiment, message);
      try (NetworkReceiverLink link = NetworkReceiverLink.listen(plan, address, news);
          Radio radio =
              experiment.isSimulated()
                  ? RemoteAir.receiver(node.airPort())
                  : Radios.open(experiment.receiver().radio(), Radios.Permission.RECEIVE_ONLY);
          ClosedLoop loop = ClosedLoop.receiver(plan, radio, link, SESSIONS.nextLong())) {
        options.conduct(loop, terminal);
      }
    }
  }
}
