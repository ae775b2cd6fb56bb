package dev.lockstep.calibration.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataProgress;
import dev.lockstep.calibration.data.Links;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damages the samples, the packets and the requests. {@code -Dfuzz.trials=N} tries more. */
class FuzzTest {
  private static final int TRIALS = Integer.getInteger("fuzz.trials", 80);
  private static final DataFormat FORMAT = DataFormat.of(2, 1, 0.35);
  private static final float[] ODD_VALUES = {
    0, Float.NaN, Float.POSITIVE_INFINITY, -Float.MAX_VALUE, 1e12f, Float.MIN_VALUE, 1
  };

  @TempDir Path folder;

  @Test
  void damageNeverCrashesTheReceiverOrYieldsAWrongFile() throws IOException {
    int whole = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed * 7919L);
      Path sent = Links.randomFile(folder, random.nextInt(1100));
      Path got = folder.resolve("got" + seed);
      IqBuffer samples = transmit(sent, random);
      damage(samples, random);
      int length = random.nextInt(3) == 0 ? random.nextInt(samples.length()) : samples.length();
      DataProgress result = Links.listen(Waveforms.repeated(samples), length, FORMAT, got);
      if (result.complete()) {
        assertThat(got).as("seed %d", seed).hasSameBinaryContentAs(sent);
        whole++;
      } else {
        assertThat(got).doesNotExist();
        assertThat(Path.of(got + ".missing.txt")).isNotEmptyFile();
        assertThat(Files.size(Path.of(got + ".partial"))).isLessThan(2_200_000);
      }
    }
    assertThat(whole).as("both outcomes are tried").isBetween(TRIALS / 5, TRIALS * 4 / 5);
  }

  @Test
  void aHeaderThatClaimsAHugeFileTakesNoRoomAndStopsNothing() throws IOException {
    Packet packet = new Packet();
    Path partial = folder.resolve("partial");
    try (IncomingFile file = new IncomingFile(partial);
        OutgoingFile real = OutgoingFile.open(Links.randomFile(folder, 2000))) {
      packet.seal(Packet.MAX_PACKETS - 1, Packet.MAX_FILE_BYTES, 1);
      assertThat(packet.isValid()).isTrue();
      assertThat(file.add(packet, 0)).isFalse();
      packet.seal(0, Packet.MAX_FILE_BYTES, 1);
      assertThat(file.add(packet, 1)).isTrue();
      assertThat(partial).hasSize(512);
      for (int period = 0; period < 5; period++) {
        real.read(period % 4, packet);
        file.add(packet, period + 2);
      }
      assertThat(file.isProven()).isTrue();
    }
    assertThat(partial).hasSameBinaryContentAs(folder.resolve("sent2000"));
  }

  @Test
  void aDamagedRequestIsRefusedOrStaysWithinTheLimits() {
    int[] numbers = {7, 8, 9, 2, 2, 4_000_000, 10, 11};
    byte[] good = new Request(300, numbers).bytes();
    Request read = Request.parse(good).orElseThrow();
    assertThat(read.firstPeriod()).isEqualTo(300);
    assertThat(IntStream.range(0, read.periods()).map(read::number).toArray()).isEqualTo(numbers);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 100 * TRIALS; trial++) {
      byte[] bytes = Arrays.copyOf(good, random.nextInt(good.length + 4));
      for (int n = random.nextInt(8); n > 0 && bytes.length > 0; n--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Request request = Request.parse(bytes).orElse(null);
      refused += request == null ? 1 : 0;
      if (request != null && request.periods() > 0) {
        assertThat(request.periods()).isLessThanOrEqualTo(Request.MAX_PERIODS);
        assertThat(request.number(request.periods() - 1)).isBetween(0, 0xffffff);
      }
    }
    assertThat(refused).isBetween(50 * TRIALS, 99 * TRIALS);
  }

  @Test
  void requestsStayShortEnoughWithTheLongestLeadAndHalfThePacketsLost() throws IOException {
    Random random = new Random(1);
    Packet packet = new Packet();
    try (IncomingFile file = new IncomingFile(folder.resolve("partial"));
        OutgoingFile sent = OutgoingFile.open(Links.randomFile(folder, 3_000_000))) {
      Scheduler scheduler = new Scheduler(file, Scheduler.MAX_LEAD_SYMBOLS);
      for (int period = 0; !file.isFull(); period += 64) {
        assertThat(period).isLessThan(1_000_000);
        Request request =
            Request.parse(scheduler.request((double) period * PacketCode.SYMBOLS)).orElseThrow();
        for (int n = 0; n < 64; n++) {
          if (random.nextBoolean()) {
            sent.read(request.number(n) % sent.packets(), packet);
            file.add(packet, period + n);
          }
        }
      }
      assertThat(file.isProven()).isTrue();
    }
  }

  /**
   * Sends the file twice. One packet in five has a wrong byte, mostly in its header, under a right
   * CRC.
   */
  private static IqBuffer transmit(Path sent, Random random) {
    try (OutgoingFile file = OutgoingFile.open(sent)) {
      IqBuffer points = new IqBuffer(2 * file.packets() * PacketCode.SYMBOLS + 16);
      Packet packet = new Packet();
      byte[] symbols = PacketCode.newSymbols();
      for (int period = 0; period < 2 * file.packets(); period++) {
        file.read(period % file.packets(), packet);
        if (random.nextInt(5) == 0) {
          packet.bytes[random.nextInt(16)] ^= (byte) (1 + random.nextInt(255));
          CRC32 crc = new CRC32();
          crc.update(packet.bytes, 0, Packet.BYTES - 4);
          ByteBuffer.wrap(packet.bytes).putInt(Packet.BYTES - 4, (int) crc.getValue());
        }
        new PacketCode().encode(packet, symbols, PacketCode.PREAMBLE_SYMBOLS);
        float level = (float) (FORMAT.rms() * Math.sqrt(0.5));
        PacketSymbols.map(symbols, 0, level, points, 8 + period * symbols.length, symbols.length);
      }
      Waveform shaped = Waveforms.shaped(Waveforms.repeated(points), 2, 0.35);
      IqBuffer samples = new IqBuffer(2 * points.length());
      Links.noisy(shaped, FORMAT, 1 + 14 * random.nextDouble(), random.nextLong())
          .render(0, samples, 0, samples.length());
      return samples;
    }
  }

  /** Overwrites stretches with odd values, or with other stretches. */
  private static void damage(IqBuffer samples, Random random) {
    for (int n = random.nextInt(4); n > 0; n--) {
      int count = 1 << random.nextInt(14);
      int at = random.nextInt(samples.length() - count);
      if (random.nextBoolean()) {
        samples.copyTo(random.nextInt(samples.length() - count), samples, at, count);
      } else {
        float value = ODD_VALUES[random.nextInt(ODD_VALUES.length)];
        Arrays.fill(samples.i(), at, at + count, value);
        Arrays.fill(samples.q(), at, at + count, value);
      }
    }
  }
}
