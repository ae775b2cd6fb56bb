package dev.lockstep.calibration.network;

import static dev.lockstep.calibration.network.WireFormat.require;

import dev.lockstep.calibration.network.WireFormat.MalformedException;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.Sighting;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One slot's feedback as bytes. Sightings check their own ranges, and the rest is checked here. */
final class FeedbackFormat {
  private static final int CLOCKS_LOCKED = 1;
  private static final int HAS_SCHEDULE = 2;
  private static final int HAS_ANSWER = 4;
  private static final int HAS_SIGHTINGS = 8;
  private static final int MISSING = 0;
  private static final int FOUND = 1;
  private static final int HEARD = 2;
  private static final int FAINT = 3;
  private static final long MAX_COUNT = 1L << 48;

  private FeedbackFormat() {}

  /** Returns the most bytes that {@link #write} takes. */
  static int maxBytes(Feedback feedback) {
    return 43 + 33 * feedback.sightings().size();
  }

  static void write(Feedback feedback, ByteBuffer out) {
    Schedule schedule = feedback.schedule();
    Feedback.Answer answer = feedback.answer();
    int flags =
        (feedback.clocksLocked() ? CLOCKS_LOCKED : 0)
            | (schedule == null ? 0 : HAS_SCHEDULE)
            | (answer == null ? 0 : HAS_ANSWER)
            | (feedback.sightings().isEmpty() ? 0 : HAS_SIGHTINGS);
    out.putLong(feedback.session()).putLong(feedback.slot()).put((byte) flags);
    if (schedule != null) {
      out.putLong(schedule.firstSlot()).putChar((char) schedule.singleTransmitter());
    }
    if (answer != null) {
      out.putLong(answer.step()).putLong(answer.payload());
    }
    for (Sighting sighting : feedback.sightings()) {
      if (sighting instanceof Sighting.Found found) {
        out.put((byte) FOUND).putInt(found.beaconPeriod()).putDouble(found.sample());
        out.putDouble(found.offsetHz()).putDouble(found.offsetErrorHz());
      } else if (sighting instanceof Sighting.Heard heard) {
        out.put((byte) HEARD).putLong(heard.frame()).putDouble(heard.phaseRad());
        out.putDouble(heard.delaySamples()).putDouble(heard.snr());
      } else {
        out.put((byte) (sighting instanceof Sighting.Missing ? MISSING : FAINT));
      }
    }
  }

  static Feedback read(ByteBuffer in, int transmitters) throws MalformedException {
    long session = in.getLong();
    long slot = count(in);
    int flags = in.get() & 0xFF;
    require(flags < 2 * HAS_SIGHTINGS);
    Schedule schedule = (flags & HAS_SCHEDULE) == 0 ? null : new Schedule(count(in), in.getChar());
    require(schedule == null || schedule.singleTransmitter() < transmitters);
    Feedback.Answer answer =
        (flags & HAS_ANSWER) == 0 ? null : new Feedback.Answer(count(in), in.getLong());
    require(answer == null || answer.step() <= slot);
    List<Sighting> sightings = new ArrayList<>();
    while ((flags & HAS_SIGHTINGS) != 0 && sightings.size() < transmitters) {
      sightings.add(sighting(in));
    }
    return new Feedback(session, slot, (flags & CLOCKS_LOCKED) != 0, schedule, answer, sightings);
  }

  private static Sighting sighting(ByteBuffer in) throws MalformedException {
    return switch (in.get()) {
      case MISSING -> new Sighting.Missing();
      case FOUND -> new Sighting.Found(in.getInt(), in.getDouble(), in.getDouble(), in.getDouble());
      case HEARD -> new Sighting.Heard(count(in), in.getDouble(), in.getDouble(), finite(in));
      case FAINT -> new Sighting.Faint();
      default -> throw new MalformedException();
    };
  }

  private static long count(ByteBuffer in) throws MalformedException {
    long value = in.getLong();
    require(value >= 0 && value < MAX_COUNT);
    return value;
  }

  private static double finite(ByteBuffer in) throws MalformedException {
    double value = in.getDouble();
    require(Double.isFinite(value));
    return value;
  }
}
