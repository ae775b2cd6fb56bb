package dev.lockstep.calibration.blocks;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.internal.AlgorithmPlayer;
import dev.lockstep.calibration.transmitter.Weights;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One transmitter of a beam: y[n] = x[n]·e^(jθ), where an algorithm picks θ anew for each slot.
 * Ports: {@code in} (the message), {@code feedback}, {@code out}.
 *
 * <p>It takes one item of feedback before each slot. The first items are the nulls of the cycle's
 * delay block, whose length must be one more than the setup's feedback delay.
 *
 * <p>{@code new BeamTransmitter(FeedbackAlgorithms.named("one-bit"), setup, 0, 500)}
 *
 * @deprecated This is {@code Steering} and {@code Precoder} for a stream with no frames, no timing
 *     and no calibration. Use the blocks of {@code dev.lockstep.calibration.transmitter}.
 */
@Deprecated
public final class BeamTransmitter implements Processor<IqBuffer, IqBuffer> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Input<Answer[]> feedback = new Input<>("feedback", Answer.STREAM).anyRate();
  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final AlgorithmPlayer player;
  private final int slotSamples;
  private final int lagSlots;
  private long slotEnd;
  private Weights weights = new Weights(0, 0, null, -1);

  /** Takes this transmitter's index, from 0, and the slot's length, 2 to 2^22 samples. */
  public BeamTransmitter(FeedbackAlgorithm algorithm, LoopSetup setup, int index, int slotSamples) {
    if (index < 0 || index >= setup.transmitters()) {
      throw new BadInputException(
          "the index is %s; with %s transmitters it must be from 0 to %s"
              .formatted(index, setup.transmitters(), setup.transmitters() - 1));
    }
    this.slotSamples = SlotAmplitude.checkedSlot(slotSamples);
    this.lagSlots = 1 + setup.feedbackDelaySlots();
    this.player = new AlgorithmPlayer(algorithm, setup, index);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the input for the controller's answers, one for each slot. */
  public Input<Answer[]> feedback() {
    return feedback;
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, feedback);
  }

  /** The rate of the feedback is known only once the whole cycle is prepared. */
  @Override
  public void start() {
    if (in.hasSampleRate() && feedback.hasSampleRate()) {
      double receiverSlot = in.sampleRate() / feedback.sampleRate();
      if (Math.abs(receiverSlot - slotSamples) > 1e-3) {
        throw new BadInputException(
            "a slot is %s samples here but %s at the receiver; make them equal"
                .formatted(slotSamples, Math.round(receiverSlot)));
      }
    }
  }

  @Override
  public Status work() {
    while (in.available() > 0 && out.space() > 0) {
      if (in.position() == slotEnd) {
        if (feedback.available() == 0) {
          break;
        }
        beginSlot(feedback.position(), feedback.buffer()[feedback.offset()]);
        feedback.consume(1);
      }
      int count = (int) Math.min(slotEnd - in.position(), Math.min(in.available(), out.space()));
      weights.apply(in.buffer(), in.offset(), out.buffer(), out.offset(), count);
      in.consume(count);
      out.produce(count);
    }
    feedback.require(in.position() == slotEnd ? 1 : 0);
    return Status.OK;
  }

  private void beginSlot(long slot, @Nullable Answer answer) {
    if (answer != null) {
      if (slot - answer.slot() != lagSlots) {
        throw new BadInputException(
            "the cycle's delay is %s slots but the feedback delay is %s; make the first one more"
                    .formatted(slot - answer.slot(), lagSlots - 1)
                + " than the second");
      }
      player.answer(answer.slot(), answer.payload());
    }
    weights = new Weights(slotSamples, player.phaseRad(slot), null, -1);
    slotEnd += slotSamples;
  }
}
