package dev.lockstep.calibration.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.calibration.network.Packet.Batch;
import dev.lockstep.calibration.network.Packet.Body;
import dev.lockstep.calibration.network.Packet.Reason;
import dev.lockstep.calibration.network.WireFormat.MalformedException;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.node.TransmitterStatus;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WireFormatTest {
  private static final Feedback FULL =
      new Feedback(
          3,
          9,
          true,
          new Schedule(4, 1),
          new Feedback.Answer(5, -1),
          List.of(
              new Sighting.Missing(),
              new Sighting.Found(7, 1, 2, 0.5),
              new Sighting.Heard(8, -2, 0.5, 1),
              new Sighting.Faint()));
  private static final List<Body> BODIES =
      List.of(
          new Packet.Hello(2, "ab".repeat(32)),
          new Packet.Status(new TransmitterStatus(3, State.PILOTS, 1, Double.NaN, 0.5, 6)),
          new Packet.Welcome(new LinkImpairments(0.1, 0, 0.02)),
          new Packet.Refusal(Reason.INDEX_TAKEN, "seed: 1\n"),
          new Batch(List.of(FULL, new Feedback(3, 10, false, null, null, List.of()))),
          new Packet.End());

  private final WireFormat wire = new WireFormat(4);

  @Test
  void everyKindOfPacketComesBackAsItWas() throws MalformedException {
    for (Body body : BODIES) {
      Packet packet = new Packet(-1, 2, body);
      assertThat(wire.decode(wire.encode(packet))).isEqualTo(packet);
    }
  }

  @Test
  void theBytesAreThoseThatTheManualDescribes() {
    String expected =
        """
        4c4b5354 01 05 0000000000000001 0000000000000002 0001
        0000000000000003 0000000000000009 0f
        0000000000000004 0001
        0000000000000005 ffffffffffffffff
        00
        01 00000007 3ff0000000000000 4000000000000000 3fe0000000000000
        02 0000000000000008 c000000000000000 3fe0000000000000 3ff0000000000000
        03
        """;
    assertThat(HexFormat.of().formatHex(wire.encode(new Packet(1, 2, new Batch(List.of(FULL))))))
        .isEqualTo(expected.replaceAll("\\s", ""));
    assertThat(State.values())
        .containsExactly(State.SILENT, State.BEACON, State.PILOTS, State.IN_STEP);
    assertThat(Reason.values())
        .containsExactly(
            Reason.EXPERIMENT,
            Reason.INDEX_TAKEN,
            Reason.KEY_OF_ANOTHER_INDEX,
            Reason.OTHER_MESSAGE);
  }

  @Test
  void refusesValuesThatWouldPoisonATransmitter() {
    byte[] notANumber = wire.encode(new Packet(1, 2, new Batch(List.of(FULL))));
    ByteBuffer.wrap(notANumber).putDouble(notANumber.length - 25, Double.NaN);
    assertThatThrownBy(() -> wire.decode(notANumber)).isInstanceOf(MalformedException.class);
    for (Feedback bad :
        List.of(
            new Feedback(1, -1, false, null, null, List.of()),
            new Feedback(1, 1, false, new Schedule(0, 4), null, List.of()),
            new Feedback(1, 1, false, null, new Feedback.Answer(2, 0), List.of()),
            new Feedback(1, 1, false, null, null, List.of(new Sighting.Faint())))) {
      byte[] bytes = wire.encode(new Packet(1, 2, new Batch(List.of(bad))));
      assertThatThrownBy(() -> wire.decode(bytes)).isInstanceOf(MalformedException.class);
    }
  }

  @Property(seed = "7", tries = 2000)
  void cutAndMutatedBytesGiveAPacketOrARefusal(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = wire.encode(new Packet(1, 2, BODIES.get(random.nextInt(BODIES.size()))));
    int length = random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length + 9);
    byte[] bytes = Arrays.copyOf(whole, length);
    bytes[random.nextInt(length)] = (byte) random.nextInt();
    try {
      Packet packet = wire.decode(bytes);
      assertThat(wire.decode(wire.encode(packet))).isEqualTo(packet);
    } catch (MalformedException e) {
      assertThat(e.getMessage()).hasLineCount(1);
    }
  }
}
