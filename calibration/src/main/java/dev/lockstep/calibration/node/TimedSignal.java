package dev.lockstep.calibration.node;

import dev.lockstep.calibration.experiment.TransmitterSettings;
import dev.lockstep.calibration.node.TransmitterStatus.State;
import dev.lockstep.calibration.sync.internal.Beacon;
import dev.lockstep.calibration.sync.internal.PilotCode;
import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Source;
import dev.lockstep.flowgraph.StreamType;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A transmitter's baseband signal with its timing offset: y[n] = s(n + delay), where s is the
 * beacon, or the pilots and the message on the receiver's timeline. Port: out, complex.
 *
 * <p>It works in segments, each with one signal, delay, phase and frequency, and queues the last
 * two on the rotation downstream. It makes no sample before the radio can take it, so each segment
 * uses the freshest feedback.
 */
final class TimedSignal implements Source<IqBuffer> {
  /** At 40 ppm, timing moves by under a tenth of a sample in this many. */
  private static final int SEGMENT_SAMPLES = 2048;

  private final Output<IqBuffer> out = new Output<>("out", StreamType.COMPLEX);
  private final Plan plan;
  private final TransmitterControl control;
  private final CarrierRotation rotation;
  private final LongSupplier limit;
  private final double givenDelay;
  private final double givenPhase;
  private final Waveform beacon;
  private final Waveform pilot;
  private final FractionalDelay interpolator = new FractionalDelay(0);
  private final IqBuffer scratch;
  private long segmentEnd;
  private @Nullable Waveform signal;
  private long wholeDelay;
  private long pilotFrame;

  TimedSignal(
      Plan plan,
      int index,
      TransmitterControl control,
      CarrierRotation rotation,
      LongSupplier limit) {
    this.plan = plan;
    this.control = control;
    this.rotation = rotation;
    this.limit = limit;
    TransmitterSettings settings = plan.experiment().transmitters().get(index);
    givenDelay = settings.delaySeconds() * plan.sampleRateHz();
    givenPhase = settings.phaseRad();
    beacon = new Beacon(index).waveform(plan.pilots().samplesPerChip());
    pilot = pilotOf(new PilotCode(plan.pilots(), index));
    int longest = Math.max(SEGMENT_SAMPLES, plan.pilots().samples());
    scratch = new IqBuffer(longest + FractionalDelay.TAPS);
    out.sampleRate(plan.sampleRateHz());
  }

  private Waveform pilotOf(PilotCode code) {
    return (start, buffer, offset, count) -> {
      long inBurst = start - pilotFrame * plan.frameSamples() - Plan.LEAD_SAMPLES;
      code.render(pilotFrame, (int) inBurst, buffer, offset, count);
    };
  }

  @Override
  public Output<IqBuffer> out() {
    return out;
  }

  @Override
  public Status work() {
    long end = limit.getAsLong();
    while (out.space() > 0 && out.position() < end) {
      if (out.position() == segmentEnd) {
        beginSegment(segmentEnd);
      }
      int count = (int) Math.min(out.space(), Math.min(end, segmentEnd) - out.position());
      if (signal == null) {
        out.buffer().clear(out.offset(), count);
      } else {
        long first = out.position() + wholeDelay - FractionalDelay.BEFORE;
        signal.render(first, scratch, 0, count + FractionalDelay.TAPS);
        interpolator.apply(scratch, FractionalDelay.BEFORE, out.buffer(), out.offset(), count);
      }
      out.produce(count);
    }
    return out.position() < end ? Status.OK : Status.WAITING;
  }

  private void beginSegment(long sample) {
    // The given delay shifts the transmitter's whole clock, so calibration sees it like any other.
    double own = sample - givenDelay;
    control.update((long) Math.floor(own));
    segmentEnd = sample + SEGMENT_SAMPLES;
    State state = control.state();
    if (state == State.SILENT) {
      signal = null;
    } else if (state == State.BEACON) {
      signal = beacon;
      setDelay(-givenDelay);
      rotate(sample, 0, 0);
    } else {
      double steering = beginTimedSegment(sample, own);
      double phase = givenPhase + steering + control.tracker().correctionRad(own);
      rotate(sample, phase, -control.tracker().offsetHz());
    }
  }

  /** Chooses among pilot, message and silence, and returns the algorithm's phase. */
  private double beginTimedSegment(long sample, double own) {
    double delay = control.tracker().delaySamples(own + SEGMENT_SAMPLES / 2.0);
    setDelay(delay - givenDelay);
    long time = sample + wholeDelay - Plan.LEAD_SAMPLES;
    long inFrame = Math.floorMod(time, plan.frameSamples());
    int burst = plan.pilots().samples();
    if (inFrame < burst) {
      signal = pilot;
      pilotFrame = Math.floorDiv(time, plan.frameSamples());
      segmentEnd = sample + burst - inFrame;
      double kept = control.keptPhaseRad();
      if (inFrame < plan.pilots().marginSamples()) {
        double middle = own - inFrame + burst / 2.0;
        control.tracker().sent(pilotFrame, middle, delay, givenPhase + kept);
      }
      return kept;
    }
    long slot = Math.floorDiv(time, plan.slotSamples());
    segmentEnd = Math.min(segmentEnd, sample + (slot + 1) * plan.slotSamples() - time);
    signal = control.sendsMessage(slot) ? plan.message() : null;
    return signal == null ? 0 : control.phaseRad(slot);
  }

  private void setDelay(double samples) {
    wholeDelay = (long) Math.ceil(samples);
    interpolator.setFraction(wholeDelay - samples);
  }

  private void rotate(long sample, double phaseRad, double correctionHz) {
    double offsetTurns = plan.offsetHz() / plan.sampleRateHz() * sample % 1;
    rotation.at(
        sample,
        phaseRad + 2 * Math.PI * offsetTurns,
        (plan.offsetHz() + correctionHz) / plan.sampleRateHz());
  }
}
