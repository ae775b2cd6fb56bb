package dev.lockstep.calibration.data;

import dev.lockstep.calibration.data.internal.Destination;
import dev.lockstep.calibration.data.internal.IncomingFile;
import dev.lockstep.calibration.data.internal.PacketCode;
import dev.lockstep.calibration.data.internal.Reception;
import dev.lockstep.calibration.data.internal.Scheduler;
import dev.lockstep.calibration.data.internal.Synchroniser;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Receives a file whose contents and length it does not know, and asks for lost packets again.
 *
 * <p>Port {@code in} takes the message as received. Port {@code requests}, which may be left
 * unconnected, gives one {@link DataRequest} before any input and one for each 16 ms of it. The
 * block ends once the file's hash proves it whole, or when it gives up.
 *
 * <pre>{@code
 * DataReceiver receiver = DataReceiver.builder(format, Path.of("received.bin")).build();
 * graph.from(Recordings.source(capture)).to(receiver);
 * }</pre>
 *
 * <p>Only a proven file gets the name. However else the block ends, {@code received.partial} keeps
 * what came and {@code missing.txt} lists the gaps. For any other name they are {@code
 * NAME.partial} and {@code NAME.missing.txt}.
 */
public final class DataReceiver implements Processor<IqBuffer, DataRequest[]> {
  /** The time from one request to the next, in the input's seconds. */
  public static final double REQUEST_SECONDS = 0.016;

  /** However short the patience, a packet gets this many periods after it was ordered. */
  private static final int LEAST_PERIODS = 4;

  /** Keeps the periods between two requests few, at any rate. */
  private static final int MOST_PERIODS_A_REQUEST = 64;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Output<DataRequest[]> out = new Output<>("requests", DataRequest.STREAM).optional();
  private final DataFormat format;
  private final Destination destination;
  private final long leadSamples;
  private final double patienceSamples;
  private final long interval;

  private @Nullable Transfer transfer;
  private volatile DataProgress progress = DataProgress.NONE;
  private long position;
  private long nextRequest;

  private DataReceiver(Builder settings) {
    format = settings.format;
    destination = Destination.of(settings.target, settings.force);
    leadSamples = settings.leadSamples;
    patienceSamples =
        Math.max(settings.patienceSamples, leadSamples + LEAST_PERIODS * format.packetSamples());
    interval =
        (long)
            Math.ceil(
                Math.min(
                    REQUEST_SECONDS * format.sampleRateHz(),
                    MOST_PERIODS_A_REQUEST * format.packetSamples()));
    out.ratio(1, (double) interval).mapTags(sample -> -1);
    if (leadSamples > 0) {
      out.delay(1);
    }
  }

  /** Starts the settings of a receiver that writes {@code target}. */
  public static Builder builder(DataFormat format, Path target) {
    return new Builder(format, target);
  }

  /** Returns the state as of the last 16 ms, or the result. Any thread may call it. */
  public DataProgress progress() {
    return progress;
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<DataRequest[]> out() {
    return out;
  }

  @Override
  public void prepare() {
    destination.check();
  }

  @Override
  public void start() {
    transfer = new Transfer(destination.open());
  }

  @Override
  public Status work() {
    Transfer open = Objects.requireNonNull(transfer);
    while (!open.file.isFull()) {
      if (position == nextRequest) {
        if (position - open.reception.lastNews() * format.samplesPerSymbol() > patienceSamples) {
          break;
        }
        if (!open.request()) {
          return Status.OK;
        }
        progress = open.snapshot(false);
        nextRequest += interval;
      }
      int count = (int) Math.min(in.available(), nextRequest - position);
      if (count == 0) {
        return Status.OK;
      }
      open.synchroniser.write(in.buffer(), in.offset(), count);
      in.consume(count);
      position += count;
    }
    settle();
    return Status.DONE;
  }

  @Override
  public void finish() {
    if (transfer != null) {
      transfer.synchroniser.end();
    }
    settle();
  }

  /** Keeps what came, even after a failure elsewhere. */
  @Override
  public void close() {
    settle();
  }

  private void settle() {
    Transfer open = transfer;
    transfer = null;
    if (open != null) {
      destination.settle(open.file);
      progress = open.snapshot(true);
    }
  }

  /** What exists between the start and the end. */
  private final class Transfer {
    final IncomingFile file;
    final Reception reception;
    final Synchroniser synchroniser;
    final @Nullable Scheduler scheduler;
    final double perSymbol = format.samplesPerSymbol();

    Transfer(IncomingFile file) {
      this.file = file;
      reception = new Reception(file, leadSamples > 0);
      synchroniser = new Synchroniser(perSymbol, format.rolloff(), reception::accept);
      scheduler = leadSamples > 0 ? new Scheduler(file, leadSamples / perSymbol) : null;
    }

    /** Makes the request that is due, if any, and returns false if it must wait for room. */
    boolean request() {
      if (scheduler == null) {
        return true;
      }
      if (out.space() == 0) {
        return false;
      }
      out.buffer()[out.offset()] = new DataRequest(scheduler.request(position / perSymbol));
      out.produce(1);
      return true;
    }

    DataProgress snapshot(boolean ended) {
      return new DataProgress(file, reception, position / perSymbol, perSymbol, ended);
    }
  }

  /** The settings of a {@link DataReceiver}. */
  public static final class Builder {
    private final DataFormat format;
    private final Path target;
    private long leadSamples;
    private double patienceSamples = Double.POSITIVE_INFINITY;
    private boolean force;

    private Builder(DataFormat format, Path target) {
      this.format = format;
      this.target = target;
    }

    /**
     * Has the receiver order each packet this long before it is to arrive. That must cover the
     * loop's latency and several requests more. The input must then start with the message.
     *
     * <p>Without it the receiver only listens: it makes no requests, and the input may start at any
     * time before the message.
     */
    public Builder leadSamples(long samples) {
      if (samples < 1 || samples / format.samplesPerSymbol() > Scheduler.MAX_LEAD_SYMBOLS) {
        throw new BadInputException(
            "packets are ordered %d samples ahead; that must be from 1 sample to %d packets"
                .formatted(samples, Scheduler.MAX_LEAD_SYMBOLS / PacketCode.SYMBOLS));
      }
      leadSamples = samples;
      return this;
    }

    /**
     * Has the receiver give up after this long with no new packet, or after the lead and four
     * periods if that is longer. Without it the receiver goes on until its input ends.
     */
    public Builder patienceSamples(long samples) {
      patienceSamples = (double) samples;
      return this;
    }

    /** Lets the receiver replace files that exist. */
    public Builder force(boolean replace) {
      force = replace;
      return this;
    }

    /** Makes the receiver, which touches no file until its graph starts. */
    public DataReceiver build() {
      return new DataReceiver(this);
    }
  }
}
