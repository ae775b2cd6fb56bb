package dev.lockstep.calibration.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.network.Packet.Batch;
import dev.lockstep.calibration.network.Packet.Body;
import dev.lockstep.calibration.network.Packet.End;
import dev.lockstep.calibration.network.Packet.Hello;
import dev.lockstep.calibration.network.Packet.Reason;
import dev.lockstep.calibration.network.Packet.Refusal;
import dev.lockstep.calibration.network.Packet.Status;
import dev.lockstep.calibration.network.Packet.Welcome;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.TransmitterStatus;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packets as bytes, big-endian. Reading checks every field. Not thread-safe. */
final class WireFormat {
  /** Stands for the version of bytes that show none. */
  private static final int NO_VERSION = -1;

  static final int MAX_BYTES = 1 << 16;

  private static final int MAGIC = 0x4C4B5354;
  private static final int TOKEN_AT = 6;
  private static final int DIGEST_BYTES = 32;
  private static final int HELLO = 1;
  private static final int STATUS = 2;
  private static final int WELCOME = 3;
  private static final int REFUSAL = 4;
  private static final int BATCH = 5;
  private static final int END = 6;

  private final int transmitters;
  private final int version;
  private final @Nullable PackedFeedback packed;
  private final ByteBuffer out = ByteBuffer.allocate(MAX_BYTES);

  /** Bytes that are no packet of this version. */
  static final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int version;

    MalformedException() {
      this(NO_VERSION);
    }

    MalformedException(int version) {
      super(null, null, false, false);
      this.version = version;
    }

    boolean isOtherVersion() {
      return version != NO_VERSION;
    }

    @Override
    public String getMessage() {
      return isOtherVersion()
          ? "a message of wire version "
              + version
              + "; give every host's experiment the same version, or install one Lockstep on all"
          : "a malformed message";
    }
  }

  /** Makes version 1. */
  WireFormat(int transmitters) {
    this.transmitters = transmitters;
    version = 1;
    packed = null;
  }

  /** Makes the version that goes with a layout. */
  WireFormat(FrameLayout layout) {
    transmitters = layout.transmitters();
    version = layout.version();
    packed = version == 1 ? null : new PackedFeedback(layout);
  }

  /** Returns the most bytes that a slot's feedback takes. */
  int maxBytes(Feedback feedback) {
    return packed == null ? FeedbackFormat.maxBytes(feedback) : PackedFeedback.maxBytes(feedback);
  }

  byte[] encode(Packet packet) {
    out.clear().putInt(MAGIC).put((byte) version).put((byte) 0);
    out.putLong(packet.token()).putLong(packet.clockNanos());
    out.put(TOKEN_AT - 1, (byte) write(packet.body()));
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Returns a copy of an encoded packet for another transmitter. */
  static byte[] readdress(byte[] packet, long token, long clockNanos) {
    return ByteBuffer.wrap(packet.clone())
        .putLong(TOKEN_AT, token)
        .putLong(TOKEN_AT + Long.BYTES, clockNanos)
        .array();
  }

  Packet decode(byte[] bytes) throws MalformedException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      require(bytes.length <= MAX_BYTES && in.getInt() == MAGIC);
      int stated = in.get() & 0xFF;
      if (stated != version) {
        throw new MalformedException(stated);
      }
      int type = in.get();
      Packet packet = new Packet(in.getLong(), in.getLong(), read(type, in));
      require(!in.hasRemaining());
      return packet;
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new MalformedException();
    }
  }

  static void require(boolean valid) throws MalformedException {
    if (!valid) {
      throw new MalformedException();
    }
  }

  private int write(Body body) {
    if (body instanceof Hello hello) {
      out.putChar((char) hello.index()).put(HexFormat.of().parseHex(hello.digest()));
      putIfNewer(hello.messageChecksum());
      return HELLO;
    } else if (body instanceof Status report) {
      TransmitterStatus status = report.status();
      out.putChar((char) status.index()).put(code(status.state()));
      out.putDouble(status.offsetHz()).putDouble(status.delaySamples());
      out.putDouble(status.latencySeconds()).putLong(status.shortfalls());
      putIfNewer(report.messageSamples());
      return STATUS;
    } else if (body instanceof Refusal refusal) {
      byte[] text = refusal.text().getBytes(UTF_8);
      out.put(code(refusal.reason())).putChar((char) text.length).put(text);
      return REFUSAL;
    } else if (body instanceof Batch batch) {
      out.putChar((char) batch.slots().size());
      putIfNewer(batch.slots().isEmpty() ? 0 : batch.slots().get(0).session());
      for (Feedback feedback : batch.slots()) {
        if (packed == null) {
          FeedbackFormat.write(feedback, out);
        } else {
          packed.write(feedback, out);
        }
      }
      return BATCH;
    } else if (body instanceof Welcome welcome) {
      LinkImpairments impairments = welcome.impairments();
      out.putDouble(impairments.loss())
          .putDouble(impairments.delaySeconds())
          .putDouble(impairments.jitterSeconds());
      return WELCOME;
    }
    return END;
  }

  private void putIfNewer(long value) {
    if (version > 1) {
      out.putLong(value);
    }
  }

  private long getIfNewer(ByteBuffer in, long otherwise) {
    return version > 1 ? in.getLong() : otherwise;
  }

  private Body read(int type, ByteBuffer in) throws MalformedException {
    return switch (type) {
      case HELLO ->
          new Hello(
              in.getChar(), HexFormat.of().formatHex(bytes(in, DIGEST_BYTES)), getIfNewer(in, 0));
      case STATUS -> new Status(status(in), Math.max(-1, getIfNewer(in, -1)));
      case WELCOME -> new Welcome(new LinkImpairments(upTo(1, in), upTo(10, in), upTo(10, in)));
      case REFUSAL ->
          new Refusal(constant(Reason.values(), in), new String(bytes(in, in.getChar()), UTF_8));
      case BATCH -> {
        List<Feedback> slots = new ArrayList<>();
        int count = in.getChar();
        long session = getIfNewer(in, 0);
        while (slots.size() < count) {
          slots.add(
              packed == null ? FeedbackFormat.read(in, transmitters) : packed.read(session, in));
        }
        yield new Batch(slots);
      }
      case END -> new End();
      default -> throw new MalformedException();
    };
  }

  private TransmitterStatus status(ByteBuffer in) throws MalformedException {
    TransmitterStatus status =
        new TransmitterStatus(
            in.getChar(),
            constant(TransmitterStatus.State.values(), in),
            finiteOrNaN(in),
            finiteOrNaN(in),
            finiteOrNaN(in),
            in.getLong());
    require(status.index() < transmitters && status.shortfalls() >= 0);
    return status;
  }

  private static double upTo(double max, ByteBuffer in) throws MalformedException {
    double value = in.getDouble();
    require(value >= 0 && value <= max);
    return value;
  }

  private static double finiteOrNaN(ByteBuffer in) throws MalformedException {
    double value = in.getDouble();
    require(!Double.isInfinite(value));
    return value;
  }

  private static byte[] bytes(ByteBuffer in, int count) {
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  @SuppressWarnings("EnumOrdinal") // A test pins the bytes on the wire.
  private static byte code(Enum<?> constant) {
    return (byte) constant.ordinal();
  }

  private static <E> E constant(E[] constants, ByteBuffer in) throws MalformedException {
    int code = in.get() & 0xFF;
    require(code < constants.length);
    return constants[code];
  }
}
