package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.loop.TransmitterLoop;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.NetworkTransmitterLink;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.air.RemoteAir;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one transmitter until the receiver ends its run, or until it is stopped. */
@Command(name = "tx", description = "Run one transmitter, steered by 'lockstep rx' on any host.")
final class TxCommand extends Subcommand {
  @Mixin private NodeOptions node = new NodeOptions();

  @Option(
      names = "--index",
      required = true,
      paramLabel = "I",
      description = "Which of the experiment's transmitters this is, from 0.")
  private int index;

  @Option(names = "--transmit", description = "Let a real radio transmit.")
  private boolean transmit;

  @Option(names = "--stay", description = "When a run ends, wait in silence for the next.")
  private boolean stay;

  private @Nullable TransmitterLoop loop;
  private volatile boolean stopping;

  @Override
  void run(Terminal terminal) {
    Experiment experiment = node.experiment();
    int count = experiment.transmitters().size();
    if (index < 0 || index >= count) {
      throw new BadInputException(
          "--index " + index + " is not in the experiment; give 0 to " + (count - 1));
    }
    RadioAddress address = experiment.transmitters().get(index).radio();
    Permission permission = transmit ? Permission.TRANSMIT : Permission.RECEIVE_ONLY;
    permission.requireTransmit(address);
    try (Message message = Messages.openRepeatable(experiment, terminal);
        LinkNews news = new LinkNews(terminal)) {
      Plan plan = Plan.acrossHosts(experiment, message);
      plan.warnings().forEach(terminal::warn);
      try (NetworkTransmitterLink link = NetworkTransmitterLink.connect(plan, index, news);
          Radio radio =
              address.isReal()
                  ? Radios.open(address, permission)
                  : RemoteAir.transmitter(node.airPort(), index)) {
        terminal.onStop(() -> stop(radio));
        link.whenEnded(
            () -> {
              if (!stay || link.refusal().isPresent()) {
                stop(radio);
              }
            });
        send(plan, radio, link, news);
        Optional<String> refusal = link.refusal();
        if (refusal.isPresent()) {
          throw new BadInputException(refusal.get());
        }
      }
    }
  }

  private void send(Plan plan, Radio radio, NetworkTransmitterLink link, LinkNews news) {
    String name = plan.nameOf(index);
    try {
      TransmitterLoop made = new TransmitterLoop(plan, index, radio, link);
      synchronized (this) {
        loop = made;
      }
      if (!stopping) {
        made.run(
            (state, seconds) ->
                news.news(
                    state == State.SILENT && seconds > 0,
                    name
                        + " at "
                        + BigDecimal.valueOf(Math.round(seconds * 100), 2)
                        + " s: "
                        + describe(state)));
      }
    } catch (RadioException e) {
      if (!stopping) {
        throw e;
      }
    }
  }

  /** Until there is a loop, closing the radio is what ends its wait for the simulated air. */
  private synchronized void stop(Radio radio) {
    stopping = true;
    if (loop == null) {
      radio.close();
    } else {
      loop.stop();
    }
  }

  private static String describe(State state) {
    return switch (state) {
      case SILENT -> "silent until feedback comes";
      case BEACON -> "sending its beacon";
      case PILOTS -> "found, sending pilots";
      case IN_STEP -> "in step";
    };
  }
}
