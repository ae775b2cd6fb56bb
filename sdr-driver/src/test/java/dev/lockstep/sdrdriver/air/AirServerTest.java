package dev.lockstep.sdrdriver.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class AirServerTest implements AirServer.Observer {
  private static final RadioSettings TUNING = new RadioSettings(915e6, 1e5);
  private static final Duration LONG = Duration.ofMinutes(1);

  private final List<String> events = new CopyOnWriteArrayList<>();
  private final IqBuffer level = new IqBuffer(1000);
  private AirServer server;
  private FutureTask<Object> running;

  @Override
  public void happened(double seconds, int radio, AirServer.Event event) {
    events.add(radio + " " + event);
  }

  @Override
  public void advanced(AirTruth truth) {}

  private void serve(AirSettings.Builder settings, double speed, Duration patience, Duration linger)
      throws IOException {
    Arrays.fill(level.i(), 0.5f);
    server = new AirServer(settings.build(), 2, TUNING, 1, 0);
    running =
        new FutureTask<>(
            () -> {
              server.run(new AirServer.Pace(speed, patience, linger), this);
              return "ended";
            });
    new Thread(running).start();
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
    running.get();
  }

  private TransmitStream transmitter(int index) {
    TransmitStream stream = RemoteAir.transmitter(server.port(), index).transmit(TUNING);
    stream.write(level, 0, level.length());
    stream.start();
    return stream;
  }

  private ReceiveStream receiver() {
    ReceiveStream stream = RemoteAir.receiver(server.port()).receive(TUNING);
    stream.start();
    return stream;
  }

  /** Keeps the transmitters fed until the receiver has got the samples. */
  private IqBuffer listen(ReceiveStream receiver, int samples, TransmitStream... transmitters) {
    IqBuffer heard = new IqBuffer(samples);
    for (int got = 0; got < samples && !Thread.interrupted(); LockSupport.parkNanos(200_000)) {
      for (TransmitStream transmitter : transmitters) {
        transmitter.write(level, 0, level.length());
      }
      got += receiver.read(heard, got, samples - got);
    }
    return heard;
  }

  /** Listens in short runs until the level is the one expected. */
  private void awaitLevel(double expected, ReceiveStream receiver, TransmitStream... transmitters) {
    double level = -1;
    for (int run = 0; run < 100 && Math.abs(level - expected) > 1e-4; run++) {
      level = AirFixture.at(listen(receiver, 1000, transmitters), 0).abs();
    }
    assertThat(level).isCloseTo(expected, within(1e-4));
  }

  @Test
  void aServedReceiverKnowsItsTransfersIsWokenByThemAndSetsItsGain() throws Exception {
    serve(AirFixture.clean(2).rxTransferSeconds(0.01), 1, LONG, LONG);
    TransmitStream first = transmitter(0);
    ReceiveStream receiver = receiver();
    assertThat(receiver.transferSamples()).isEqualTo(1000);
    awaitLevel(0.25, receiver, first);
    receiver.setGainDb(20 * Math.log10(3));
    awaitLevel(0.75, receiver, first);
    first.close();
    for (int transfer = 0; transfer < 5; transfer++) {
      while (receiver.backlog() == 0) {
        receiver.awaitSamples(Long.MAX_VALUE);
      }
      assertThat(receiver.read(level, 0, level.length())).isEqualTo(1000);
    }
  }

  @Test
  void theAirWaitsForSlowNodesSoNoSampleIsLost() throws Exception {
    serve(AirFixture.clean(2).eightBit(true).rxTransferSeconds(0.01), 1, LONG, LONG);
    TransmitStream first = transmitter(0);
    ReceiveStream receiver = receiver();
    awaitLevel(0.25, receiver, first);
    for (int pause = 0; pause < 3; pause++) {
      Thread.sleep(40);
      assertThat(listen(receiver, 3000, first).i()).containsOnly(0.25f);
    }
    assertThat(first.shortfalls() + receiver.shortfalls()).isZero();
  }

  @Test
  void theAirIsNeverAheadOfTheSlowedWallClock() throws Exception {
    serve(AirFixture.clean(2), 0.2, LONG, LONG);
    long began = System.nanoTime();
    listen(receiver(), 5000);
    assertThat(Duration.ofNanos(System.nanoTime() - began))
        .isGreaterThanOrEqualTo(Duration.ofMillis(250));
  }

  @Test
  void nodesLeaveAndComeBackAndTheAirEndsAfterTheLast() throws Exception {
    serve(AirFixture.clean(2), 1, LONG, Duration.ofMillis(50));
    ReceiveStream receiver = receiver();
    TransmitStream first = transmitter(0);
    TransmitStream second = transmitter(1);
    awaitLevel(0.5, receiver, first, second);
    first.close();
    second.close();
    awaitLevel(0, receiver);
    second = transmitter(1);
    awaitLevel(0.25, receiver, second);
    second.close();
    receiver.close();
    assertThat(running.get()).isEqualTo("ended");
    assertThat(events)
        .containsSubsequence("1 STARTED", "1 LEFT", "1 STARTED", "1 LEFT")
        .contains("-1 LEFT");
  }

  @Test
  void aStalledNodeIsDroppedAndTold() throws Exception {
    serve(AirFixture.clean(2), 1, Duration.ofMillis(200), LONG);
    TransmitStream stalled = transmitter(0);
    assertThatThrownBy(
            () -> {
              while (!Thread.interrupted()) {
                stalled.write(level, 0, 0);
                Thread.sleep(5);
              }
            })
        .isInstanceOf(RadioException.class)
        .hasMessageContaining("sim:tx0 kept the air waiting");
  }

  @Test
  void anUnplugFaultAndTheEndOfTheAirReachTheNodes() throws Exception {
    serve(
        AirFixture.clean(2).faults(List.of(new Fault(Fault.Kind.UNPLUG, 1, 0.05))), 1, LONG, LONG);
    TransmitStream doomed = transmitter(1);
    ReceiveStream receiver = receiver();
    assertThatThrownBy(() -> listen(receiver, 1_000_000, doomed))
        .hasMessageContaining("sim:tx1 was unplugged");
    server.close();
    assertThatThrownBy(() -> listen(receiver, 1_000_000))
        .isInstanceOf(RadioException.class)
        .hasMessageContaining("air");
  }

  @Test
  void aNodeThatDoesNotFitIsToldWhyAndHarmsNoOther() throws Exception {
    serve(AirFixture.clean(2), 1, LONG, LONG);
    TransmitStream first = transmitter(0);
    assertThatThrownBy(() -> transmitter(0))
        .isInstanceOf(RadioException.class)
        .hasMessageContaining("in use");
    assertThatThrownBy(() -> transmitter(2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use 0 to 1");
    assertThatThrownBy(
            () -> RemoteAir.receiver(server.port()).receive(new RadioSettings(915e6, 2e5)))
        .hasMessageContaining("same sample_rate");
    for (String junk : List.of("GET / HTTP/1.1\r\n\r\n", "\0\0\0\3\1ab")) {
      try (Socket stray = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
        stray.getOutputStream().write(junk.getBytes(StandardCharsets.US_ASCII));
        assertThat(stray.getInputStream().readAllBytes()).hasSizeLessThan(200);
      }
    }
    awaitLevel(0.25, receiver(), first);
  }
}
