package dev.lockstep.flowgraph.blocks;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.flowgraph.Control;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.SyncBlock;
import java.util.List;

/**
 * Moves the spectrum up by f: y[n] = x[n]·e^(j·2π·f·t). The centre frequency falls by as much. A
 * new f takes effect at the sample that it names, with no jump of phase. Ports: {@code in}, {@code
 * out}.
 *
 * <p>{@code .through(new FrequencyShift(-1e6))}
 */
public final class FrequencyShift extends SyncBlock<IqBuffer, IqBuffer> {
  private final double offsetHz;
  private final Oscillator oscillator = new Oscillator();
  private final Control frequency = new Control("frequency", this::tune);

  /** Takes f in hertz, of either sign and no larger than the sample rate. */
  public FrequencyShift(double offsetHz) {
    super(StreamType.COMPLEX, StreamType.COMPLEX);
    this.offsetHz = SettingChecks.finite("the shift", offsetHz);
  }

  /** Returns f, in hertz. */
  public Control frequency() {
    return frequency;
  }

  @Override
  public List<Control> controls() {
    return List.of(frequency);
  }

  @Override
  public void prepare() {
    tune(offsetHz);
    in().centerFrequency().ifPresent(centerHz -> out().centerFrequency(centerHz - offsetHz));
  }

  @Override
  protected boolean worksInPlace() {
    return true;
  }

  @Override
  protected void process(IqBuffer x, int from, IqBuffer y, int to, int count) {
    oscillator.rotate(x, from, y, to, count);
  }

  private void tune(double shiftHz) {
    oscillator.setFrequency(SettingChecks.perSample("the shift", shiftHz, in().sampleRate(), 1));
  }
}
