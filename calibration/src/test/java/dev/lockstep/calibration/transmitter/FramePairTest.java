package dev.lockstep.calibration.transmitter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.CalibrationSettings;
import dev.lockstep.calibration.frame.FrameLayout;
import dev.lockstep.calibration.receiver.Deframer;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.WaveformSource;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** A transmitter's blocks and the deframer, as a pair, over a perfect wire. */
class FramePairTest {
  private static final int FRAMES = 3;

  @Property(tries = 25, seed = "1")
  void everySampleOfTheMessageComesBackInOrder(
      @ForAll @IntRange(min = 128, max = 9000) int slotSamples,
      @ForAll @IntRange(min = 1, max = 40) int transmitters,
      @ForAll boolean direct,
      @ForAll boolean plainStream) {
    FrameLayout layout =
        FrameLayout.builder(2e6, transmitters)
            .slotSamples(slotSamples)
            .messageBandwidthHz(8e5)
            .probeShare(direct ? 0 : 0.125)
            .frequencyWeights(direct)
            .build();
    Waveform message = new GaussianNoise(5, 0.1)::render;
    long first = 32;
    long slots = first + (long) FRAMES * layout.slotsPerFrame();
    IqBuffer got = sendAndReceive(layout, message, plainStream, slots);
    assertThat((long) got.length()).isEqualTo(layout.messageIndex(slots));
    // The receiver's gain is known from the first reference on.
    int from = (int) layout.messageIndex(first + layout.slotsPerFrame());
    IqBuffer sent = new IqBuffer(got.length());
    message.render(0, sent, 0, sent.length());
    Samples.addScaled(sent, 0, -1, 0, got, 0, sent.length());
    assertThat(Samples.energy(got, from, got.length() - from)).isLessThan(1e-6);
  }

  private static IqBuffer sendAndReceive(
      FrameLayout layout, Waveform message, boolean plainStream, long slots) {
    ClockTracker tracker =
        ClockTracker.builder(layout, 0, 915e6)
            .calibration(CalibrationSettings.Mode.OFF)
            .startsAtOnce(true)
            .timeoutSeconds(1e3)
            .build();
    Steering steering = Steering.direct(layout, 0, 1);
    Framer framer = new Framer(layout, 0);
    Precoder precoder = new Precoder(layout);
    Timing timing = new Timing(layout);
    Carrier carrier = new Carrier(layout);
    ArraySink<IqBuffer> sink = new ArraySink<>(StreamType.COMPLEX);
    FeedbackBatch all =
        new FeedbackBatch(new Demand(slots * layout.slotSamples(), 0, 0), List.of());
    try (Flowgraph graph = new Flowgraph().threads(1)) {
      graph
          .from(new ArraySource<>(FeedbackBatch.STREAM, new FeedbackBatch[] {all}, 1))
          .to(tracker.feedback());
      Source<IqBuffer> source = new WaveformSource<>(StreamType.COMPLEX, 2e6, message);
      if (!plainStream) {
        MessageSource follower = new MessageSource(layout, message::render);
        graph.from(tracker).to(follower.segments());
        source = follower;
      }
      graph
          .from(source)
          .through(framer)
          .through(precoder)
          .through(timing)
          .through(carrier)
          .through(new Deframer(layout))
          .to(sink);
      graph.from(steering).to(precoder.weights());
      List.of(steering.segments(), framer.segments(), timing.segments(), carrier.segments())
          .forEach(graph.from(tracker)::to);
      graph.run();
    }
    return sink.items();
  }
}
