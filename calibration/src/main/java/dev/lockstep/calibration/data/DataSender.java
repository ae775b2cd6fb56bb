package dev.lockstep.calibration.data;

import static dev.lockstep.calibration.data.internal.Request.MAX_PERIODS;
import static dev.lockstep.calibration.data.internal.Request.NUMBER_BITS;

import dev.lockstep.calibration.data.internal.Request;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * One transmitter's message: in each period the packet that the receiver has asked for, or silence
 * if no request for that period has been heard. So all transmitters send the same or nothing,
 * whatever feedback each has lost and whenever it joined. Sample 0 is the message's start.
 * Thread-safe.
 */
public final class DataSender implements Waveform {
  /** Each entry holds a period plus 1, and below that its packet's number. */
  private final AtomicLongArray orders = new AtomicLongArray(MAX_PERIODS);

  private final Waveform samples;

  DataSender(DataSource source) {
    samples = source.waveform(this::numberOf);
  }

  /**
   * Takes the {@linkplain DataRequest#bytes bytes of a request}, in any order and any number of
   * times. Returns false, and changes nothing, if they are malformed.
   */
  public boolean accept(byte[] request) {
    Optional<Request> parsed = Request.parse(request);
    parsed.ifPresent(this::store);
    return parsed.isPresent();
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    samples.render(start, out, offset, count);
  }

  private void store(Request request) {
    for (int n = 0; n < request.periods(); n++) {
      long period = request.firstPeriod() + n;
      orders.set((int) (period % MAX_PERIODS), (period + 1) << NUMBER_BITS | request.number(n));
    }
  }

  private int numberOf(long period) {
    long order = orders.get((int) (period % MAX_PERIODS));
    return order >> NUMBER_BITS == period + 1 ? (int) (order % (1 << NUMBER_BITS)) : -1;
  }
}
