package dev.lockstep.calibration.transmitter;

import dev.lockstep.dsp.ComplexTaps;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.flowgraph.StreamType;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link Precoder} does to one segment.
 *
 * @param samples the segment's length at the precoder
 * @param phaseRad the phase of the weight at every frequency
 * @param filter a further weight for each frequency, as a filter of the layout's {@code
 *     precoderTaps} that delays by half of them; or null
 * @param pilotFrame the frame whose pilots the segment holds, or -1
 */
public record Weights(int samples, double phaseRad, @Nullable ComplexTaps filter, long pilotFrame) {
  /** The type of a stream of weights, one item a segment. */
  public static final StreamType<Weights[]> STREAM = StreamType.objects(Weights.class);

  /** Weights {@code count} samples. The filter reads the samples before them too. */
  public void apply(IqBuffer x, int from, IqBuffer y, int to, int count) {
    if (filter == null) {
      Samples.rotate(x, from, phaseRad, y, to, count);
    } else {
      filter.apply(x, from, y, to, count);
      Samples.rotate(y, to, phaseRad, y, to, count);
    }
  }
}
