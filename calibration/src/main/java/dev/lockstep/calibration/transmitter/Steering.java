package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.algorithm.FeedbackAlgorithm;
import dev.lockstep.calibration.algorithm.LoopSetup;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.internal.Items;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Chooses each segment's weight. With an algorithm, the probe gets the phase that it is trying, and
 * everything else the best phase that it knows, so trials never disturb the message. With none, the
 * weight undoes the channel that the pilots show, at each frequency where echoes call for it.
 *
 * <p>Ports: {@code segments}, {@code feedback} (optional), {@code out}.
 *
 * <p>{@code Steering.direct(layout, 0, Math.PI / 2)}
 */
public final class Steering implements Source<Weights[]> {
  private final Input<Segment[]> segments = new Input<>("segments", Segment.STREAM).anyRate();
  private final Input<FeedbackBatch[]> feedback =
      new Input<>("feedback", FeedbackBatch.STREAM).anyRate().optional();
  private final Output<Weights[]> out = new Output<>("out", Weights.STREAM).delay(1);
  private final Supplier<SteeringRule> rules;
  private final double givenRad;
  private final Consumer<Feedback> reader = this::accept;
  private SteeringRule rule;
  private long session;
  private long pilotFrame = -1;
  private double pilotRad;

  private Steering(Supplier<SteeringRule> rules, double givenRad) {
    this.rules = rules;
    this.givenRad = givenRad;
    rule = rules.get();
  }

  /** Steers by an algorithm, which starts from {@code phaseRad} and steers it away. */
  public static Steering probing(
      FeedbackAlgorithm algorithm, LoopSetup setup, int index, double phaseRad) {
    return new Steering(() -> new ProbingRule(algorithm, setup, index), phaseRad);
  }

  /** Steers from the pilots alone, so that the signal arrives with {@code phaseRad}. */
  public static Steering direct(FrameLayout layout, int index, double phaseRad) {
    return new Steering(() -> new DirectRule(layout, index), phaseRad);
  }

  /** Returns the input for the clock tracker's segments. */
  public Input<Segment[]> segments() {
    return segments;
  }

  /** Returns the input for feedback. */
  public Input<FeedbackBatch[]> feedback() {
    return feedback;
  }

  @Override
  public Output<Weights[]> out() {
    return out;
  }

  @Override
  public List<Input<?>> inputs() {
    return List.of(segments, feedback);
  }

  @Override
  public Status work() {
    while (segments.available() > 0 && out.space() > 0) {
      Segment segment = Items.take(segments);
      FeedbackBatch.catchUp(feedback, segment, reader);
      Items.put(out, weigh(segment));
    }
    return Status.OK;
  }

  private void accept(Feedback arrived) {
    if (arrived.session() != session) {
      session = arrived.session();
      rule = rules.get();
    }
    rule.accept(arrived);
  }

  private Weights weigh(Segment segment) {
    if (!segment.isFramed()) {
      return new Weights(segment.inputs, 0, null, -1);
    }
    double phaseRad = givenRad + rule.phaseRad(segment);
    if (segment.part != FrameLayout.Part.PILOTS || segment.pilotFrame < 0) {
      return new Weights(segment.inputs, phaseRad, segment.steered ? rule.filter() : null, -1);
    }
    // A burst keeps one phase, and no filter: it must show the channel as it is.
    if (segment.pilotFrame != pilotFrame) {
      pilotFrame = segment.pilotFrame;
      pilotRad = phaseRad;
    }
    return new Weights(segment.inputs, pilotRad, null, pilotFrame);
  }
}
