package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PacketCode.BODY_SYMBOLS;

import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns all of its input, as one file, into the QPSK symbols of packets. Every header holds the
 * file's length, so the input waits in a temporary file until it ends. Ports: {@code in}, {@code
 * out}.
 */
final class PacketEncoder implements Processor<byte[], byte[]> {
  private final Input<byte[]> in = new Input<>("in", StreamType.BYTE).anyRate();
  private final Output<byte[]> out = new Output<>("out", StreamType.BYTE);
  private final long rounds;
  private final Packet packet = new Packet();
  private final PacketCode code = new PacketCode();
  private final byte[] symbols = new byte[BODY_SYMBOLS];
  private @Nullable Spool spool;
  private @Nullable OutgoingFile file;
  private long sent;

  /** Makes one that sends the whole file {@code rounds} times. */
  PacketEncoder(long rounds) {
    this.rounds = rounds;
  }

  @Override
  public Input<byte[]> in() {
    return in;
  }

  @Override
  public Output<byte[]> out() {
    return out;
  }

  @Override
  public void start() {
    spool = new Spool("the input");
  }

  @Override
  public Status work() {
    if (file == null) {
      Spool copy = Objects.requireNonNull(spool);
      if (in.available() > 0) {
        copy.write(in.buffer(), in.offset(), in.available());
        in.consume(in.available());
      }
      if (!in.ended()) {
        return Status.OK;
      }
      file = copy.finish();
    }
    while (out.space() > 0 && sent < rounds * file.packets() * BODY_SYMBOLS) {
      int from = (int) (sent % BODY_SYMBOLS);
      if (from == 0) {
        file.read((int) (sent / BODY_SYMBOLS % file.packets()), packet);
        code.encode(packet, symbols, 0);
      }
      int count = Math.min(out.space(), BODY_SYMBOLS - from);
      System.arraycopy(symbols, from, out.buffer(), out.offset(), count);
      out.produce(count);
      sent += count;
    }
    return Status.OK;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    } else if (spool != null) {
      spool.discard();
    }
  }
}
