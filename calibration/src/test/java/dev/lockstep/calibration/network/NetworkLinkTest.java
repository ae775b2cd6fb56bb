package dev.lockstep.calibration.network;

import static dev.lockstep.calibration.network.Loopback.await;
import static dev.lockstep.calibration.network.Loopback.feedback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.network.WireFormat.MalformedException;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

class NetworkLinkTest {
  private static final TransmitterStatus STATUS =
      new TransmitterStatus(1, TransmitterStatus.State.IN_STEP, 1, 2, 3, 4);
  private static final String JOINED = "joined the receiver";

  private final Loopback net = new Loopback();
  private final WireFormat wire = new WireFormat(FrameLayout.builder(2e6, 4).build());

  @AfterEach
  void closeLinks() {
    net.close();
  }

  @Test
  void nodesStartInAnyOrderAndARestartedReceiverIsHeard() {
    NetworkTransmitterLink early = net.transmitter(0);
    NetworkReceiverLink receiver = net.receiver();
    NetworkTransmitterLink late = net.transmitter(1, "duration=9 s", "transmitters.1.gain=3");
    net.awaitNews(JOINED, 2);
    for (int slot = 0; slot < 300; slot++) {
      receiver.broadcast(feedback(5, slot));
    }
    for (int slot = 0; slot < 300; slot++) {
      assertThat(await(early::poll)).isEqualTo(await(late::poll)).isEqualTo(feedback(5, slot));
    }
    late.report(STATUS);
    assertThat(await(receiver::poll)).isEqualTo(STATUS);

    receiver.close();
    NetworkReceiverLink restarted = net.receiver();
    net.awaitNews("joined the feedback link", 4);
    restarted.broadcast(feedback(6, 0));
    assertThat(await(early::poll)).isEqualTo(feedback(6, 0));
    AtomicBoolean ended = new AtomicBoolean();
    early.whenEnded(() -> ended.set(true));
    assertThat(ended).isFalse();
    restarted.broadcast(feedback(6, net.plan().slots() - 1));
    restarted.close();
    await(ended::get);
    assertThat(early.refusal()).isEmpty();
  }

  @Test
  void aTransmitterWithAnotherExperimentIsToldWhichKeysDiffer() {
    net.receiver();
    NetworkTransmitterLink link = net.transmitter(5, "seed=2", "transmitters=6");
    assertThat(await(() -> link.refusal().orElse(null)))
        .contains("seed is '2' here but '1' there, transmitters is '6' here but '4' there;");
    net.awaitNews("its experiment differs", 1);
  }

  @Test
  void theReceiversLossReachesEachTransmitterIndependently() {
    NetworkReceiverLink receiver = net.receiver("feedback.loss=30%");
    List<NetworkTransmitterLink> links = List.of(net.transmitter(0), net.transmitter(1));
    net.awaitNews(JOINED, 2);
    for (int slot = 0; slot < 2100; slot++) {
      receiver.broadcast(feedback(1, slot));
    }
    List<BitSet> heard = List.of(new BitSet(), new BitSet());
    for (int n = 0; n < 2; n++) {
      for (long slot; (slot = await(links.get(n)::poll).slot()) < 2000; ) {
        heard.get(n).set((int) slot);
      }
      assertThat(heard.get(n).cardinality()).isBetween(1330, 1470);
    }
    heard.get(0).and(heard.get(1));
    assertThat(heard.get(0).cardinality()).isBetween(900, 1060);
  }

  @Test
  void delayAndJitterHoldFeedbackBackInOrder() {
    Impairment impairment =
        new Impairment(net.plan("slot=1 ms", "feedback.delay=5 ms", "feedback.jitter=20 ms"), 0);
    List<Long> slots = new ArrayList<>();
    LongSummaryStatistics lateness = new LongSummaryStatistics();
    for (long slot = 0; slot < 1000; slot++) {
      long now = slot;
      impairment.pass(
          feedback(1, slot),
          due -> {
            slots.add(due.slot());
            lateness.accept(now - due.slot());
          });
    }
    assertThat(slots).isSorted().hasSizeGreaterThanOrEqualTo(975);
    assertThat(lateness.getMin()).isBetween(5L, 15L);
    assertThat(lateness.getMax()).isEqualTo(25);
  }

  @Test
  void anIndexIsHeldOnlyWhileItsProcessLives() {
    net.receiver();
    NetworkTransmitterLink first = net.transmitter(2);
    net.awaitNews(JOINED, 1);
    NetworkTransmitterLink second = net.transmitter(2);
    assertThat(await(() -> second.refusal().orElse(null))).contains("transmitter 2 already");
    first.close();
    await(() -> second.refusal().isEmpty());
  }

  @Test
  void onlyHoldersOfTheRightKeysTakePart(@TempDir Path folder) throws IOException {
    for (String name : List.of("right", "wrong", "stranger")) {
      LinkKeys.generate(folder.resolve(name), 4, false);
    }
    Path stranger = folder.resolve("stranger");
    replace(stranger.resolve("receiver.key"), folder.resolve("right/receiver.key"));
    replace(stranger.resolve("tx3.key_secret"), folder.resolve("right/tx2.key_secret"));
    NetworkReceiverLink receiver = net.receiver("feedback.keys=" + folder.resolve("right"));
    List<NetworkTransmitterLink> outsiders =
        List.of(
            net.transmitter(1),
            net.transmitter(1, "feedback.keys=" + folder.resolve("wrong")),
            net.transmitter(1, "feedback.keys=" + stranger),
            net.transmitter(3, "feedback.keys=" + stranger));
    net.awaitNews("unknown key", 1);
    assertThat(await(() -> outsiders.get(3).refusal().orElse(null)))
        .contains("another transmitter's");

    NetworkTransmitterLink member = net.transmitter(1, "feedback.keys=" + folder.resolve("right"));
    net.awaitNews(JOINED, 1);
    receiver.broadcast(feedback(1, 0));
    assertThat(await(member::poll)).isEqualTo(feedback(1, 0));
    assertThat(outsiders).allSatisfy(link -> assertThat(link.poll()).isNull());
  }

  @Test
  void anyAddressButLoopbackNeedsKeys() {
    for (String host : List.of("0.0.0.0", "192.0.2.1", "127.0.0.1.invalid", "[::]")) {
      assertThatThrownBy(() -> LinkKeys.of(Optional.empty(), FeedbackAddress.parse(host)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("lockstep keygen");
    }
    assertThat(LinkKeys.of(Optional.empty(), FeedbackAddress.DEFAULT)).isEmpty();
  }

  @Test
  void aSecondReceiverOnTheSamePortIsRefused() {
    net.receiver();
    assertThatThrownBy(net::receiver).hasMessageContaining("in use");
  }

  @Test
  void aTransmitterPassesOnNothingMalformedStaleOrRepeated() throws MalformedException {
    ZMQ.Socket receiver = net.standIn(SocketType.ROUTER);
    NetworkTransmitterLink link = net.transmitter(0);
    byte[] route = receiver.recv();
    Packet hello = wire.decode(receiver.recv());
    long token = hello.token();
    long now = hello.clockNanos();
    byte[] otherVersion = batch(token, now, feedback(2, 50));
    otherVersion[4]++;
    for (byte[] bytes :
        List.of(
            batch(token, now, feedback(1, 7)),
            batch(token, now, feedback(2, 3)),
            batch(token, now, feedback(2, 3)),
            batch(token, now, feedback(2, 2)),
            batch(token, now, feedback(1, 8)),
            batch(token + 1, now, feedback(2, 50)),
            batch(token, now - 2_000_000_000L, feedback(2, 50)),
            batch(token, Long.MAX_VALUE, feedback(2, 50)),
            otherVersion,
            new byte[0],
            new byte[WireFormat.MAX_BYTES + 1],
            batch(token, now, feedback(2, 4)))) {
      receiver.sendMore(route);
      receiver.send(bytes);
    }
    assertThat(List.of(await(link::poll), await(link::poll), await(link::poll)))
        .containsExactly(feedback(1, 7), feedback(2, 3), feedback(2, 4));
    assertThat(link.ignored()).isEqualTo(9);
    net.awaitNews("wire version 3", 1);
  }

  @Test
  void aReceiverCarriesOnThroughBadMessages() {
    NetworkReceiverLink receiver = net.receiver();
    NetworkTransmitterLink link = net.transmitter(1);
    net.awaitNews(JOINED, 1);
    net.standIn(SocketType.DEALER).send(new byte[8 << 20]);
    ZMQ.Socket peer = net.standIn(SocketType.DEALER);
    String digest = Agreement.of(net.plan()).digest();
    byte[] hello = wire.encode(new Packet(9, 1, new Packet.Hello(0, digest)));
    peer.send(hello);
    peer.send(hello);
    peer.send("LKST");
    peer.sendMore(hello);
    peer.send(hello);
    peer.send(wire.encode(new Packet(9, 2, new Packet.Status(STATUS))));
    peer.send(batch(9, 3, feedback(1, 0)));
    await(() -> receiver.ignored() == 5);

    assertThat(receiver.poll()).isNull();
    receiver.broadcast(feedback(1, 1));
    assertThat(await(link::poll)).isEqualTo(feedback(1, 1));
  }

  private byte[] batch(long token, long clockNanos, Feedback feedback) {
    return wire.encode(new Packet(token, clockNanos, new Packet.Batch(List.of(feedback))));
  }

  private static void replace(Path target, Path source) throws IOException {
    Files.copy(source, target, StandardCopyOption.REPLACE_EXISTING);
  }
}
