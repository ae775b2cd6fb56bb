package dev.lockstep.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.network.NetworkReceiverLink;
import dev.lockstep.calibration.network.NetworkTransmitterLink;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.TransmitterStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** Plays a release's captured messages to today's links, from a bare socket on loopback. */
@ParameterizedClass
@MethodSource("dev.lockstep.cli.release.Releases#folders")
class ReleasedWireTest {
  private static final int TOKEN_AT = 6;
  private static final int CLOCK_AT = 14;
  private static final int BODY_AT = 22;

  private final Path release;
  private final JsonNode captured;
  private final String address;
  private final ZContext context = new ZContext();
  private long clock;

  ReleasedWireTest(Path release) throws IOException {
    this.release = release;
    captured = new ObjectMapper().readTree(release.resolve("wire.json").toFile());
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
  }

  @AfterEach
  void closeSockets() {
    context.close();
  }

  @Test
  void theReceiverAdmitsAReleasedTransmitterByItsStoredKeysAndReadsItsStatus() throws IOException {
    try (NetworkReceiverLink link = listen("feedback.keys=" + release.resolve("throwaway-keys"))) {
      ZMQ.Socket peer = socket(SocketType.DEALER);
      peer.setCurveServerKey(key("receiver.key", "public"));
      peer.setCurvePublicKey(key("tx0.key_secret", "public"));
      peer.setCurveSecretKey(key("tx0.key_secret", "secret"));
      peer.connect("tcp://" + address);
      assertAnswer(peer, fresh("hello-1", 1), "refusal-2");
      assertAnswer(peer, fresh("hello-0", 1), "welcome");
      for (String kind : kinds("status-")) {
        assertAnswer(peer, fresh("hello-0", 1), "welcome");
        peer.send(fresh(kind, 1));
        TransmitterStatus status = await(link::poll);
        assertThat(
                numbers(
                    status.index(),
                    status.state().ordinal(),
                    status.offsetHz(),
                    status.delaySamples(),
                    status.latencySeconds(),
                    status.shortfalls()))
            .as(kind)
            .isEqualTo(values(kind));
      }
    }
  }

  @Test
  void theReceiverRefusesAnotherExperimentInTheReleasedWords() {
    try (NetworkReceiverLink link = listen()) {
      ZMQ.Socket peer = socket(SocketType.DEALER);
      peer.connect("tcp://" + address);
      byte[] hello = fresh("hello-0", 1);
      hello[hello.length - 1] ^= 1;
      assertAnswer(peer, hello, "refusal-0");
      assertThat(link.poll()).isNull();
    }
  }

  @Test
  void aTransmitterReadsEveryKindOfReleasedFeedback() {
    ZMQ.Socket receiver = standInReceiver();
    assertThat(kinds("feedback-")).hasSize(8);
    for (String kind : kinds("feedback-")) {
      try (NetworkTransmitterLink link = connect()) {
        AtomicBoolean ended = new AtomicBoolean();
        link.whenEnded(() -> ended.set(true));
        List<Double> expected = values(kind);
        List<Double> got = new ArrayList<>(expected.subList(0, 1));
        for (int slot = 0; slot < expected.get(0); slot++) {
          got.addAll(numbers(await(() -> answering(receiver, link::poll, "welcome", kind))));
        }
        assertThat(got).as(kind).isEqualTo(expected);
        await(() -> answering(receiver, () -> ended.get() ? true : null, "end"));
      }
    }
  }

  @Test
  void aTransmitterUnderstandsEveryReleasedRefusal() {
    ZMQ.Socket receiver = standInReceiver();
    List<String> reasons = List.of("seed", "index", "key");
    for (int reason = 0; reason < reasons.size(); reason++) {
      String kind = "refusal-" + reason;
      try (NetworkTransmitterLink link = reason == 0 ? connect("seed=2") : connect()) {
        assertThat(await(() -> answering(receiver, () -> link.refusal().orElse(null), kind)))
            .contains(reasons.get(reason));
      }
    }
  }

  /** Returns the result, or if there is none yet, answers any hello with the captured messages. */
  private <T> T answering(ZMQ.Socket receiver, Supplier<T> result, String... kinds) {
    T value = result.get();
    byte[] route = value == null ? receiver.recv(ZMQ.DONTWAIT) : null;
    if (route != null) {
      byte[] hello = receiver.recv();
      for (String kind : kinds) {
        byte[] reply = bytes(kind);
        System.arraycopy(hello, TOKEN_AT, reply, TOKEN_AT, BODY_AT - TOKEN_AT);
        receiver.sendMore(route);
        receiver.send(reply);
      }
    }
    return value;
  }

  private void assertAnswer(ZMQ.Socket peer, byte[] question, String kind) {
    peer.send(question);
    byte[] expected = bytes(kind);
    System.arraycopy(question, TOKEN_AT, expected, TOKEN_AT, BODY_AT - TOKEN_AT);
    assertThat(peer.recv()).as(kind).isEqualTo(expected);
  }

  /** Lists a slot's fields in the order of the wire. */
  private static List<Double> numbers(Feedback slot) {
    int flags =
        (slot.clocksLocked() ? 1 : 0)
            | (slot.schedule() == null ? 0 : 2)
            | (slot.answer() == null ? 0 : 4)
            | (slot.sightings().isEmpty() ? 0 : 8);
    List<Double> all = new ArrayList<>(numbers(slot.session(), slot.slot(), flags));
    if (slot.schedule() != null) {
      all.addAll(numbers(slot.schedule().firstSlot(), slot.schedule().singleTransmitter()));
    }
    if (slot.answer() != null) {
      all.addAll(numbers(slot.answer().step(), slot.answer().payload()));
    }
    for (Sighting seen : slot.sightings()) {
      if (seen instanceof Sighting.Found f) {
        all.addAll(numbers(1, f.beaconPeriod(), f.sample(), f.offsetHz(), f.offsetErrorHz()));
      } else if (seen instanceof Sighting.Heard h) {
        all.addAll(numbers(2, h.frame(), h.phaseRad(), h.delaySamples(), h.snr()));
      } else {
        all.add(seen instanceof Sighting.Missing ? 0.0 : 3.0);
      }
    }
    return all;
  }

  private static List<Double> numbers(double... values) {
    return Arrays.stream(values).boxed().toList();
  }

  private List<Double> values(String kind) {
    return Stream.of(captured.get(kind).get("values").asText().split(" "))
        .map(Double::valueOf)
        .toList();
  }

  private List<String> kinds(String prefix) {
    return captured.properties().stream()
        .map(kind -> kind.getKey())
        .filter(kind -> kind.startsWith(prefix))
        .toList();
  }

  private byte[] bytes(String kind) {
    return HexFormat.of().parseHex(captured.get(kind).get("hex").asText());
  }

  /** Returns a message with a later clock than any before, since a link drops repeats. */
  private byte[] fresh(String kind, long token) {
    return ByteBuffer.wrap(bytes(kind)).putLong(TOKEN_AT, token).putLong(CLOCK_AT, ++clock).array();
  }

  private byte[] key(String file, String half) throws IOException {
    String text = Files.readString(release.resolve("throwaway-keys").resolve(file));
    return ZMQ.Curve.z85Decode(text.split(half + "-key = \"")[1].substring(0, 40));
  }

  private Plan plan(String... overrides) {
    List<String> all = new ArrayList<>(List.of(overrides));
    all.add("feedback.address=" + address);
    Experiment experiment = Experiment.load(release.resolve("wire.yaml"), all);
    return Plan.acrossHosts(experiment, Message.of(experiment));
  }

  private NetworkReceiverLink listen(String... overrides) {
    Plan plan = plan(overrides);
    return NetworkReceiverLink.listen(
        plan, plan.experiment().feedback().address(), (warning, text) -> {});
  }

  private NetworkTransmitterLink connect(String... overrides) {
    return NetworkTransmitterLink.connect(plan(overrides), 0, (warning, text) -> {});
  }

  private ZMQ.Socket standInReceiver() {
    ZMQ.Socket receiver = socket(SocketType.ROUTER);
    receiver.bind("tcp://" + address);
    return receiver;
  }

  private ZMQ.Socket socket(SocketType type) {
    ZMQ.Socket socket = context.createSocket(type);
    socket.setReceiveTimeOut(30_000);
    socket.setHandshakeIvl(2000);
    return socket;
  }

  private static <T> T await(Supplier<T> source) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    T value = source.get();
    for (; value == null && System.nanoTime() < deadline; value = source.get()) {
      LockSupport.parkNanos(1_000_000);
    }
    assertThat(value).isNotNull();
    return value;
  }
}
