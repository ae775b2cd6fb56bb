package dev.lockstep.calibration.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.Sighting;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PackedFeedbackTest {
  private static final FrameLayout LAYOUT = FrameLayout.builder(8e6, 6).build();
  private static final Feedback FULL =
      new Feedback(
          3,
          159,
          true,
          new Schedule(40, 1),
          new Feedback.Answer(5, -1),
          List.of(
              new Sighting.Missing(),
              new Sighting.Found(7, 1234.56789, 2.5, 0.5),
              new Sighting.Heard(9, Math.PI / 2, -0.5, 100),
              new Sighting.Timed(9, 7, 0, 0.25, 10),
              new Sighting.Slipped(8, -23456.5),
              new Sighting.Faint()),
          List.of(
              new FeedbackPart.PilotInterval(4),
              new FeedbackPart.Latency(300),
              new FeedbackPart.MessageStart(12),
              new FeedbackPart.ChannelShape(2, Collections.nCopies(32, Math.PI / 4)),
              new FeedbackPart.Request(new byte[] {1, -2, 3})));

  private final FeedbackCodec codec = new FeedbackCodec(LAYOUT);
  private final WireFormat wire = new WireFormat(LAYOUT);

  @Test
  void everyKindOfSightingAndPartComesBackAsItWas() throws WireFormat.MalformedException {
    Packet packet = new Packet(1, 2, new Packet.Batch(List.of(FULL, FULL)));
    assertThat(wire.decode(wire.encode(packet))).isEqualTo(packet);
  }

  @Test
  void theBitsAreThoseThatTheManualDescribes() {
    // Slot 5 in order 12; not locked; an answer, 2 slots after its step, of the one bit 1; no
    // report.
    String bits = "1000000000101" + "0" + "1" + "1000010" + "1" + "1" + "0" + "0000000";
    byte[] bytes = wire.encode(new Packet(0, 0, new Packet.Batch(List.of(answer(5, 3)))));
    assertThat(Integer.toBinaryString(ByteBuffer.wrap(bytes).getInt(bytes.length - 4)))
        .isEqualTo(bits);
    assertThat(codec.bytes(answer(5, 3))).isEqualTo(4);
    assertThat(codec.bytes(new Feedback(0, 5, true, null, null, List.of()))).isZero();
  }

  @Property(seed = "1", tries = 200)
  void aPilotIsRoundedByLessThanHalfAStep(@ForAll long seed) {
    Random random = new Random(seed);
    Sighting.Heard sent =
        new Sighting.Heard(
            0,
            random.nextDouble(-3.14, 3.14),
            8 * random.nextGaussian(),
            random.nextDouble(1, 1e5));
    Feedback feedback = new Feedback(0, 15, false, null, null, Collections.nCopies(6, sent));
    Sighting.Heard got = (Sighting.Heard) codec.asReceived(feedback).sightings().get(5);
    assertThat(Math.IEEEremainder(got.phaseRad() - sent.phaseRad(), 2 * Math.PI))
        .isCloseTo(0, within(Math.PI / 1024));
    assertThat(got.delaySamples()).isCloseTo(sent.delaySamples(), within(8 / 512.0));
    assertThat(10 * Math.log10(got.snr() / sent.snr())).isCloseTo(0, within(0.5));
  }

  @Property(seed = "7", tries = 3000)
  void cutAndMutatedBytesGiveAPacketOrARefusal(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = wire.encode(new Packet(1, 2, new Packet.Batch(List.of(FULL))));
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length + 9));
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    try {
      Packet packet = wire.decode(bytes);
      assertThat(wire.decode(wire.encode(packet)).token()).isEqualTo(packet.token());
    } catch (WireFormat.MalformedException e) {
      assertThat(e.getMessage()).hasLineCount(1);
    }
  }

  private static Feedback answer(long slot, long step) {
    return new Feedback(0, slot, false, null, new Feedback.Answer(step, 1), List.of());
  }
}
