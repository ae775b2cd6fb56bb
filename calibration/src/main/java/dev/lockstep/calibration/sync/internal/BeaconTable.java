package dev.lockstep.calibration.sync.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;

/**
 * A beacon's samples from a table, as pulse shaping for every board at once would overload a start.
 * Each code is shaped once, as a cycle. Only around a period's edge, where the counting code jumps,
 * are the samples worked out.
 */
final class BeaconTable implements Waveform {
  private final Waveform exact;
  private final int samplesPerChip;
  private final IqBuffer cycles;

  /** Takes the beacon itself, and its two codes with no jumps. */
  BeaconTable(Waveform exact, Waveform unbroken, int samplesPerChip) {
    this.exact = exact;
    this.samplesPerChip = samplesPerChip;
    cycles = new IqBuffer(Beacon.PERIODS * samplesPerChip);
    unbroken.render(0, cycles, 0, cycles.length());
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    int period = Beacon.CHIPS * samplesPerChip;
    int edge = Waveforms.PULSE_SPAN_SYMBOLS / 2 * samplesPerChip;
    for (int done = 0, run; done < count; done += run) {
      long sample = start + done;
      int within = Math.floorMod(sample, period);
      if (within < edge || within >= period - edge) {
        run = Math.min(count - done, Math.floorMod(edge - within, period));
        exact.render(sample, out, offset + done, run);
      } else {
        int counted =
            Math.floorMod(within + Math.floorDiv(sample, period) * samplesPerChip, cycles.length());
        run = Math.min(count - done, Math.min(period - edge - within, cycles.length() - counted));
        System.arraycopy(cycles.i(), within, out.i(), offset + done, run);
        System.arraycopy(cycles.q(), counted, out.q(), offset + done, run);
      }
    }
  }
}
