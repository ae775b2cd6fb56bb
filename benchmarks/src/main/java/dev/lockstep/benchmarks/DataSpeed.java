package dev.lockstep.benchmarks;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataProgress;
import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.data.DataSource;
import dev.lockstep.dsp.ConvolutionalCode;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.ViterbiDecoder;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.WaveformSource;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;

/**
 * Measures the packet receiver, for {@code benchmarks/data/compare.py}: {@code DataSpeed FOLDER
 * speed}, {@code … errors PACKETS ES_N0_DB…} or {@code … heap BYTES}. Times are the thread's CPU
 * time, and the best of several rounds.
 */
public final class DataSpeed {
  private static final int PACKET_BYTES = 528;
  private static final int PACKETS = 200;
  private static final int ROUNDS = 30;
  private static final double SYMBOL_RATE_HZ = 2e6;

  private final Path sent;
  private final Path received;

  private DataSpeed(Path folder) {
    sent = folder.resolve("sent.bin");
    received = folder.resolve("received.bin");
  }

  /** Prints one name and value a line. */
  public static void main(String[] arguments) throws IOException {
    DataSpeed benchmark = new DataSpeed(Path.of(arguments[0]));
    switch (arguments[1]) {
      case "errors" -> {
        for (int n = 3; n < arguments.length; n++) {
          benchmark.errors(Integer.parseInt(arguments[2]), Double.parseDouble(arguments[n]));
        }
      }
      case "heap" -> benchmark.heap(Long.parseLong(arguments[2]));
      default -> {
        viterbi();
        benchmark.receiver(8e6, 10);
        benchmark.receiver(20e6, 10);
        benchmark.receiver(10e6, 10);
        benchmark.receiver(8e6, 3);
      }
    }
  }

  private static void viterbi() {
    byte[] soft = new byte[ConvolutionalCode.codedBits(PACKET_BYTES)];
    byte[] block = new byte[PACKET_BYTES];
    new Random(1).nextBytes(soft);
    ViterbiDecoder decoder = new ViterbiDecoder(PACKET_BYTES);
    double seconds =
        bestSeconds(
            () -> {
              for (int n = 0; n < PACKETS; n++) {
                decoder.decode(soft, block);
              }
            });
    print("Viterbi decoder, Mbit/s", 8e-6 * PACKET_BYTES * PACKETS / seconds);
  }

  private void receiver(double rateHz, double esN0Db) throws IOException {
    DataFormat format = DataFormat.of(rateHz, SYMBOL_RATE_HZ, 0.35);
    try (DataSource source = open(bytesIn(PACKETS), format)) {
      IqBuffer air = new IqBuffer((int) source.onceSamples());
      noisy(source, esN0Db).render(0, air, 0, air.length());
      double seconds =
          bestSeconds(
              () -> {
                try (Flowgraph graph = new Flowgraph()) {
                  graph.from(new ArraySource<>(StreamType.COMPLEX, air, rateHz)).to(open(format));
                  graph.step();
                }
              });
      print(
          "Receiver for 2 MBd at %d MS/s and %d dB, times real time"
              .formatted(Math.round(rateHz / 1e6), Math.round(esN0Db)),
          air.length() / rateHz / seconds);
    }
  }

  private void errors(int packets, double esN0Db) throws IOException {
    DataProgress result = stream(bytesIn(packets), esN0Db, () -> {});
    print(String.valueOf(esN0Db), 1 - (double) result.packets() / packets);
  }

  private void heap(long bytes) throws IOException {
    long[] most = {0};
    Runnable weigh =
        () -> {
          ManagementFactory.getMemoryMXBean().gc();
          long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
          most[0] = Math.max(most[0], used);
        };
    if (!stream(bytes, 20, weigh).complete()) {
      throw new IllegalStateException("the file did not arrive");
    }
    print("Live heap for " + bytes + " bytes, MB", (double) most[0] / 1e6);
  }

  /** Sends a file once, and runs {@code nearTheEnd} while both ends are still open. */
  private DataProgress stream(long bytes, double esN0Db, Runnable nearTheEnd) throws IOException {
    DataFormat format = DataFormat.of(2 * SYMBOL_RATE_HZ, SYMBOL_RATE_HZ, 0.35);
    DataReceiver receiver = open(format);
    try (DataSource source = open(bytes, format);
        Flowgraph graph = new Flowgraph()) {
      Waveform air = noisy(source, esN0Db);
      long mark = source.onceSamples() * 9 / 10;
      Waveform watched =
          (start, out, offset, count) -> {
            if (start <= mark && mark < start + count) {
              nearTheEnd.run();
            }
            air.render(start, out, offset, count);
          };
      graph
          .from(new WaveformSource<>(StreamType.COMPLEX, format.sampleRateHz(), watched))
          .through(new Head<>(StreamType.COMPLEX, source.onceSamples()))
          .to(receiver);
      graph.step();
    }
    return receiver.progress();
  }

  private static long bytesIn(int packets) {
    return (long) packets * DataFormat.PAYLOAD_BYTES - 32;
  }

  private DataSource open(long bytes, DataFormat format) throws IOException {
    Files.deleteIfExists(sent);
    try (RandomAccessFile zeros = new RandomAccessFile(sent.toFile(), "rw")) {
      zeros.setLength(bytes);
    }
    return DataSource.open(sent, format);
  }

  private DataReceiver open(DataFormat format) {
    return DataReceiver.builder(format, received).force(true).build();
  }

  private static Waveform noisy(DataSource source, double esN0Db) {
    DataFormat format = source.format();
    double energy = format.rms() * format.rms() * format.samplesPerSymbol();
    GaussianNoise noise = new GaussianNoise(1, energy / Math.pow(10, esN0Db / 10));
    Waveform signal = source.once();
    return (start, out, offset, count) -> {
      signal.render(start, out, offset, count);
      noise.addTo(start, out, offset, count);
    };
  }

  private static double bestSeconds(Runnable work) {
    long best = Long.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      work.run();
      best = Math.min(best, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before);
    }
    return (double) best / 1e9;
  }

  private static void print(String name, double value) {
    System.out.printf(Locale.ROOT, "%s\t%.4f%n", name, value);
  }
}
