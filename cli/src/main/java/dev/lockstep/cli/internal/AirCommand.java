package dev.lockstep.cli.internal;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.air.AirServer;
import dev.lockstep.sdrdriver.air.AirSettings;
import dev.lockstep.sdrdriver.air.RemoteAir;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "air",
    description = "Serve the simulated air to tx and rx processes on this computer.")
final class AirCommand extends Subcommand {
  private static final double LONGEST_WAIT_SECONDS = 1e6;

  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file that the nodes use.")
  Path file = Path.of("");

  @Option(
      names = {"--port", "--air-port"},
      paramLabel = "PORT",
      description = "The TCP port on loopback, or 0 for any (default: ${DEFAULT-VALUE}).")
  int port = RemoteAir.DEFAULT_PORT;

  @Option(
      names = "--speed",
      paramLabel = "SHARE",
      description = "The most air time for each second of the wall clock, 0.001 to 1 (default: 1).")
  String speed = "1";

  @Option(
      names = "--patience",
      paramLabel = "TIME",
      description = "How long to wait for a stalled node before dropping it (default: 10 s).")
  String patience = "10 s";

  @Option(
      names = "--linger",
      paramLabel = "TIME",
      description = "How long to stay after the last node has gone (default: 5 s).")
  String linger = "5 s";

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "Write the true powers every 10 ms, and the events, as CSV.")
  @Nullable Path truth;

  @Mixin SetOption set = new SetOption();
  @Mixin ForceOption force = new ForceOption();
  @Mixin JsonOption json = new JsonOption();

  @Override
  void run(Terminal terminal) throws IOException, InterruptedException {
    AirServer.Pace pace =
        new AirServer.Pace(
            parse("--speed", Quantity.SHARE, speed),
            time("--patience", patience),
            time("--linger", linger));
    Experiment experiment = Experiment.load(file, set.assignments());
    if (!experiment.isSimulated()) {
      throw new BadInputException(
          file + " names real radios, which need no simulated air; set every radio to sim");
    }
    Plan plan;
    try (Message message = Messages.openRepeatable(experiment, terminal)) {
      plan = Plan.acrossHosts(experiment, message);
    }
    AirSettings settings =
        experiment.air().toBuilder().transmitterRms(plan.message().rms()).build();
    RadioSettings tuning = plan.tune(experiment.receiver().settings());
    int transmitters = experiment.transmitters().size();
    try (OutputFile csv = truth == null ? null : OutputFile.create(truth, force.enabled());
        AirServer server = new AirServer(settings, transmitters, tuning, experiment.seed(), port)) {
      AirLog log = new AirLog(terminal, tuning.sampleRateHz(), csv);
      terminal.onStop(server::close);
      terminal.note(
          "The air is on port "
              + server.port()
              + ", for a receiver and "
              + transmitters
              + " transmitters.");
      server.run(pace, log);
      if (csv != null) {
        csv.commit();
      }
      if (json.enabled()) {
        terminal.json(log.summary());
      } else {
        log.printSummary();
      }
    }
  }

  private static double parse(String option, Quantity quantity, String text) {
    try {
      return quantity.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  private static Duration time(String option, String text) {
    double seconds = parse(option, Quantity.TIME, text);
    if (seconds < 0 || seconds > LONGEST_WAIT_SECONDS) {
      throw new BadInputException(option + ": " + text + " is out of range; use 0 to 1000000 s");
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
