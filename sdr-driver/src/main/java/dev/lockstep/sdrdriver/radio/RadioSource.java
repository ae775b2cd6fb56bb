package dev.lockstep.sdrdriver.radio;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives what a radio receives, without end. Port: {@code out}.
 *
 * <p>{@code graph.from(new RadioSource(RadioAddress.parse("hackrf"), new RadioSettings(915e6,
 * 8e6)))}
 */
public final class RadioSource implements Source<IqBuffer> {
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final RadioHandle radio;
  private final RadioSettings settings;
  private @Nullable ReceiveStream stream;

  /** Checks the settings now, and opens the real radio when the graph starts. */
  public RadioSource(RadioAddress address, RadioSettings settings) {
    this(() -> Radios.open(address, Permission.RECEIVE_ONLY), settings);
    Radios.requireReal(address).check(settings);
  }

  /** Takes any radio, such as a simulated one, and closes it at the end. */
  public RadioSource(Supplier<Radio> opener, RadioSettings settings) {
    radio =
        new RadioHandle(
            opener,
            "samples were lost; lower the sample rate, or give the radio a USB bus of its own");
    this.settings = settings;
    out.sampleRate(settings.sampleRateHz()).centerFrequency(settings.frequencyHz());
  }

  /** Names who is told of lost samples. */
  public RadioSource warnings(Consumer<String> listener) {
    radio.warnings = listener;
    return this;
  }

  /** Returns how often samples were lost. Exact once the graph is at rest. */
  public long shortfalls() {
    return radio.shortfalls();
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public void start() {
    stream = radio.open().receive(settings);
    stream.start();
  }

  @Override
  public Status work() {
    ReceiveStream started = Objects.requireNonNull(stream);
    int count = started.read(out.buffer(), out.offset(), out.space());
    out.produce(count);
    radio.fellShort(started);
    return count == 0 ? Status.WAITING : Status.OK;
  }

  @Override
  public void close() {
    radio.close();
  }
}
