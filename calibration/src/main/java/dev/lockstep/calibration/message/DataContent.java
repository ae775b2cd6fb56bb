package dev.lockstep.calibration.message;

import dev.lockstep.calibration.data.DataFormat;
import dev.lockstep.calibration.data.DataSender;
import dev.lockstep.calibration.data.DataSource;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import java.nio.ByteBuffer;

/** A file in packets. Each transmitter sends what the receiver has asked for. */
final class DataContent implements Content {
  private final MessageSettings.Data settings;
  private final DataSource source;
  private final Waveform once;

  DataContent(MessageSettings.Data settings, double rateHz) {
    this.settings = settings;
    source = DataSource.open(settings.path(), format(settings, rateHz));
    once = source.once();
  }

  static DataFormat format(MessageSettings.Data settings, double rateHz) {
    return DataFormat.of(rateHz, settings.symbolRateHz(), settings.rolloff());
  }

  @Override
  public MessageSettings settings() {
    return settings;
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    once.render(start, out, offset, count);
  }

  @Override
  public double rms() {
    return source.format().rms();
  }

  @Override
  public double bandwidthHz() {
    return source.format().bandwidthHz();
  }

  @Override
  public long fingerprint() {
    return ByteBuffer.wrap(source.sha256()).getLong();
  }

  @Override
  public Playback play(RateChange rateChange) {
    return new Playback() {
      private DataSender sender = source.newSender();

      @Override
      public void render(long start, IqBuffer out, int offset, int count) {
        sender.render(start, out, offset, count);
      }

      @Override
      public void request(byte[] bytes) {
        sender.accept(bytes);
      }

      @Override
      public void restart() {
        sender = source.newSender();
      }
    };
  }

  @Override
  public void close() {
    source.close();
  }
}
