package dev.lockstep.sdrdriver.recording;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.internal.Limits;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording. Each value that is given overrides the file's own.
 *
 * @param datatype how the samples are stored
 * @param sampleRateHz samples a second
 * @param frequencyHz the centre frequency
 * @param channel which channel to read, from 0
 * @param recording which recording of an archive to read; by default the first
 */
public record ReadOptions(
    @Nullable Datatype datatype,
    @Nullable Double sampleRateHz,
    @Nullable Double frequencyHz,
    int channel,
    @Nullable String recording) {

  /** Overrides nothing, and reads channel 0. */
  public static final ReadOptions DEFAULTS = new ReadOptions(null, null, null, 0, null);

  /** Checks the ranges. */
  public ReadOptions {
    Limits.checkRate(sampleRateHz);
    Limits.checkFrequency(frequencyHz);
    if (channel < 0) {
      throw new BadInputException("There is no channel " + channel + ". Channels count from 0.");
    }
  }

  /** Returns a copy with this datatype. */
  public ReadOptions withDatatype(@Nullable Datatype type) {
    return new ReadOptions(type, sampleRateHz, frequencyHz, channel, recording);
  }

  /** Returns a copy with this sample rate. */
  public ReadOptions withSampleRate(@Nullable Double hz) {
    return new ReadOptions(datatype, hz, frequencyHz, channel, recording);
  }

  /** Returns a copy with this centre frequency. */
  public ReadOptions withFrequency(@Nullable Double hz) {
    return new ReadOptions(datatype, sampleRateHz, hz, channel, recording);
  }

  /** Returns a copy that reads this channel. */
  public ReadOptions withChannel(int index) {
    return new ReadOptions(datatype, sampleRateHz, frequencyHz, index, recording);
  }

  /** Returns a copy that reads this recording of an archive. */
  public ReadOptions withRecording(@Nullable String name) {
    return new ReadOptions(datatype, sampleRateHz, frequencyHz, channel, name);
  }
}
