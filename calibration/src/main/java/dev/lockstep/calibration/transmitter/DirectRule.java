package dev.lockstep.calibration.transmitter;

import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.FeedbackPart;
import dev.lockstep.calibration.node.Sighting;
import dev.lockstep.calibration.sync.internal.MessageBand;
import dev.lockstep.dsp.ComplexTaps;
import dev.lockstep.dsp.Fft;
import org.jspecify.annotations.Nullable;

/**
 * Undoes the phase that the pilots show. Only phases are weighted: with each radio's power fixed at
 * each frequency, that gives the strongest beam.
 */
final class DirectRule implements SteeringRule {
  private static final int DESIGN_OVERSAMPLING = 4;

  private final FrameLayout layout;
  private final int index;
  private @Nullable Fft fft;
  private @Nullable ComplexTaps filter;

  DirectRule(FrameLayout layout, int index) {
    this.layout = layout;
    this.index = index;
  }

  @Override
  public void accept(Feedback feedback) {
    int taps = layout.precoderTaps();
    if (taps == 0
        || index >= feedback.sightings().size()
        || !(feedback.sightings().get(index) instanceof Sighting.Heard)) {
      return;
    }
    filter = null;
    for (FeedbackPart part : feedback.parts()) {
      if (part instanceof FeedbackPart.ChannelShape shape && shape.transmitter() == index) {
        fft = fft == null ? new Fft(DESIGN_OVERSAMPLING * taps) : fft;
        filter = new MessageBand(layout.messageBand()).weights(shape.phasesRad(), taps, fft);
      }
    }
  }

  @Override
  public double phaseRad(Segment segment) {
    return segment.steered ? -segment.arrivalRad : 0;
  }

  @Override
  public @Nullable ComplexTaps filter() {
    return filter;
  }
}
