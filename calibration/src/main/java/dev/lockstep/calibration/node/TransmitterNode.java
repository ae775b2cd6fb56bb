package dev.lockstep.calibration.node;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.radio.TransmitStream;

/**
 * One transmitter as a flowgraph: message and timing offset, phase and frequency rotation, radio.
 * It knows only its radio's stream and its feedback link. The caller starts and closes the stream.
 */
public final class TransmitterNode implements AutoCloseable {
  private final Flowgraph graph = Graphs.create();
  private final TransmitterControl control;
  private final Antenna antenna;

  /** Makes the transmitter with that place in the plan's experiment. */
  public TransmitterNode(Plan plan, int index, TransmitStream stream, TransmitterLink link) {
    control = new TransmitterControl(plan, index, link, stream::shortfalls);
    antenna = new Antenna(stream);
    CarrierRotation rotation = new CarrierRotation();
    graph
        .from(new TimedSignal(plan, index, control, rotation, stream::limit))
        .through(rotation)
        .to(antenna);
  }

  /**
   * Writes as much as the radio takes, without waiting, and returns whether that was anything.
   *
   * @throws dev.lockstep.sdrdriver.radio.RadioException if the radio is lost
   */
  public boolean step() {
    return Graphs.step(graph);
  }

  /** Returns what the transmitter is sending. */
  public TransmitterStatus.State state() {
    return control.state();
  }

  /** Returns how many samples the radio has taken. */
  public long samples() {
    return antenna.written;
  }

  @Override
  public void close() {
    graph.close();
  }

  /** Writes to a stream that someone else starts and closes. */
  private static final class Antenna implements Sink<IqBuffer> {
    private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
    private final TransmitStream stream;
    private long written;

    Antenna(TransmitStream stream) {
      this.stream = stream;
    }

    @Override
    public Input<IqBuffer> in() {
      return in;
    }

    @Override
    public Status work() {
      // Even a write of nothing shows whether the radio is still there.
      int count = stream.write(in.buffer(), in.offset(), in.available());
      in.consume(count);
      written += count;
      return in.available() > 0 ? Status.WAITING : Status.OK;
    }
  }
}
