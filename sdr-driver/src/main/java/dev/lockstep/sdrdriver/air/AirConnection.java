package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.Daemons;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * One end of the TCP link between the air and a node. TCP, since it tells at once when a process
 * has died. Each direction has a thread, so sending never blocks; the protocol's own limits bound
 * what is queued.
 *
 * <p>A frame is a 32-bit length, a type byte and that type's fields, big-endian.
 */
final class AirConnection {
  /** "LAIR". */
  static final int MAGIC = 0x4c414952;

  static final int VERSION = 1;

  /** Node, first: int magic, int version, int radio (−1: receiver), double Hz, double S/s. */
  static final byte HELLO = 1;

  /**
   * Air, in answer: byte 1 if samples are cs8 and 0 if cf32, long first limit, int samples in a
   * receive transfer. The first release left the last out.
   */
  static final byte WELCOME = 2;

  /** Air, in answer to a hello that the user must change: the reason in UTF-8. */
  static final byte REFUSED = 3;

  /** Node: the stream starts. */
  static final byte START = 4;

  /** Either: samples in the welcome's format. */
  static final byte SAMPLES = 5;

  /** Air: long limit (0 for the receiver), long shortfalls. */
  static final byte STATE = 6;

  /** Receiver: long samples read in all. */
  static final byte READ = 7;

  /** Air, last: why, in UTF-8. */
  static final byte END = 8;

  /** Receiver: double gain in dB. */
  static final byte GAIN = 9;

  static final int FRAME_SAMPLES = 16_384;

  private static final int LONGEST_FRAME = 1 + FRAME_SAMPLES * SampleFormat.CF32.bytesPerSample();
  private static final int FIRST_FRAME_MILLIS = 30_000;
  private static final byte[] LAST = new byte[0];

  private final Socket socket;
  private final BlockingQueue<byte[]> outbox = new LinkedBlockingQueue<>();

  /** Hears from the link, on its thread. */
  interface Peer {
    void received(ByteBuffer frame) throws InterruptedException;

    void ended() throws InterruptedException;
  }

  AirConnection(Socket socket) {
    this.socket = socket;
  }

  void start(Peer peer) {
    Daemons.start("air link in", () -> readLoop(peer));
    Daemons.start("air link out", this::writeLoop);
  }

  static ByteBuffer frame(byte type, int bytes) {
    return ByteBuffer.allocate(1 + bytes).put(type);
  }

  static String text(ByteBuffer frame) {
    return StandardCharsets.UTF_8.decode(frame).toString();
  }

  /** Queues a frame that {@link #frame} has made. */
  @SuppressWarnings("ByteBufferBackingArray")
  void send(ByteBuffer frame) {
    outbox.add(frame.array());
  }

  void sendText(byte type, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    send(frame(type, bytes.length).put(bytes));
  }

  void sendSamples(SampleFormat format, IqBuffer samples, int offset, int count) {
    for (int done = 0; done < count; done += FRAME_SAMPLES) {
      int run = Math.min(FRAME_SAMPLES, count - done);
      byte[] frame = new byte[1 + run * format.bytesPerSample()];
      frame[0] = SAMPLES;
      format.encode(samples, offset + done, frame, 1, run);
      outbox.add(frame);
    }
  }

  /** Takes up to {@code most} samples from a frame, and returns how many. */
  static int takeSamples(
      SampleFormat format, ByteBuffer frame, IqBuffer samples, int offset, int most) {
    int count = Math.min(most, frame.remaining() / format.bytesPerSample());
    format.decode(frame.array(), frame.arrayOffset() + frame.position(), samples, offset, count);
    frame.position(frame.position() + count * format.bytesPerSample());
    return count;
  }

  /** Ends the link after what has been sent. */
  void finish() {
    outbox.add(LAST);
  }

  /** Ends the link now. */
  void abort() {
    finish();
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void readLoop(Peer peer) {
    try {
      try {
        read(peer);
      } catch (IOException | RuntimeException e) {
        // However the link ends, by a hang-up or by a malformed frame, the peer is gone.
        abort();
        peer.ended();
      }
    } catch (InterruptedException e) {
      abort();
    }
  }

  private void read(Peer peer) throws IOException, InterruptedException {
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(FIRST_FRAME_MILLIS);
    DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    while (true) {
      int length = in.readInt();
      if (length < 1 || length > LONGEST_FRAME) {
        throw new IOException("a frame of " + length + " bytes");
      }
      byte[] frame = new byte[length];
      in.readFully(frame);
      socket.setSoTimeout(0);
      peer.received(ByteBuffer.wrap(frame));
    }
  }

  private void writeLoop() {
    try {
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), 1 << 16));
      for (byte[] frame = outbox.take(); frame.length > 0; frame = outbox.take()) {
        out.writeInt(frame.length);
        out.write(frame);
        if (outbox.isEmpty()) {
          out.flush();
        }
      }
      out.flush();
      socket.shutdownOutput();
    } catch (IOException | InterruptedException e) {
      abort();
    }
  }
}
