package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the transmitters that the controller wants: for their beacons, or for pilots that have
 * slipped. Its work in each frame is bounded, and is done once that frame's feedback has left.
 * Ports: {@code in} (at baseband), {@code orders}, {@code out}.
 *
 * <p>{@code .through(new BeaconSearch(layout, 915e6))}
 */
public final class BeaconSearch implements Processor<IqBuffer, Findings[]> {
  /** Two crystals of ±20 ppm, and some to spare. */
  public static final double MAX_CLOCK_ERROR = 50e-6;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Input<SearchOrder[]> orders = new Input<>("orders", SearchOrder.STREAM).anyRate();
  private final Output<Findings[]> out = new Output<>("out", Findings.STREAM).delay(1);
  private final FrameLayout layout;
  private final double maxOffsetHz;
  private final Map<Integer, Sighting> found = new LinkedHashMap<>();
  private List<Search> searches = List.of();
  private @Nullable SearchOrder order;
  private volatile boolean givesWay;

  /** Makes a search for transmitters on that frequency. */
  public BeaconSearch(FrameLayout layout, double frequencyHz) {
    this.layout = layout;
    maxOffsetHz = MAX_CLOCK_ERROR * frequencyHz;
    in.require(layout.slotSamples());
    out.sampleRate(1 / layout.slotSeconds()).mapTags(sample -> -1);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the input for the controller's orders. */
  public Input<SearchOrder[]> orders() {
    return orders;
  }

  @Override
  public Output<Findings[]> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, orders);
  }

  /**
   * Pauses or resumes the search for beacons under the message. It goes on before the message,
   * because a replay must start when the run did. Safe from any thread.
   */
  public void giveWay(boolean paused) {
    givesWay = paused;
  }

  @Override
  public Status work() {
    while (in.available() >= layout.slotSamples() && out.space() > 0) {
      if (order == null) {
        if (orders.available() == 0) {
          break;
        }
        order = Items.take(orders);
        if (!order.isIdle()) {
          // Every other block gets a turn first, so no feedback waits for the search.
          break;
        }
      }
      Items.put(out, order.isIdle() ? Findings.NONE : search(order));
      in.consume(layout.slotSamples());
      order = null;
    }
    orders.require(order == null ? 1 : 0);
    return Status.OK;
  }

  private Findings search(SearchOrder wanted) {
    if (searches.isEmpty()) {
      searches =
          layout.version() == 1
              ? List.of(new SubtractingSearch(layout, maxOffsetHz))
              : List.of(new SlipSearch(layout), new BudgetedSearch(layout, maxOffsetHz));
    }
    found.clear();
    for (Search search : searches) {
      if (search instanceof SlipSearch || !(givesWay && wanted.messageOn)) {
        search.take(out.position(), in.buffer(), in.offset(), wanted, found);
      }
    }
    return found.isEmpty() ? Findings.NONE : new Findings(new LinkedHashMap<>(found));
  }
}
