package dev.lockstep.cli.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioAddress;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A program that uses each driver of {@code quirks_module.cpp}, and prints what it saw as JSON. */
final class SoapyExercise {
  private static final float UNIT = 1 << 20;
  private static final long PATIENCE_NANOS = 100_000_000;
  private static final Map<String, Object> REPORT = new LinkedHashMap<>();

  private SoapyExercise() {}

  public static void main(String[] arguments) throws Exception {
    send("lime", 1e6, 100_000, 0, 0);
    send("deep", 1e6, 300_000, 4.1, 0);
    send("timed", 2e5, 150_000, 0, 300);
    hear("lime");
    hear("deep");
    bladeRf();
    sdrPlay();
    refusal("serial", "plutosdr,serial=1044");
    refusal("second", "plutosdr,uri=usb:1.3.5");
    try (Radio first = open("plutosdr,uri=usb:1.2.5")) {
      first.receive(settings(1e6).build()).start();
      refusal("both", "plutosdr,uri=usb:1.3.5");
    }
    System.out.println(Json.line(REPORT));
  }

  private static Radio open(String driver) {
    return Radios.open(RadioAddress.parse("soapy:driver=" + driver), Permission.TRANSMIT);
  }

  private static RadioSettings.Builder settings(double rateHz) {
    return RadioSettings.builder(915e6, rateHz).autoQueue().autoGain(true);
  }

  private static void refusal(String key, String driver) {
    try (Radio radio = open(driver)) {
      REPORT.put(key, "opened " + radio.name());
    } catch (RuntimeException e) {
      REPORT.put(key, e.getMessage());
    }
  }

  /**
   * Sends sample n as n / 2^20, with one pause a third of the way through. Samples count only once
   * the latency has reached {@code fullSeconds}.
   */
  private static void send(
      String driver, double rateHz, long samples, double fullSeconds, long pauseMillis)
      throws InterruptedException {
    try (Radio radio = open(driver + ",serial=EE42")) {
      TransmitStream stream = radio.transmit(settings(rateHz).build());
      stream.start();
      IqBuffer ramp = new IqBuffer(16_384);
      for (long written = 0, pause = pauseMillis, end = samples; written < end; ) {
        end = stream.latencySeconds() < fullSeconds && written < 1e8 ? written + samples : end;
        stream.awaitLimit(written + 1, PATIENCE_NANOS);
        for (int n = 0; n < ramp.length(); n++) {
          ramp.i()[n] = (written + n) / UNIT;
        }
        written += stream.write(ramp, 0, ramp.length());
        if (pause > 0 && written > samples / 3) {
          Thread.sleep(pause);
          pause = 0;
        }
      }
      REPORT.put(driver + "_latency", stream.latencySeconds());
      REPORT.put(driver + "_late", stream.shortfalls());
    }
  }

  private static void hear(String driver) {
    try (Radio radio = open(driver)) {
      ReceiveStream stream = radio.receive(settings(1e6).build());
      stream.start();
      IqBuffer heard = new IqBuffer(100_000);
      for (int got = 0; got < heard.length(); ) {
        stream.awaitSamples(PATIENCE_NANOS);
        got += stream.read(heard, got, heard.length() - got);
      }
      REPORT.put(driver + "_last", heard.i()[heard.length() - 1] * UNIT);
      REPORT.put(driver + "_lost", stream.shortfalls());
    }
  }

  private static void bladeRf() throws Exception {
    try (Radio radio = open("bladerf")) {
      TransmitStream stream = radio.transmit(settings(1e6).clockIn(true).build());
      REPORT.put("before_start", Files.readAllLines(Path.of("bladerf.log")));
      IqBuffer full = new IqBuffer(100);
      Arrays.fill(full.i(), 1);
      stream.write(full, 0, full.length());
      stream.start();
      stream.flush();
    }
  }

  private static void sdrPlay() {
    try (Radio radio = open("sdrplay")) {
      ReceiveStream stream = radio.receive(settings(1e6).build());
      stream.start();
      REPORT.put(
          "gains",
          List.of(stream.gainDb(), stream.setGainDb(stream.gainDb() + 6), stream.setGainDb(100)));
    }
  }
}
