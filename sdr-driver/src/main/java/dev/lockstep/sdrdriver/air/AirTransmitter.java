package dev.lockstep.sdrdriver.air;

import static dev.lockstep.dsp.FractionalDelay.AFTER;
import static dev.lockstep.dsp.FractionalDelay.BEFORE;
import static dev.lockstep.sdrdriver.air.Layout.TICK;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One transmitter and its channel: y[n] = gain·x(n·ratio − delay)·e^(j·phase[n]), with any echoes.
 */
final class AirTransmitter extends AirRadio<AirTransmitter.Sending> {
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

  private final Converter converter;
  private boolean restarted;
  private boolean inBand;
  private double energy;

  AirTransmitter(
      int index,
      Layout layout,
      AirReceiver receiver,
      SplittableRandom random,
      SplittableRandom room) {
    super(layout, layout.crystal(random.split(), room));
    multipath = layout.hasEchoes() ? new Multipath(layout, room) : null;
    history = BEFORE + layout.echoSamples();
    this.index = index;
    this.receiver = receiver;
    this.random = random;
    AirSettings settings = layout.settings();
    double phaseRad = 2 * Math.PI * random.nextDouble();
    double delaySeconds = DEFAULT_DELAY_SPREAD_SECONDS * random.nextDouble();
    gain = layout.gain(index);
    carrier.setPhase(settings.phasesRad().isEmpty() ? phaseRad : settings.phasesRad().get(index));
    delaySamples =
        layout.rateHz()
            * (settings.delaysSeconds().isEmpty()
                ? delaySeconds
                : settings.delaysSeconds().get(index));
    ratio = (1 + crystal.error) / (1 + receiver.crystal.error);
    converter = new Converter(settings.eightBit());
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
        new Sending(layout.settings().startOffsetSeconds() * layout.rateHz() * random.nextDouble());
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
  synchronized void radiate(Mix mix, int count) {
    Sending sending = stream;
    if (sending == null || !sending.started) {
      return;
    }
    if (!sending.aimed) {
      sending.aim();
      double cyclesPerSample = (tunedHz - receiver.tunedHz + carrierErrorHz()) / layout.rateHz();
      inBand = Math.abs(cyclesPerSample) <= 0.5;
      carrier.setFrequency(cyclesPerSample);
    }
    sending.play(mix.window, count);
    if (!inBand) {
      return;
    }
    if (multipath == null) {
      interpolator.apply(mix.window, history, mix.one, 0, count);
    } else {
      multipath.apply(mix.window, history, mix.one, count);
    }
    energy += gain * gain * Samples.energy(mix.one, 0, count);
    carrier.rotate(mix.one, 0, mix.one, 0, count);
    Samples.addScaled(mix.one, 0, gain, 0, mix.signal, 0, count);
    if (layout.settings().carrierLeak() > 0) {
      carrier.skip(-count);
      carrier.generate(mix.one, 0, count);
      double level = gain * layout.settings().carrierLeak();
      if (multipath == null) {
        Samples.addScaled(mix.one, 0, level, 0, mix.leak, 0, count);
      } else {
        multipath.addCarrier(mix.one, level, mix.leak, count);
      }
    }
  }

  synchronized AirTruth.Channel truth(long airSamples) {
    boolean onAir = stream != null && stream.started;
    double lag = stream != null && stream.started ? (double) airSamples - stream.played() : 0;
    return new AirTruth.Channel(
        onAir,
        energy,
        gain,
        carrier.phase(),
        (lag + delaySamples) / layout.rateHz(),
        carrierErrorHz());
  }

  /** The buffers of one tick, shared by all transmitters so that they stay in the cache. */
  static final class Mix {
    final IqBuffer window;
    final IqBuffer one = new IqBuffer(TICK);
    final IqBuffer signal = new IqBuffer(TICK);
    final IqBuffer leak = new IqBuffer(TICK);

    Mix(Layout layout) {
      window = new IqBuffer(layout.echoSamples() + BEFORE + TICK + AFTER);
    }
  }

  /** One run of the transmitter. Indices count its own samples from the first written. */
  final class Sending extends Stream implements TransmitStream {
    private final int ahead = LOOK_AHEAD + layout.samples(layout.settings().txQueueSeconds());
    private final IqBuffer staged = new IqBuffer(TICK);
    private final IqRing ring;
    private volatile long limit;
    private double lateStart;
    private long airSamples;
    private long written;
    private long cursor;
    private long silentBefore;
    private boolean aimed;
    private boolean late;
    private boolean ended;

    Sending(double lateStart) {
      super(AirTransmitter.this);
      this.lateStart = lateStart;
      extendLimit();
      ring =
          new IqRing(
              (int)
                  (limit + (long) delaySamples + layout.echoSamples() + 2 * FractionalDelay.TAPS));
    }

    double played() {
      return (double) airSamples * ratio - lateStart;
    }

    private void extendLimit() {
      limit =
          Math.max(
              limit,
              (long) Math.ceil(Math.max(0, played()) + layout.stepSamples() * ratio) + ahead);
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
      return (ahead + layout.stepSamples()) / layout.rateHz();
    }

    @Override
    public int write(IqBuffer samples, int offset, int count) {
      synchronized (AirTransmitter.this) {
        int taken = isUsable() ? (int) Math.min(count, limit - written) : 0;
        for (int done = 0; done < taken; done += TICK) {
          int run = Math.min(TICK, taken - done);
          samples.copyTo(offset + done, staged, 0, run);
          converter.convert(staged, run);
          ring.put(written + done, staged, 0, run);
        }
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
