package dev.lockstep.calibration.message;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;

/** A tone or random symbols, which are endless in both directions. */
record TestSignal(MessageSettings settings, Waveform samples, double rms, double bandwidthHz)
    implements Content {
  static TestSignal tone(MessageSettings.Tone tone, double rateHz) {
    return of(
        tone, Waveforms.tone(tone.frequencyHz() / rateHz), 1, 2 * Math.abs(tone.frequencyHz()));
  }

  static TestSignal symbols(MessageSettings.Symbols psk, double rateHz, long seed) {
    Waveform shaped =
        Waveforms.shaped(
            psk.modulation().symbols(seed), rateHz / psk.symbolRateHz(), psk.rolloff());
    return of(
        psk, shaped, Waveforms.shapedPeak(psk.rolloff()), psk.symbolRateHz() * (1 + psk.rolloff()));
  }

  private static TestSignal of(
      MessageSettings settings, Waveform unit, double peak, double bandwidthHz) {
    double gain = Message.PEAK / peak;
    return new TestSignal(
        settings, new BlockCache(Waveforms.scaled(unit, gain)), gain, bandwidthHz);
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    samples.render(start, out, offset, count);
  }
}
