package dev.lockstep.cli.internal.doctor;

import dev.lockstep.calibration.internal.doctor.Channels;
import dev.lockstep.calibration.internal.doctor.Checkup;
import dev.lockstep.calibration.internal.doctor.Oscillator;
import dev.lockstep.calibration.node.ClockReading;
import dev.lockstep.cli.internal.Json;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import java.util.List;

/** Writes a calibration's page and its data. */
public final class ReportFolder {
  /** The page's name. */
  public static final String PAGE = "report.html";

  private static final String SUMMARY = "calibration.json";
  private static final String ALLAN = "allan.csv";
  private static final String CHANNEL = "channel.csv";
  private static final String PHASES = "phases.csv";

  private ReportFolder() {}

  /** Refuses now, before a radio is opened, a folder whose files may not be replaced. */
  public static void claim(OutputFolder folder) {
    folder.supersede("{" + String.join(",", PAGE, SUMMARY, ALLAN, CHANNEL, PHASES) + "}");
  }

  /** Writes every file, and commits the folder. */
  public static void write(Report report, OutputFolder folder) {
    StringBuilder allan = new StringBuilder("radio,tau_s,deviation,pilot_noise\n");
    List<Oscillator> oscillators = report.oscillators();
    for (int index = 0; index < oscillators.size(); index++) {
      for (Oscillator.Point point : oscillators.get(index).allan()) {
        row(allan, report.label(index), point.tauSeconds(), point.deviation(), point.floor());
      }
    }
    StringBuilder channel = new StringBuilder("radio,offset_hz,level_db,phase_deg\n");
    StringBuilder phases =
        new StringBuilder("radio,frame,track,time_s,phase_rad,variance_rad2,latency_s\n");
    for (int index = 0; index < report.plan().transmitters(); index++) {
      Checkup.Transmitter each = report.checkup().transmitters().get(index);
      for (Channels.Point point : each.channel()) {
        row(channel, report.label(index), point.offsetHz(), point.levelDb(), point.phaseDegrees());
      }
      for (ClockReading pilot : each.readings()) {
        String start = report.label(index) + "," + pilot.frame() + "," + pilot.track();
        row(
            phases,
            start,
            pilot.seconds(),
            pilot.phaseRad(),
            pilot.variance(),
            pilot.latencySeconds());
      }
    }
    folder.writeString(ALLAN, allan.toString());
    folder.writeString(CHANNEL, channel.toString());
    folder.writeString(PHASES, phases.toString());
    folder.writeString(SUMMARY, Json.indented(report.json()));
    folder.writeString(PAGE, new ReportPage(report).html(SUMMARY, ALLAN, CHANNEL, PHASES));
    folder.commit();
  }

  private static void row(StringBuilder text, String start, double... values) {
    text.append(start);
    for (double value : values) {
      text.append(',').append(Double.isFinite(value) ? Double.toString(value) : "");
    }
    text.append('\n');
  }
}
