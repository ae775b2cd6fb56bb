package dev.lockstep.calibration.network;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/** Packets as bytes, big-endian. Reading checks every field. Not thread-safe. */
final class WireFormat {
  static final int VERSION = 1;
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
  private final ByteBuffer out = ByteBuffer.allocate(MAX_BYTES);

  /** Bytes that are no packet of this version. */
  static final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int version;

    MalformedException(int version) {
      super(null, null, false, false);
      this.version = version;
    }

    boolean isOtherVersion() {
      return version != VERSION;
    }

    @Override
    public String getMessage() {
      return isOtherVersion()
          ? "a message of wire version "
              + version
              + ", not "
              + VERSION
              + "; install one Lockstep on all hosts"
          : "a malformed message";
    }
  }

  WireFormat(int transmitters) {
    this.transmitters = transmitters;
  }

  byte[] encode(Packet packet) {
    out.clear().putInt(MAGIC).put((byte) VERSION).put((byte) 0);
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
      int version = in.get() & 0xFF;
      if (version != VERSION) {
        throw new MalformedException(version);
      }
      int type = in.get();
      Packet packet = new Packet(in.getLong(), in.getLong(), read(type, in));
      require(!in.hasRemaining());
      return packet;
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new MalformedException(VERSION);
    }
  }

  static void require(boolean valid) throws MalformedException {
    if (!valid) {
      throw new MalformedException(VERSION);
    }
  }

  private int write(Body body) {
    if (body instanceof Hello hello) {
      out.putChar((char) hello.index()).put(HexFormat.of().parseHex(hello.digest()));
      return HELLO;
    } else if (body instanceof Status report) {
      TransmitterStatus status = report.status();
      out.putChar((char) status.index()).put(code(status.state()));
      out.putDouble(status.offsetHz()).putDouble(status.delaySamples());
      out.putDouble(status.latencySeconds()).putLong(status.shortfalls());
      return STATUS;
    } else if (body instanceof Refusal refusal) {
      byte[] text = refusal.text().getBytes(UTF_8);
      out.put(code(refusal.reason())).putChar((char) text.length).put(text);
      return REFUSAL;
    } else if (body instanceof Batch batch) {
      out.putChar((char) batch.slots().size());
      batch.slots().forEach(feedback -> FeedbackFormat.write(feedback, out));
      return BATCH;
    } else if (body instanceof Welcome welcome) {
      Troubles troubles = welcome.troubles();
      out.putDouble(troubles.loss())
          .putDouble(troubles.delaySeconds())
          .putDouble(troubles.jitterSeconds());
      return WELCOME;
    }
    return END;
  }

  private Body read(int type, ByteBuffer in) throws MalformedException {
    return switch (type) {
      case HELLO -> new Hello(in.getChar(), HexFormat.of().formatHex(bytes(in, DIGEST_BYTES)));
      case STATUS -> new Status(status(in));
      case WELCOME -> new Welcome(new Troubles(upTo(1, in), upTo(10, in), upTo(10, in)));
      case REFUSAL ->
          new Refusal(constant(Reason.values(), in), new String(bytes(in, in.getChar()), UTF_8));
      case BATCH -> {
        List<Feedback> slots = new ArrayList<>();
        for (int count = in.getChar(); count > 0; count--) {
          slots.add(FeedbackFormat.read(in, transmitters));
        }
        yield new Batch(slots);
      }
      case END -> new End();
      default -> throw new MalformedException(VERSION);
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
