package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.radio.RadioStream;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.nio.ByteBuffer;

/** A node that has joined the served air, as the air's thread sees it. */
final class AirSession {
  final int radio;
  final RadioStream stream;
  boolean started;

  private final AirConnection link;
  private final SampleFormat format;
  private final IqBuffer samples = new IqBuffer(AirConnection.FRAME_SAMPLES);
  private final long slack;

  /** Samples taken from a transmitter, or sent to the receiver. */
  private long moved;

  private long read;
  private long shortfalls;

  /**
   * Welcomes the node.
   *
   * @param slack how far it may lag before the air waits: behind its limit, or behind what was sent
   */
  AirSession(AirConnection link, int radio, RadioStream stream, boolean eightBit, long slack) {
    this.link = link;
    this.radio = radio;
    this.stream = stream;
    this.slack = slack;
    format = eightBit ? SampleFormat.CS8 : SampleFormat.CF32;
    link.send(
        AirConnection.frame(AirConnection.WELCOME, 1 + Long.BYTES + Integer.BYTES)
            .put((byte) (eightBit ? 1 : 0))
            .putLong(limit())
            .putInt(stream instanceof ReceiveStream receiver ? receiver.transferSamples() : 0));
  }

  private long limit() {
    return stream instanceof TransmitStream transmitter ? transmitter.limit() : 0;
  }

  /** Acts on a frame, and throws if it breaks the protocol. */
  void take(ByteBuffer frame) {
    byte type = frame.get();
    if (type == AirConnection.START) {
      stream.start();
      started = true;
    } else if (type == AirConnection.READ) {
      read = frame.getLong();
    } else if (type == AirConnection.GAIN && stream instanceof ReceiveStream receiver) {
      receiver.setGainDb(frame.getDouble());
    } else if (type == AirConnection.SAMPLES && stream instanceof TransmitStream transmitter) {
      int count = AirConnection.takeSamples(format, frame, samples, 0, samples.length());
      if (frame.hasRemaining() || transmitter.write(samples, 0, count) < count) {
        throw new IllegalStateException("samples past the limit");
      }
      moved += count;
    } else {
      throw new IllegalStateException("a frame of type " + type);
    }
  }

  /** Returns whether the air must wait for this node before its next step. */
  boolean lags() {
    return started && (stream instanceof TransmitStream ? limit() - moved : moved - read) > slack;
  }

  /** Sends what the last step brought, and returns whether that includes a shortfall. */
  boolean update() {
    if (stream instanceof ReceiveStream receiver) {
      for (int count; (count = receiver.read(samples, 0, samples.length())) > 0; moved += count) {
        link.sendSamples(format, samples, 0, count);
      }
    } else {
      ((TransmitStream) stream).write(samples, 0, 0); // Throws if it has been unplugged.
    }
    long before = shortfalls;
    shortfalls = stream.shortfalls();
    if (shortfalls > before || (started && stream instanceof TransmitStream)) {
      link.send(
          AirConnection.frame(AirConnection.STATE, 2 * Long.BYTES)
              .putLong(limit())
              .putLong(shortfalls));
    }
    return shortfalls > before;
  }
}
