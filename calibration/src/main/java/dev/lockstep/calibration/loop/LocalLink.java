package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.FeedbackSettings;
import dev.lockstep.calibration.network.FeedbackCodec;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.TransmitterLink;
import dev.lockstep.calibration.node.TransmitterStatus;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The feedback link inside one process, with the experiment's loss, delay and jitter, and the
 * wire's rounding. Delay is counted in the receiver's slots, so the same seed gives the same run.
 */
final class LocalLink implements ReceiverLink {
  private static final int CAPACITY = 4096;

  private final FeedbackSettings settings;
  private final FeedbackCodec codec;
  private final double slotSeconds;
  private final Random random;
  private final List<End> ends;
  private final Queue<TransmitterStatus> statuses = new ArrayBlockingQueue<>(CAPACITY);
  private volatile long slots;
  private volatile boolean over;
  private volatile long messageSamples = -1;

  private record Delayed(long dueSlot, Feedback feedback) {}

  private final class End implements TransmitterLink {
    final Queue<Delayed> onTheWay = new ArrayDeque<>();
    final Queue<Feedback> arrived = new ArrayBlockingQueue<>(CAPACITY);

    @Override
    public @Nullable Feedback poll() {
      return arrived.poll();
    }

    @Override
    public void report(TransmitterStatus status) {
      statuses.offer(status);
    }

    @Override
    public void reportMessageSamples(long samples) {
      messageSamples = samples;
    }

    @Override
    public boolean isOver() {
      return over;
    }
  }

  LocalLink(Plan plan) {
    settings = plan.experiment().feedback();
    codec = new FeedbackCodec(plan.layout());
    slotSeconds = plan.slotSeconds();
    random = new Random(plan.experiment().seed() * 0x9e3779b97f4a7c15L);
    ends = Stream.generate(End::new).limit(plan.transmitters()).toList();
  }

  TransmitterLink transmitter(int index) {
    return ends.get(index);
  }

  /** Returns how many slots' feedback has been handed on. Safe from any thread. */
  long slots() {
    return slots;
  }

  /** Lets the transmitters end. */
  void close() {
    over = true;
  }

  @Override
  public void broadcast(Feedback given) {
    Feedback feedback = codec.asReceived(given);
    for (End end : ends) {
      if (codec.isSent(feedback) && random.nextDouble() >= settings.loss()) {
        double seconds = settings.delaySeconds() + random.nextDouble() * settings.jitterSeconds();
        end.onTheWay.add(
            new Delayed(feedback.slot() + Math.round(seconds / slotSeconds), feedback));
      }
      // Like TCP, the link keeps the order: a late message holds up those behind it.
      while (!end.onTheWay.isEmpty() && end.onTheWay.element().dueSlot() <= feedback.slot()) {
        end.arrived.offer(end.onTheWay.remove().feedback());
      }
    }
    slots = feedback.slot() + 1;
  }

  @Override
  public long messageSamples() {
    return messageSamples;
  }

  @Override
  public @Nullable TransmitterStatus poll() {
    return statuses.poll();
  }
}
