package dev.lockstep.calibration.blocks;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.algorithm.ReceiverHalf;
import dev.lockstep.flowgraph.SyncBlock;

/**
 * The receiver's half of a feedback algorithm: it answers each slot's measurement. Ports: {@code
 * in}, {@code out}.
 *
 * <p>{@code .through(new BeamController(FeedbackAlgorithms.named("one-bit"), setup))}
 *
 * @deprecated This is only the algorithm's part of {@code
 *     dev.lockstep.calibration.receiver.Controller}.
 */
@Deprecated
public final class BeamController extends SyncBlock<Measurement[], Answer[]> {
  private final ReceiverHalf half;
  private long unanswered;

  /** Takes the same algorithm and setup as the transmitters. */
  public BeamController(FeedbackAlgorithm algorithm, LoopSetup setup) {
    super(SlotAmplitude.MEASUREMENTS, Answer.STREAM);
    half = algorithm.receiver(setup);
  }

  @Override
  protected void process(Measurement[] x, int from, Answer[] y, int to, int count) {
    for (int n = 0; n < count; n++) {
      long slot = in().position() + n;
      // A delay block before this one sends nulls, which pass as "no answer yet".
      unanswered += x[from + n] == null ? 1 : 0;
      y[to + n] = x[from + n] == null ? null : answer(slot - unanswered, x[from + n]);
    }
  }

  private Answer answer(long slot, Measurement measurement) {
    return new Answer(slot, half.answer(slot, measurement));
  }
}
