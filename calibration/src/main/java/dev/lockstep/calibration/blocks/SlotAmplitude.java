package dev.lockstep.calibration.blocks;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.calibration.node.AmplitudeEstimator;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import java.util.List;

/**
 * Estimates the received amplitude in each slot, with the noise taken out. With the message m on
 * {@code reference} it fits r = a·m, which gives the phase too. Without, it takes |a|² = mean |r|²
 * − noise power. Part of a slot at the end is dropped.
 *
 * <p>Ports: {@code in}, {@code reference} (optional), {@code out} (a measurement for each slot),
 * {@code amplitude} (optional, the same as plain numbers).
 *
 * <p>{@code .through(new SlotAmplitude(500, 0.01))}
 *
 * @deprecated This is the estimate of {@code dev.lockstep.calibration.receiver.AmplitudeMeter} for
 *     a stream with no frames, so it needs a copy of the message.
 */
@Deprecated
public final class SlotAmplitude implements Processor<IqBuffer, Measurement[]> {
  /** The type of a stream of measurements. */
  public static final StreamType<Measurement[]> MEASUREMENTS =
      StreamType.objects(Measurement.class);

  private static final int MAX_SLOT = 1 << 22;

  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX);
  private final Input<IqBuffer> reference =
      new Input<>("reference", StreamType.COMPLEX).ifConnected();
  private final Output<Measurement[]> out = new Output<>("out", MEASUREMENTS).optional();
  private final Output<float[]> amplitude = new Output<>("amplitude", StreamType.REAL).optional();
  private final int slotSamples;
  private final double noisePower;

  /** Takes the slot's length, 2 to 2^22 samples, and the noise power to use without a reference. */
  public SlotAmplitude(int slotSamples, double noisePower) {
    if (!(noisePower >= 0 && Double.isFinite(noisePower))) {
      throw new BadInputException("the noise power is " + noisePower + "; it must be 0 or more");
    }
    this.slotSamples = checkedSlot(slotSamples);
    this.noisePower = noisePower;
    in.require(slotSamples);
    reference.require(slotSamples);
    out.ratio(1, slotSamples);
    amplitude.ratio(1, slotSamples);
  }

  static int checkedSlot(int samples) {
    if (samples < 2 || samples > MAX_SLOT) {
      throw new BadInputException(
          "a slot of " + samples + " samples is out of range; give 2 to " + MAX_SLOT);
    }
    return samples;
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  /** Returns the input for the message as it was sent. */
  public Input<IqBuffer> reference() {
    return reference;
  }

  @Override
  public Output<Measurement[]> out() {
    return out;
  }

  /** Returns the output of each measurement's magnitude. */
  public Output<float[]> amplitude() {
    return amplitude;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(in, reference);
  }

  @Override
  public List<Output<?>> outputs() {
    return List.of(out, amplitude);
  }

  @Override
  public Status work() {
    while (in.available() >= slotSamples && out.space() > 0 && amplitude.space() > 0) {
      Measurement measurement;
      if (!reference.isConnected()) {
        measurement =
            AmplitudeEstimator.fromPower(in.buffer(), in.offset(), slotSamples, noisePower, 1);
      } else if (reference.available() >= slotSamples) {
        measurement =
            AmplitudeEstimator.matched(
                in.buffer(), in.offset(), reference.buffer(), reference.offset(), slotSamples);
        reference.consume(slotSamples);
      } else {
        break;
      }
      in.consume(slotSamples);
      out.buffer()[out.offset()] = measurement;
      out.produce(1);
      amplitude.buffer()[amplitude.offset()] = (float) measurement.magnitude();
      amplitude.produce(1);
    }
    return Status.OK;
  }
}
