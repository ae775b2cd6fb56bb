package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.ReceiverLink;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.node.TransmitterLink;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.Radios;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's radios and feedback link, for nodes that are built by hand in one flowgraph. The radios
 * are opened together when the first is asked for, start together once every transmitter's is
 * filled, and all stop when the receiver's is closed.
 *
 * <p>Simulated air advances as it does under {@link ClosedLoop}: a slot at a time, once the
 * receiver has answered all that it was given. So the same blocks make the same decisions.
 */
public final class Testbed {
  /** A block that holds samples back keeps a transmitter short; this many idle turns show it. */
  private static final int IDLE_TURNS = 64;

  private final Plan plan;
  private final Radios.Permission permission;
  private final LocalLink link;
  private final Sending[] transmitters;
  private final Runnable onClose;
  private @Nullable RadioSet radios;
  private volatile boolean closed;
  private int open;

  /**
   * Opens nothing yet.
   *
   * @param onClose runs once every stream that was handed out has been closed
   */
  public Testbed(Plan plan, Radios.Permission permission, Runnable onClose) {
    this.plan = plan;
    this.permission = permission;
    this.onClose = onClose;
    link = new LocalLink(plan);
    transmitters = new Sending[plan.transmitters()];
  }

  /** Returns the plan. */
  public Plan plan() {
    return plan;
  }

  /** Returns the receiver's end of the feedback link. */
  public ReceiverLink receiverLink() {
    return link;
  }

  /** Returns one transmitter's end of the feedback link. */
  public TransmitterLink transmitterLink(int index) {
    return link.transmitter(index);
  }

  /** Returns the stream of one transmitter's radio. Every transmitter must be asked for, once. */
  public synchronized TransmitStream transmitter(int index) {
    if (transmitters[index] != null) {
      throw new BadInputException(
          "two blocks use the radio of transmitter " + index + "; give each its own index");
    }
    transmitters[index] = new Sending(radios().transmitters().get(index));
    open++;
    return transmitters[index];
  }

  /** Returns the stream of the receiver's radio. */
  public synchronized ReceiveStream receiver() {
    Receiving stream = new Receiving(radios());
    open++;
    return stream;
  }

  /** Returns a slot's true gain on simulated air, just after it was received, and otherwise NaN. */
  public synchronized double trueGain(SlotReading reading) {
    return radios instanceof Truth truth ? truth.gainOf(reading) : Double.NaN;
  }

  private RadioSet radios() {
    if (radios == null) {
      radios =
          plan.experiment().isSimulated()
              ? new AirObserver(plan)
              : new RealRadios(plan, permission);
      WarmUp.ifReal(plan);
      WarmUp.settle(plan);
    }
    return radios;
  }

  private synchronized void release() {
    if (!closed) {
      closed = true;
      link.close();
      Objects.requireNonNull(radios).close();
    }
    if (--open == 0) {
      onClose.run();
    }
  }

  private final class Sending implements TransmitStream {
    private final TransmitStream radio;
    private final boolean simulated = plan.experiment().isSimulated();
    private volatile long released;
    private volatile boolean filled;
    private long written;
    private int idleTurns;
    private boolean gone;

    Sending(TransmitStream radio) {
      this.radio = radio;
    }

    synchronized void release() {
      released = radio.limit();
      idleTurns = 0;
      filled = written >= released;
    }

    @Override
    public long limit() {
      return simulated ? released : radio.limit();
    }

    @Override
    public synchronized int write(IqBuffer samples, int offset, int count) {
      int taken;
      try {
        taken = radio.write(samples, offset, count);
      } catch (RadioException lost) {
        if (closed) {
          return 0;
        }
        throw lost;
      }
      written += taken;
      idleTurns = taken > 0 ? 0 : Math.min(IDLE_TURNS, idleTurns + 1);
      filled = written >= limit() || idleTurns == IDLE_TURNS;
      return taken;
    }

    @Override
    public void flush() {}

    @Override
    public void start() {}

    @Override
    public long shortfalls() {
      return radio.shortfalls();
    }

    @Override
    public void close() {
      if (!gone) {
        gone = true;
        Testbed.this.release();
      }
    }
  }

  private final class Receiving implements ReceiveStream {
    private final RadioSet set;
    private long delivered;
    private boolean started;
    private boolean awaitsTransmitters;
    private boolean gone;

    Receiving(RadioSet set) {
      this.set = set;
    }

    @Override
    public void start() {
      int missing = Arrays.asList(transmitters).indexOf(null);
      if (missing >= 0) {
        throw new BadInputException(
            "transmitter "
                + missing
                + " of the experiment has no radio sink; add one, or list fewer");
      }
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      if (closed) {
        return 0;
      }
      if (!started && (set instanceof AirObserver || allFilled())) {
        started = true;
        set.start();
      }
      int taken = started ? set.receiver().read(samples, offset, count) : 0;
      if (taken == 0 && set instanceof AirObserver air && mayAdvance()) {
        synchronized (Testbed.this) {
          air.advanceOneSlot();
        }
        taken = set.receiver().read(samples, offset, count);
      }
      delivered += taken;
      return taken;
    }

    /** The transmitters get more room only when the feedback is in, and must then use it. */
    private boolean mayAdvance() {
      if (!awaitsTransmitters && link.slots() >= delivered / plan.slotSamples()) {
        Stream.of(transmitters).forEach(Sending::release);
        awaitsTransmitters = true;
      }
      boolean ready = awaitsTransmitters && allFilled();
      awaitsTransmitters &= !ready;
      return ready;
    }

    private boolean allFilled() {
      return Stream.of(transmitters).allMatch(each -> each.filled);
    }

    @Override
    public double gainDb() {
      return set.receiver().gainDb();
    }

    @Override
    public double setGainDb(double db) {
      return set.receiver().setGainDb(db);
    }

    @Override
    public long shortfalls() {
      return set.receiver().shortfalls();
    }

    @Override
    public void close() {
      if (!gone) {
        gone = true;
        release();
      }
    }
  }
}
