package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataProgress;
import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.internal.DataReceivers;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.TransmitterHealth;
import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import java.util.Arrays;
import java.util.List;

/** Follows a file as it arrives, in fixed memory, and draws that. */
public final class DataHistory {
  private static final int POINTS = 600;
  private static final double HEADROOM = 1.04;

  private final Plan plan;
  private final DataReceiver receiver;
  private final double symbolGainDb;
  private final Trace arrived = new Trace(POINTS);
  private final Trace alone = new Trace(POINTS);
  private final Trace lost = new Trace(POINTS);
  private double shareAlone = Double.NaN;
  private double packetsAlone;
  private long periods;

  /** Starts an empty history. */
  public DataHistory(Plan plan, DataReceiver receiver) {
    this.plan = plan;
    this.receiver = receiver;
    symbolGainDb = 10 * Math.log10(DataReceivers.format(plan).samplesPerSymbol());
  }

  /** Takes the transmitters' latest levels, of which the strongest stands for one alone. */
  public synchronized void health(List<TransmitterHealth> transmitters) {
    transmitters.stream()
        .filter(TransmitterTable::isHeard)
        .mapToDouble(TransmitterHealth::snrDb)
        .filter(snrDb -> !Double.isNaN(snrDb))
        .max()
        .ifPresent(snrDb -> shareAlone = 1 - DataFormat.packetErrorRate(snrDb + symbolGainDb));
  }

  /** Notes how far the file has come at a time of the run. */
  public synchronized void mark(double seconds) {
    DataOutcome now = outcome();
    arrived.add(seconds, (double) now.progress().bytes());
    alone.add(seconds, now.bytesAlone());
    lost.add(seconds, (double) now.progress().packetsLost() * DataFormat.PAYLOAD_BYTES);
  }

  /** Returns the state now. */
  public synchronized DataOutcome outcome() {
    DataProgress progress = receiver.progress();
    if (Double.isNaN(shareAlone)) {
      return new DataOutcome(plan, progress, Double.NaN);
    }
    long passed = progress.packets() + progress.packetsLost();
    packetsAlone += shareAlone * (double) (passed - periods);
    periods = passed;
    return new DataOutcome(plan, progress, packetsAlone);
  }

  /** Adds the file's figures and its chart, whose time axis ends at {@code endSeconds}. */
  void addTo(Page page, double endSeconds) {
    DataOutcome now;
    List<Curve> curves;
    synchronized (this) {
      now = outcome();
      curves = List.of(arrived.curve(), alone.curve(), lost.curve());
    }
    long length = now.progress().fileBytes().orElse(0);
    double most =
        (double) Math.max(length, now.progress().packetsLost() * DataFormat.PAYLOAD_BYTES);
    Chart chart =
        new Chart("Packets arriving", "Time (s)", "Payload (kB)")
            .xRange(0, endSeconds)
            .yRange(0, HEADROOM * Math.max(1, most / 1e3));
    chart.line(
        plan.transmitters() > 1 ? "the beam" : "arrived", curves.get(0).x(), kilo(curves.get(0)));
    if (now.comparesWithOne()) {
      chart.line("one transmitter alone", curves.get(1).x(), kilo(curves.get(1)));
      chart.caption("One alone is an estimate, from the strongest transmitter's measured SNR.");
    }
    if (now.progress().packetsLost() > 0) {
      chart.dashed("lost", curves.get(2).x(), kilo(curves.get(2)));
    }
    if (length > 0) {
      chart.level("the file", (double) length / 1e3);
    }
    page.stats(now.stats()).charts(chart);
  }

  private static double[] kilo(Curve curve) {
    return Arrays.stream(curve.y()).map(bytes -> bytes / 1e3).toArray();
  }
}
