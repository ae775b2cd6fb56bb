package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Sink;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.internal.Delivery;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Transmits a stream, saturating at ±1. Port: {@code in}.
 *
 * <p>The radio starts once its queue is full, and sends the last sample before the graph ends. If
 * the stream falls behind, the radio sends silence and the stream goes on after that gap.
 *
 * <p>{@code .to(new RadioSink(address, Permission.TRANSMIT, rate -> new RadioSettings(915e6,
 * rate)))}
 */
public final class RadioSink implements Sink<IqBuffer> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final IqBuffer silence = new IqBuffer(4096);
  private final Delivery delivery = new Delivery(in, this::sendTheRest);
  private final RadioHandle radio;
  private final Function<Double, RadioSettings> settingsAtRate;
  private @Nullable RadioAddress address;
  private @Nullable TransmitStream stream;
  private boolean onAir;
  private boolean behind;

  /**
   * Opens the real radio when the graph starts.
   *
   * @param settingsAtRate gives the settings for the stream's sample rate
   */
  public RadioSink(
      RadioAddress address, Permission permission, Function<Double, RadioSettings> settingsAtRate) {
    this(
        () -> {
          permission.requireTransmit(address);
          return Radios.open(address, permission);
        },
        settingsAtRate);
    this.address = Radios.requireReal(address);
  }

  /** Takes any radio, such as a simulated one, and closes it at the end. */
  public RadioSink(Supplier<Radio> opener, Function<Double, RadioSettings> settingsAtRate) {
    radio =
        new RadioHandle(
            opener,
            "samples came late and left a gap; lower the sample rate, or lengthen the queue");
    this.settingsAtRate = settingsAtRate;
  }

  /** Names who is told of late samples. */
  public RadioSink warnings(Consumer<String> listener) {
    radio.warnings = listener;
    return this;
  }

  /** Returns how often samples were late. Exact once the graph is at rest. */
  public long shortfalls() {
    return radio.shortfalls();
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public void prepare() {
    if (address != null) {
      address.check(settingsAtRate.apply(in.sampleRate()));
    }
  }

  @Override
  public void start() {
    stream = radio.open().transmit(settingsAtRate.apply(in.sampleRate()));
  }

  @Override
  public Status work() {
    if (delivery.isDue()) {
      return delivery.poll();
    }
    TransmitStream open = Objects.requireNonNull(stream);
    behind |= radio.fellShort(open);
    // The radio drops late samples, so a stream that comes in real time would never catch up.
    while (behind && in.available() > 0) {
      behind = open.write(silence, 0, silence.length()) == silence.length();
    }
    int offered = in.available();
    int taken = open.write(in.buffer(), in.offset(), offered);
    in.consume(taken);
    if (taken == offered) {
      return Status.OK;
    }
    goOnAir(open);
    return Status.WAITING;
  }

  private void goOnAir(TransmitStream open) {
    if (!onAir) {
      onAir = true;
      open.start();
    }
  }

  @Override
  public void finish() {
    delivery.finish();
  }

  private void sendTheRest() {
    if (stream != null && in.position() > 0) {
      goOnAir(stream);
      stream.flush();
    }
  }

  @Override
  public void close() {
    radio.close();
  }
}
