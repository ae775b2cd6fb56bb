package dev.lockstep.calibration.network;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Schedule;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.MessageBand;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Version 2 of one slot's feedback, packed bit by bit; docs/multi-host.md gives the fields. Each
 * value is rounded to well under its own noise. Reading throws {@link IllegalArgumentException} or
 * {@link BufferUnderflowException} for bytes that no receiver would send.
 */
final class PackedFeedback {
  private static final int SLOT_ORDER = 12;
  private static final int PHASE_BITS = 10;
  private static final int TURN_BITS = 14;
  private static final int SHAPE_BITS = 6;
  private static final int SNR_BITS = 6;
  private static final int LEAST_SNR_DB = -6;
  private static final int PERIOD_BITS = 11;

  /** Delays are in 256ths of a beacon's chip. */
  private static final double DELAY_STEPS = 256;

  private static final int MISSING = 0;
  private static final int FOUND = 1;
  private static final int TIMED = 2;
  private static final int SLIPPED = 3;

  private static final int PART_BITS = 3;
  private static final int END = 0;
  private static final int INTERVAL = 1;
  private static final int LATENCY = 2;
  private static final int START = 3;
  private static final int SHAPE = 4;
  private static final int REQUEST = 5;

  private final FrameLayout layout;
  private final double delayStep;

  PackedFeedback(FrameLayout layout) {
    this.layout = layout;
    delayStep = layout.pilots().samplesPerChip() / DELAY_STEPS;
  }

  /** Returns the most bytes that {@link #write} takes. */
  static int maxBytes(Feedback feedback) {
    int bytes = 64 + 32 * (feedback.sightings().size() + feedback.parts().size());
    for (FeedbackPart part : feedback.parts()) {
      bytes += part instanceof FeedbackPart.Request ? FeedbackPart.Request.MAX_BYTES : 0;
    }
    return bytes;
  }

  /** Writes all but the session. */
  void write(Feedback feedback, ByteBuffer bytes) {
    BitBuffer out = new BitBuffer(bytes);
    out.putCount(feedback.slot(), SLOT_ORDER);
    out.putFlag(feedback.clocksLocked());
    Feedback.Answer answer = feedback.answer();
    if (out.putFlag(answer != null) && answer != null) {
      out.putCount(feedback.slot() - answer.step(), 6);
      int length = Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(answer.payload()));
      out.putCount(length - 1L, 0);
      out.put(answer.payload(), length);
    }
    Schedule schedule = feedback.schedule();
    if (out.putFlag(
        schedule != null || !feedback.sightings().isEmpty() || !feedback.parts().isEmpty())) {
      if (out.putFlag(schedule != null) && schedule != null) {
        out.putCount(schedule.firstSlot(), 8);
        out.putCount(schedule.singleTransmitter(), 0);
      }
      out.putFlag(!feedback.sightings().isEmpty());
      feedback
          .sightings()
          .forEach(sighting -> write(sighting, layout.frameOf(feedback.slot()), out));
      feedback.parts().forEach(part -> write(part, out));
      out.put(END, PART_BITS);
    }
    out.flush();
  }

  Feedback read(long session, ByteBuffer bytes) {
    BitBuffer in = new BitBuffer(bytes);
    long slot = in.getCount(SLOT_ORDER);
    boolean clocksLocked = in.getFlag();
    Feedback.Answer answer = null;
    if (in.getFlag()) {
      long step = slot - below(slot + 1, in.getCount(6));
      answer = new Feedback.Answer(step, in.get(1 + (int) below(Long.SIZE, in.getCount(0))));
    }
    Schedule schedule = null;
    List<Sighting> sightings = new ArrayList<>();
    List<FeedbackPart> parts = new ArrayList<>();
    if (in.getFlag()) {
      schedule = in.getFlag() ? new Schedule(in.getCount(8), transmitter(in)) : null;
      for (boolean any = in.getFlag(); any && sightings.size() < layout.transmitters(); ) {
        sightings.add(sighting(layout.frameOf(slot), in));
      }
      for (int kind = (int) in.get(PART_BITS); kind != END; kind = (int) in.get(PART_BITS)) {
        parts.add(part(kind, in));
      }
    }
    return new Feedback(session, slot, clocksLocked, schedule, answer, sightings, parts);
  }

  private void write(Sighting sighting, long frame, BitBuffer out) {
    if (sighting instanceof Sighting.Heard heard) {
      out.putFlag(false);
      putAngle(heard.phaseRad(), PHASE_BITS, out);
      putQuality(heard.delaySamples(), heard.snr(), out);
      return;
    }
    out.putFlag(true);
    if (out.putFlag(sighting instanceof Sighting.Faint)) {
      return;
    }
    if (sighting instanceof Sighting.Found found) {
      out.put(FOUND, 2);
      out.put(found.beaconPeriod(), PERIOD_BITS);
      out.put(Double.doubleToLongBits(found.sample()), Long.SIZE);
      out.put(Float.floatToIntBits((float) found.offsetHz()), Integer.SIZE);
      out.put(Float.floatToIntBits((float) found.offsetErrorHz()), Integer.SIZE);
    } else if (sighting instanceof Sighting.Timed timed) {
      out.put(TIMED, 2);
      out.putCount(frame - timed.sinceFrame(), 1);
      putAngle(timed.offsetHz() * radiansPerHertz(frame - timed.sinceFrame()), TURN_BITS, out);
      putQuality(timed.delaySamples(), timed.snr(), out);
    } else if (sighting instanceof Sighting.Slipped slipped) {
      out.put(SLIPPED, 2);
      out.putCount(frame - slipped.frame(), 1);
      out.putSigned(Math.round(slipped.lateSamples() / delayStep), 16);
    } else {
      out.put(MISSING, 2);
    }
  }

  private Sighting sighting(long frame, BitBuffer in) {
    if (!in.getFlag()) {
      return new Sighting.Heard(frame, angle(PHASE_BITS, in), delay(in), snr(in));
    }
    if (in.getFlag()) {
      return new Sighting.Faint();
    }
    return switch ((int) in.get(2)) {
      case FOUND ->
          new Sighting.Found(
              (int) in.get(PERIOD_BITS),
              Double.longBitsToDouble(in.get(Long.SIZE)),
              single(in),
              single(in));
      case TIMED -> {
        long frames = in.getCount(1);
        yield new Sighting.Timed(
            frame,
            frame - frames,
            angle(TURN_BITS, in) / radiansPerHertz(frames),
            delay(in),
            snr(in));
      }
      case SLIPPED -> new Sighting.Slipped(frame - in.getCount(1), in.getSigned(16) * delayStep);
      default -> new Sighting.Missing();
    };
  }

  private static void write(FeedbackPart part, BitBuffer out) {
    if (part instanceof FeedbackPart.PilotInterval interval) {
      out.put(INTERVAL, PART_BITS);
      out.putCount(interval.frames() - 1L, 0);
    } else if (part instanceof FeedbackPart.Latency latency) {
      out.put(LATENCY, PART_BITS);
      out.putCount(latency.slots(), 6);
    } else if (part instanceof FeedbackPart.MessageStart start) {
      out.put(START, PART_BITS);
      out.putCount(start.frame(), 6);
    } else if (part instanceof FeedbackPart.ChannelShape shape) {
      out.put(SHAPE, PART_BITS);
      out.putCount(shape.transmitter(), 0);
      shape.phasesRad().forEach(phaseRad -> putAngle(phaseRad, SHAPE_BITS, out));
    } else if (part instanceof FeedbackPart.Request request) {
      byte[] bytes = request.bytes();
      out.put(REQUEST, PART_BITS);
      out.putCount(bytes.length, 4);
      for (byte value : bytes) {
        out.put(value, Byte.SIZE);
      }
    }
  }

  private FeedbackPart part(int kind, BitBuffer in) {
    return switch (kind) {
      case INTERVAL ->
          new FeedbackPart.PilotInterval(
              1 + (int) below(FeedbackPart.PilotInterval.MAX_FRAMES, in.getCount(0)));
      case LATENCY -> new FeedbackPart.Latency((int) below(Integer.MAX_VALUE, in.getCount(6)));
      case START ->
          new FeedbackPart.MessageStart(
              below(Long.MAX_VALUE / 4 / layout.frameSamples(), in.getCount(6)));
      case SHAPE ->
          new FeedbackPart.ChannelShape(
              transmitter(in),
              Stream.generate(() -> angle(SHAPE_BITS, in)).limit(MessageBand.POINTS).toList());
      case REQUEST -> {
        byte[] bytes = new byte[(int) below(FeedbackPart.Request.MAX_BYTES + 1L, in.getCount(4))];
        for (int n = 0; n < bytes.length; n++) {
          bytes[n] = (byte) in.get(Byte.SIZE);
        }
        yield new FeedbackPart.Request(bytes);
      }
      default -> throw new IllegalArgumentException("an unknown part");
    };
  }

  private double radiansPerHertz(long frames) {
    return 2 * Math.PI * Math.max(1, frames) * layout.frameSeconds();
  }

  private void putQuality(double delaySamples, double snr, BitBuffer out) {
    out.putSigned(Math.round(delaySamples / delayStep), 3);
    out.put(
        Math.max(
            0,
            Math.min((1 << SNR_BITS) - 1, Math.round(10 * StrictMath.log10(snr)) - LEAST_SNR_DB)),
        SNR_BITS);
  }

  private double delay(BitBuffer in) {
    return in.getSigned(3) * delayStep;
  }

  private static double snr(BitBuffer in) {
    return StrictMath.pow(10, (in.get(SNR_BITS) + LEAST_SNR_DB) / 10.0);
  }

  private static void putAngle(double radians, int bits, BitBuffer out) {
    out.put(Math.round(radians / (2 * Math.PI) * (1 << bits)), bits);
  }

  private static double angle(int bits, BitBuffer in) {
    return Math.IEEEremainder(2 * Math.PI * in.get(bits) / (1 << bits), 2 * Math.PI);
  }

  private static float single(BitBuffer in) {
    return Float.intBitsToFloat((int) in.get(Integer.SIZE));
  }

  private int transmitter(BitBuffer in) {
    return (int) below(layout.transmitters(), in.getCount(0));
  }

  private static long below(long limit, long value) {
    if (value >= limit) {
      throw new IllegalArgumentException("a number is out of range");
    }
    return value;
  }
}
