package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Samples;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import java.util.SplittableRandom;

/** The receiver: y[n] = convert(scale·(sum[n] + noise[n]) + DC). Its clock is the air's. */
final class AirReceiver extends AirRadio<AirReceiver.ReceiverStream> {
  /** Room for this many standard deviations of noise is kept above a perfect beam. */
  private static final double NOISE_HEADROOM = 5;

  /** A fading path exceeds twice its RMS gain for 2% of the time, and a sum of them far less. */
  private static final double ECHO_HEADROOM = 2;

  private static final double BACKLOG_SECONDS = 2;

  /** The gain can be moved this far either way from 0 dB, where a perfect beam just fits. */
  static final double GAIN_RANGE_DB = 60;

  private final double fittingScale;
  private volatile double scale;
  private final double noisePower;
  private final GaussianNoise noise;
  private final DataConverter converter;

  AirReceiver(AirConfig config, SplittableRandom random, SplittableRandom room) {
    super(config, config.crystal(random.split(), room));
    AirSettings settings = config.settings();
    noisePower =
        settings.transmitterRms()
            * settings.transmitterRms()
            * StrictMath.pow(10, -settings.snrDb() / 10);
    noise = new GaussianNoise(random.nextLong(), noisePower);
    converter = new DataConverter(settings.eightBit());
    double peak = NOISE_HEADROOM * Math.sqrt(noisePower / 2) + config.interfererLevel();
    double fading = config.hasEchoes() ? ECHO_HEADROOM : 1;
    for (int k = 0; k < config.transmitters(); k++) {
      peak += fading * config.gain(k) * (1 + settings.carrierLeak());
    }
    fittingScale =
        StrictMath.pow(10, settings.overdriveDb() / 20)
            * (1 - settings.dcOffset())
            / (peak > 0 ? peak : 1);
    scale = fittingScale;
  }

  double scale() {
    return scale;
  }

  static double withinRange(double gainDb) {
    return gainDb > -GAIN_RANGE_DB ? Math.min(GAIN_RANGE_DB, gainDb) : -GAIN_RANGE_DB;
  }

  @Override
  public String name() {
    return nameOf(Fault.RECEIVER);
  }

  @Override
  public synchronized ReceiveStream receive(RadioSettings settings) {
    tune(settings);
    scale = fittingScale;
    stream = new ReceiverStream();
    return stream;
  }

  /** Digitises the air's samples from {@code airSample} on, overwriting {@code sum}. */
  synchronized void hear(long airSample, IqBuffer sum, int count) {
    if (stream == null || !stream.started) {
      return;
    }
    if (noisePower > 0) {
      noise.addTo(airSample, sum, 0, count);
    }
    Samples.scale(sum, 0, scale, 0, sum, 0, count);
    float dc = (float) config.settings().dcOffset();
    if (dc != 0) {
      add(dc, sum.i(), count);
      add(dc, sum.q(), count);
    }
    converter.convert(sum, count);
    stream.keep(sum, count);
  }

  private static void add(float dc, float[] x, int count) {
    for (int n = 0; n < count; n++) {
      x[n] += dc;
    }
  }

  /** One run of the receiver. Its store grows while the reader lags, up to a limit. */
  final class ReceiverStream extends Stream implements ReceiveStream {
    private final int transfer = Math.max(1, config.samples(config.settings().rxTransferSeconds()));
    private final long longestBacklog = Math.min(1 << 28, config.samples(BACKLOG_SECONDS));
    private final IqRing ring = new IqRing(transfer + config.stepSamples() + AirConfig.TICK);
    private volatile double gainDb;
    private long kept;
    private long read;
    private int toLose;
    private boolean overflowing;

    ReceiverStream() {
      super(AirReceiver.this);
    }

    void keep(IqBuffer samples, int count) {
      int lost = Math.min(toLose, count);
      toLose -= lost;
      if (kept + count - read > ring.capacity() && ring.capacity() < longestBacklog) {
        ring.grow(read, (int) (kept - read));
      }
      boolean full = kept + count - read > ring.capacity();
      if (!full) {
        ring.put(kept, samples, lost, count - lost);
        kept += count - lost;
      } else if (!overflowing) {
        shortfalls++;
      }
      overflowing = full;
    }

    @Override
    void slip(int samples) {
      toLose += samples;
    }

    @Override
    public int transferSamples() {
      return transfer;
    }

    @Override
    public long backlog() {
      synchronized (AirReceiver.this) {
        return kept - kept % transfer - read;
      }
    }

    @Override
    public double gainDb() {
      return gainDb;
    }

    @Override
    public double minGainDb() {
      return -GAIN_RANGE_DB;
    }

    @Override
    public double maxGainDb() {
      return GAIN_RANGE_DB;
    }

    @Override
    public double setGainDb(double db) {
      synchronized (AirReceiver.this) {
        if (isUsable()) {
          gainDb = withinRange(db);
          scale = fittingScale * StrictMath.pow(10, gainDb / 20);
        }
        return gainDb;
      }
    }

    @Override
    public int read(IqBuffer samples, int offset, int count) {
      synchronized (AirReceiver.this) {
        int taken = isUsable() ? (int) Math.min(count, backlog()) : 0;
        ring.get(read, samples, offset, taken);
        read += taken;
        return taken;
      }
    }
  }
}
