package dev.lockstep.sdrdriver.air;

import static dev.lockstep.dsp.FractionalDelay.AFTER;
import static dev.lockstep.dsp.FractionalDelay.BEFORE;
import static dev.lockstep.sdrdriver.air.AirConfig.TICK;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One transmitter and its channel: y[n] = gain·x(n·ratio − delay)·e^(j·phase[n]), with any echoes.
 */
final class AirTransmitter extends AirRadio<AirTransmitter.TransmitterStream> {
  /** The interpolator's reach, and one more for the timing that is held over a tick. */
  static final int LOOK_AHEAD = AFTER + 1;

  private static final double DEFAULT_DELAY_SPREAD_SECONDS = 100e-9;

  private final int index;
  private final AirReceiver receiver;
  private final SplittableRandom random;
  private final double gain;
  private final double delaySamples;

  /** This radio's samples for each of the air's. */
  private final double ratio;

  private final Oscillator carrier = new Oscillator();
  private final FractionalDelay interpolator = new FractionalDelay(0);
  private final @Nullable Multipath multipath;

  /** How many samples before the present one the channel reads. */
  private final int history;

  private boolean restarted;
  private boolean inBand;
  private double energy;
  private double sentEnergy;

  AirTransmitter(
      int index,
      AirConfig config,
      AirReceiver receiver,
      SplittableRandom random,
      SplittableRandom room) {
    super(config, config.crystal(random.split(), room));
    multipath = config.hasEchoes() ? new Multipath(config, room) : null;
    history = BEFORE + config.echoSamples();
    this.index = index;
    this.receiver = receiver;
    this.random = random;
    AirSettings settings = config.settings();
    double phaseRad = 2 * Math.PI * random.nextDouble();
    double delaySeconds = DEFAULT_DELAY_SPREAD_SECONDS * random.nextDouble();
    gain = config.gain(index);
    carrier.setPhase(settings.phasesRad().isEmpty() ? phaseRad : settings.phasesRad().get(index));
    delaySamples =
        config.rateHz()
            * (settings.delaysSeconds().isEmpty()
                ? delaySeconds
                : settings.delaysSeconds().get(index));
    ratio = (1 + crystal.error) / (1 + receiver.crystal.error);
  }

  @Override
  public String name() {
    return nameOf(index);
  }

  @Override
  public synchronized TransmitStream transmit(RadioSettings settings) {
    tune(settings);
    if (restarted) {
      carrier.setPhase(2 * Math.PI * random.nextDouble());
    }
    restarted = true;
    stream =
        new TransmitterStream(
            config.settings().startOffsetSeconds() * config.rateHz() * random.nextDouble());
    return stream;
  }

  /** Takes in the crystals' latest tick. */
  synchronized void tick() {
    double stepRad = crystal.phaseStepRad() - receiver.crystal.phaseStepRad();
    if (stepRad != 0) {
      carrier.setPhase(carrier.phase() + stepRad);
    }
    if (multipath != null) {
      multipath.tick();
    }
    if (stream != null) {
      stream.lateStart -= stream.started ? TICK * (crystal.drift() - receiver.crystal.drift()) : 0;
      stream.aimed = false;
    }
  }

  private double carrierErrorHz() {
    return crystal.carrierErrorHz(tunedHz) - receiver.crystal.carrierErrorHz(receiver.tunedHz);
  }

  /** Adds the next samples, which lie within one tick, to the mix. */
  synchronized void radiate(MixBuffers mix, int count) {
    TransmitterStream active = stream;
    if (active == null || !active.started) {
      return;
    }
    if (!active.aimed) {
      active.aim();
      double cyclesPerSample = (tunedHz - receiver.tunedHz + carrierErrorHz()) / config.rateHz();
      inBand = Math.abs(cyclesPerSample) <= 0.5;
      carrier.setFrequency(cyclesPerSample);
    }
    active.play(mix.window, count);
    if (!inBand) {
      return;
    }
    if (multipath == null) {
      interpolator.apply(mix.window, history, mix.one, 0, count);
    } else {
      multipath.apply(mix.window, history, mix.one, count);
    }
    double arriving = Samples.roughEnergy(mix.one, 0, count);
    energy += gain * gain * arriving;
    sentEnergy += multipath == null ? arriving : Samples.roughEnergy(mix.window, history, count);
    double leak = gain * config.settings().carrierLeak();
    if (leak == 0) {
      carrier.rotate(mix.one, 0, mix.one, 0, count);
      Samples.addScaled(mix.one, 0, gain, 0, mix.signal, 0, count);
      return;
    }
    carrier.rotate(mix.ones, 0, mix.carrier, 0, count);
    Samples.multiply(mix.one, 0, mix.carrier, 0, mix.one, 0, count);
    Samples.addScaled(mix.one, 0, gain, 0, mix.signal, 0, count);
    if (multipath == null) {
      Samples.addScaled(mix.carrier, 0, leak, 0, mix.leak, 0, count);
    } else {
      multipath.addCarrier(mix.carrier, leak, mix.leak, count);
    }
  }

  synchronized double sentEnergy() {
    return sentEnergy;
  }

  synchronized AirTruth.Channel truth(long airSamples) {
    boolean onAir = stream != null && stream.started;
    double lag = stream != null && stream.started ? (double) airSamples - stream.played() : 0;
    return new AirTruth.Channel(
        onAir,
        energy,
        gain,
        carrier.phase(),
        (lag + delaySamples) / config.rateHz(),
        carrierErrorHz());
  }

  /** One run of the transmitter. Indices count its own samples from the first written. */
  final class TransmitterStream extends Stream implements TransmitStream {
    private final int ahead = LOOK_AHEAD + config.samples(config.settings().txQueueSeconds());
    private final SampleStore ring;
    private volatile long limit;
    private double lateStart;
    private long airSamples;
    private long written;
    private long cursor;
    private long silentBefore;
    private boolean aimed;
    private boolean late;
    private boolean ended;

    TransmitterStream(double lateStart) {
      super(AirTransmitter.this);
      this.lateStart = lateStart;
      extendLimit();
      int capacity =
          (int) (limit + (long) delaySamples + config.echoSamples() + 2 * FractionalDelay.TAPS);
      ring = SampleStore.of(config.settings().eightBit(), capacity);
    }

    double played() {
      return (double) airSamples * ratio - lateStart;
    }

    private void extendLimit() {
      limit =
          Math.max(
              limit,
              (long) Math.ceil(Math.max(0, played()) + config.stepSamples() * ratio) + ahead);
    }

    /** Fixes the sample timing for one tick, at its value in the middle of the tick. */
    void aim() {
      double position = played() - delaySamples + (ratio - 1) * TICK / 2;
      cursor = (long) Math.ceil(position);
      if (multipath == null) {
        interpolator.setFraction((double) cursor - position);
      } else {
        multipath.setFraction((double) cursor - position);
      }
      aimed = true;
    }

    /** Moves on by {@code count}, and gives those samples with the interpolator's context. */
    void play(IqBuffer window, int count) {
      long first = cursor - history;
      long end = cursor + count + AFTER;
      long from = Math.max(first, silentBefore);
      long to = Math.min(end, written);
      if (from > first || to < end) {
        window.clear(0, window.length());
      }
      if (from < to) {
        ring.get(from, window, (int) (from - first), (int) (to - from));
      }
      if (written < end && !late && !ended) {
        shortfalls++;
      }
      late = written < end;
      cursor += count;
      airSamples += count;
      extendLimit();
    }

    @Override
    void slip(int samples) {
      silentBefore = Math.max(silentBefore, cursor);
      lateStart += samples;
    }

    @Override
    public long limit() {
      return limit;
    }

    @Override
    public double latencySeconds() {
      return (ahead + config.stepSamples()) / config.rateHz();
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      synchronized (AirTransmitter.this) {
        int taken = isUsable() ? (int) Math.min(count, limit - written) : 0;
        ring.put(written, samples, offset, taken);
        written += taken;
        ended = false;
        return taken;
      }
    }

    /** Cannot wait, since only the caller advances the air. What follows is no shortfall. */
    @Override
    public void flush() {
      synchronized (AirTransmitter.this) {
        ended = true;
      }
    }
  }
}
