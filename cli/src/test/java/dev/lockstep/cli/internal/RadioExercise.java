package dev.lockstep.cli.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;

/**
 * A program for the virtual bench: boards 1 to N each send a tone of their own and board 0 listens.
 * It prints as JSON what it heard in each 65,536 samples. It closes nothing, leaving that to the
 * driver. Arguments: N, seconds, and {@code end}, {@code throw}, {@code late} or {@code auto}. With
 * the last the queues are automatic, and the receiver's gain goes up by 6 dB half way. The boards
 * whose digits are in the variable THROUGH_SOAPY are opened with SoapySDR.
 */
final class RadioExercise {
  static final double RATE = 8e6;
  static final int BLOCK = 65_536;

  private static final RadioSettings SETTINGS =
      RadioSettings.builder(915e6, RATE).txGainDb(20).build();

  private final ReceiveStream receiver =
      Radios.open(board(0), Permission.RECEIVE_ONLY).receive(SETTINGS);
  private final List<Sender> senders = new ArrayList<>();
  private final List<String> lost = new ArrayList<>();
  private final IqBuffer heard = new IqBuffer(BLOCK);
  private long received;

  private static RadioAddress board(int index) {
    boolean soapy = System.getenv().getOrDefault("THROUGH_SOAPY", "").contains("" + index);
    return RadioAddress.parse(
        (soapy ? "soapy:driver=hackrf,serial=" : "hackrf:") + "be0c000" + index);
  }

  public static void main(String[] arguments) {
    VectorModule.install(new Terminal(System.in, System.out, System.err, 0));
    RadioExercise exercise = new RadioExercise();
    exercise.run(Integer.parseInt(arguments[0]), Double.parseDouble(arguments[1]), arguments[2]);
    System.out.println(Json.line(exercise.report()));
  }

  private void run(int transmitters, double seconds, String how) {
    for (int index = 1; index <= transmitters; index++) {
      senders.add(
          new Sender(
              index, how.equals("auto") ? SETTINGS.toBuilder().autoQueue().build() : SETTINGS));
    }
    senders.forEach(Sender::fill);
    receiver.start();
    senders.forEach(sender -> sender.stream.start());
    while (received < seconds * RATE) {
      boolean pausing = how.equals("late") && received > 0.15 * RATE && received < 0.25 * RATE;
      if (!pausing) {
        senders.forEach(Sender::fill);
      }
      if (how.equals("auto") && received > seconds * RATE / 2 && receiver.gainDb() < 38) {
        receiver.setGainDb(38);
      }
      listen();
      senders.stream()
          .filter(sender -> !pausing && !sender.gone)
          .forEach(sender -> sender.stream.awaitLimit(sender.written + 1, 0));
      receiver.awaitSamples(100_000_000);
    }
    if (how.equals("throw")) {
      throw new IllegalStateException("thrown on purpose");
    }
  }

  private void listen() {
    int at = (int) (received % BLOCK);
    int count = receiver.read(heard, at, BLOCK - at);
    received += count;
    if (at + count == BLOCK) {
      for (Sender sender : senders) {
        Complex tone = Samples.correlate(heard, 0, sender.tone, 0, BLOCK);
        sender.levels.add(tone.abs() / BLOCK / Sender.LEVEL);
        sender.phases.add(tone.getArgument());
        sender.latencies.add(sender.stream.latencySeconds());
      }
    }
  }

  private Map<String, Object> report() {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("levels", senders.stream().map(sender -> sender.levels).toList());
    report.put("phases", senders.stream().map(sender -> sender.phases).toList());
    report.put("latencies", senders.stream().map(sender -> sender.latencies).toList());
    report.put("shortfalls", senders.stream().map(sender -> sender.stream.shortfalls()).toList());
    report.put("receiver_shortfalls", receiver.shortfalls());
    report.put("lost", lost);
    return report;
  }

  private final class Sender {
    static final double LEVEL = 0.5;

    final TransmitStream stream;
    final IqBuffer tone = new IqBuffer(BLOCK);
    final List<Double> levels = new ArrayList<>();
    final List<Double> phases = new ArrayList<>();
    final List<Double> latencies = new ArrayList<>();
    long written;
    boolean gone;

    /** The tone has an odd number of cycles in a block, so any slip shows in its phase. */
    Sender(int index, RadioSettings settings) {
      stream = Radios.open(board(index), Permission.TRANSMIT).transmit(settings);
      new Oscillator((2000.0 * index + 37) / BLOCK).generate(tone, 0, BLOCK);
      Samples.scale(tone, 0, LEVEL, 0, tone, 0, BLOCK);
    }

    void fill() {
      try {
        for (int taken = 1; taken > 0 && !gone; written += taken) {
          int at = (int) (written % BLOCK);
          taken = stream.write(tone, at, BLOCK - at);
        }
      } catch (RadioException e) {
        gone = true;
        lost.add(received / RATE + " " + e.getMessage());
      }
    }
  }
}
