package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.algorithm.Measurement;
import dev.lockstep.flowgraph.StreamType;
import org.jspecify.annotations.Nullable;

/**
 * What one slot's known samples showed. Amplitudes are over the amplitude that one transmitter
 * sends. Squares have the noise taken out, so they may be negative, and their mean is right.
 *
 * @param probe the fit of the known waveform to the probe, or null if the slot has none
 * @param probeSamples how many samples that fit had
 * @param receivedPower their mean power, as received
 * @param sentPower the known waveform's mean power
 * @param fittedSquare the squared gain of the fit to the reference, or NaN if the slot has none
 * @param beamSquare the same with its echoes added, which is the beam's power gain
 * @param noiseSquare what was taken out of that as noise, on the assumption that it is white
 */
public record SlotAmplitudes(
    @Nullable Measurement probe,
    int probeSamples,
    double receivedPower,
    double sentPower,
    double fittedSquare,
    double beamSquare,
    double noiseSquare) {
  /** The type of a stream of amplitudes, one item a slot. */
  public static final StreamType<SlotAmplitudes[]> STREAM =
      StreamType.objects(SlotAmplitudes.class);
}
