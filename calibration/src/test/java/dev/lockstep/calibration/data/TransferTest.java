package dev.lockstep.calibration.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.Block;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Senders and a receiver in a closed loop. */
class TransferTest {
  private static final DataFormat FORMAT = DataFormat.of(500e3, 250e3, 0.35);
  private static final int INTERVAL = 8000;
  private static final int LATENCY = 2 * INTERVAL;
  private static final int PERIOD = 2 * 4357;

  @TempDir Path folder;
  private final List<byte[]> requests = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 480, 481, 512, 1024, 5000})
  void aFileOfAnyLengthArrives(int bytes) throws IOException {
    Path sent = Links.randomFile(folder, bytes);
    DataProgress result = transfer(sent, 0, air -> Links.noisy(air, FORMAT, 10, 1));
    assertThat(received()).hasSameBinaryContentAs(sent);
    assertThat(result.complete()).isTrue();
    assertThat(result.bytes()).isEqualTo(bytes);
    assertThat(result.packets()).isEqualTo((bytes + 32 + 511) / 512);
    assertThat(result.packetsLost()).isZero();
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void zerosArriveAtOver93BitsIn100Symbols() throws IOException {
    Path sent = Files.write(folder.resolve("zeros"), new byte[200_000]);
    DataProgress result = transfer(sent, 0, air -> air);
    assertThat(received()).hasSameBinaryContentAs(sent);
    assertThat(8 * 200_000 / (result.samples() / 2.0)).isBetween(0.93, 0.95);
    assertThat(requests).allMatch(request -> request.length < 32);
  }

  @Test
  void lostPacketsAreSentAgainThoughFeedbackIsLostToo() throws IOException {
    Path sent = Links.randomFile(folder, 40_000);
    DataProgress result = transfer(sent, 0.3, air -> Links.noisy(air, FORMAT, 3, 1));
    assertThat(received()).hasSameBinaryContentAs(sent);
    assertThat(result.packetsLost()).isBetween(10L, 50L);
    assertThat(result.packets()).as("few are sent twice").isBetween(79L, 88L);
    assertThat(requests.stream().mapToInt(request -> request.length).average().orElseThrow())
        .isLessThan(20);
  }

  @Test
  void theFileArrivesThroughAnOutageAndASlip() throws IOException {
    Path sent = Links.randomFile(folder, 20_000);
    UnaryOperator<Waveform> trouble =
        air ->
            Links.plus(
                Links.gated(air, n -> n < 75_000 ? 1 : 0),
                Links.gated(Links.delayed(air, 301), n -> n < 150_000 ? 0 : 1),
                0,
                1);
    assertThat(transfer(sent, 0, trouble).packetsLost()).isBetween(8L, 10L);
    assertThat(received()).hasSameBinaryContentAs(sent);
  }

  @Test
  void sendersThatHearDifferentRequestsSendTheSameOrNothing() throws IOException {
    Path sent = Links.randomFile(folder, 15_000);
    long periods = transfer(sent, 0, air -> Links.noisy(air, FORMAT, 3, 2)).samples() / PERIOD;
    try (DataSource source = DataSource.open(sent, FORMAT)) {
      DataSender all = source.newSender();
      DataSender late = source.newSender();
      requests.forEach(all::accept);
      for (int n = requests.size() - 1; n > 10; n -= 9) {
        assertThat(late.accept(requests.get(n))).isTrue();
      }
      int silent = 0;
      for (long period = 0; period < periods; period++) {
        IqBuffer heard = middle(late, period);
        if (Samples.energy(heard, 0, heard.length()) == 0) {
          silent++;
        } else {
          assertThat(Arrays.equals(heard.i(), middle(all, period).i())).isTrue();
        }
      }
      assertThat(silent).isBetween(10, (int) periods - 10);
    }
  }

  @Test
  void whenTheAirDiesTheReceiverGivesUpAndListsWhatIsMissing() throws IOException {
    Path sent = Links.randomFile(folder, 5000);
    DataProgress result =
        transfer(sent, 0, air -> Links.gated(air, n -> n / PERIOD == 1 || n > 4 * PERIOD ? 0 : 1));
    assertThat(result.ended()).isTrue();
    assertThat(result.complete()).isFalse();
    assertThat(result.bytes()).isEqualTo(3 * 512);
    assertThat(result.missing())
        .containsExactly(new DataProgress.Gap(512, 1024), new DataProgress.Gap(2048, 5000));
    assertThat(received()).doesNotExist();
    assertThat(Files.readString(folder.resolve("missing.txt")))
        .contains("3464 of 5000 bytes are missing")
        .endsWith("\n512-1023\n2048-4999\n");
    byte[] kept = Arrays.copyOf(Files.readAllBytes(sent), 2048);
    Arrays.fill(kept, 512, 1024, (byte) 0);
    assertThat(folder.resolve("received.partial")).hasBinaryContent(kept);
  }

  @Test
  void aFileThatChangesWhileItIsSentIsNotCalledWhole() throws IOException {
    Path sent = Links.randomFile(folder, 3000);
    try (DataSource source = DataSource.open(sent, FORMAT)) {
      Files.write(sent, new byte[3000]);
      DataProgress result = Links.listen(source.once(), source.onceSamples(), FORMAT, received());
      assertThat(result.shortfall()).contains("SHA-256 is wrong");
    }
    assertThat(received()).doesNotExist();
  }

  @Test
  void whatCannotBeSentOrWouldBeOverwrittenIsRefused() throws IOException {
    Path huge = folder.resolve("huge");
    try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength(DataFormat.MAX_FILE_BYTES + 1);
    }
    assertThatThrownBy(() -> DataSource.open(huge, FORMAT)).hasMessageContaining("over 2 GiB");
    assertThatThrownBy(() -> DataSource.open(folder, FORMAT)).hasMessageContaining("a folder");
    assertThatThrownBy(() -> DataSource.open(received(), FORMAT))
        .hasMessageContaining("no such file");
    Files.writeString(folder.resolve("received.partial"), "earlier");
    assertThatThrownBy(() -> DataReceiver.builder(FORMAT, received()).build().prepare())
        .hasMessageContaining("already exists");
  }

  private Path received() {
    return folder.resolve("received.bin");
  }

  private static IqBuffer middle(Waveform sender, long period) {
    IqBuffer samples = new IqBuffer(PERIOD - 64);
    sender.render(period * PERIOD + 48, samples, 0, samples.length());
    return samples;
  }

  private DataProgress transfer(Path sent, double loss, UnaryOperator<Waveform> channel) {
    DataReceiver receiver =
        DataReceiver.builder(FORMAT, received())
            .leadSamples(LATENCY + 5 * INTERVAL)
            .patienceSamples(500_000)
            .build();
    try (DataSource source = DataSource.open(sent, FORMAT);
        Flowgraph graph = new Flowgraph()) {
      DataSender sender = source.newSender();
      Air air = new Air(sender, channel.apply(sender), loss);
      graph.from(air).through(receiver).to(air.in());
      graph.run();
    }
    return receiver.progress();
  }

  /** Plays the sender up to a fixed latency ahead of the last request. */
  private final class Air implements Processor<DataRequest[], IqBuffer> {
    private final Input<DataRequest[]> in = new Input<>("in", DataRequest.STREAM).anyRate();
    private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
    private final Random random = new Random(7);
    private final DataSender sender;
    private final Waveform heard;
    private final double loss;
    private long allowed;

    Air(DataSender sender, Waveform heard, double loss) {
      this.sender = sender;
      this.heard = heard;
      this.loss = loss;
      out.sampleRate(FORMAT.sampleRateHz());
    }

    @Override
    public Input<DataRequest[]> in() {
      return in;
    }

    @Override
    public Output<IqBuffer> out() {
      return out;
    }

    @Override
    public Block.Status work() {
      if (out.position() == allowed && in.available() > 0) {
        byte[] request = in.buffer()[in.offset()].bytes();
        allowed = LATENCY + in.position() * INTERVAL;
        requests.add(request);
        if (in.position() == 0 || random.nextDouble() >= loss) {
          sender.accept(request);
        }
        in.consume(1);
      }
      int count = (int) Math.min(out.space(), allowed - out.position());
      if (count > 0) {
        heard.render(out.position(), out.buffer(), out.offset(), count);
        out.produce(count);
      }
      return Status.OK;
    }
  }
}
