package dev.lockstep.calibration.node;

import dev.lockstep.calibration.sync.internal.MessageBand;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One typed part of a {@link Feedback}. Later releases may add kinds, so ignore those unknown. */
public sealed interface FeedbackPart {
  /**
   * How often pilots are wanted.
   *
   * @param frames 1, 2 or 4: pilots go in the frames whose numbers are multiples of this
   */
  record PilotInterval(int frames) implements FeedbackPart {
    /** The longest interval, which still finds a fault within 70 ms. */
    public static final int MAX_FRAMES = 4;

    /** Refuses values that no receiver would send. */
    public PilotInterval {
      if (frames < 1 || frames > MAX_FRAMES || Integer.bitCount(frames) != 1) {
        throw new IllegalArgumentException("pilots cannot come every " + frames + " frames");
      }
    }
  }

  /**
   * The loop's latency, where calibration found it longer than planned.
   *
   * @param slots the feedback delay that the algorithm is to allow for
   */
  record Latency(int slots) implements FeedbackPart {
    /** The longest delay that an algorithm takes. */
    public static final int MAX_SLOTS = 100_000;

    /** Refuses values that no receiver would send. */
    public Latency {
      if (slots < 0 || slots > MAX_SLOTS) {
        throw new IllegalArgumentException("a latency of " + slots + " slots is out of range");
      }
    }
  }

  /**
   * When the user's message begins.
   *
   * @param frame the frame that holds its first sample
   */
  record MessageStart(long frame) implements FeedbackPart {}

  /**
   * How one transmitter's phase runs across the message's band, where echoes bend it.
   *
   * @param phasesRad at 32 evenly spaced frequencies, less the phase in its sighting
   */
  record ChannelShape(int transmitter, List<Double> phasesRad) implements FeedbackPart {
    /** Checks and copies the phases. */
    public ChannelShape {
      phasesRad = List.copyOf(phasesRad);
      if (phasesRad.size() != MessageBand.POINTS
          || !phasesRad.stream().allMatch(Double::isFinite)) {
        throw new IllegalArgumentException("a channel's shape is 32 finite phases");
      }
    }
  }

  /** What the message's consumer asks of its source, such as packets to send again. */
  final class Request implements FeedbackPart {
    /** The longest request. */
    public static final int MAX_BYTES = 1024;

    private final byte[] bytes;

    /** Copies the bytes, which mean nothing to the beam. */
    public Request(byte[] bytes) {
      if (bytes.length > MAX_BYTES) {
        throw new IllegalArgumentException("a request holds at most " + MAX_BYTES + " bytes");
      }
      this.bytes = bytes.clone();
    }

    /** Returns a copy of the bytes. */
    public byte[] bytes() {
      return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Request request && Arrays.equals(bytes, request.bytes);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(bytes);
    }
  }
}
