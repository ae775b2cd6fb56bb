package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.PreambleSearch.BLOCK;

import dev.lockstep.dsp.FractionalDelay;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Oscillator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Finds packets in a stream, and cuts each out as a burst: {@link #BURST_SAMPLES} samples at two a
 * symbol, with the carrier offset taken out, in which symbol k peaks at {@link #MARGIN} + 2k. The
 * bursts do not depend on how the stream is cut into calls.
 *
 * <p>While each preamble comes where it is due, nothing is searched. When one does not, the search
 * goes back to the last that did.
 */
public final class Synchroniser {
  /** Samples before and after a burst's packet, for the equaliser and for drift. */
  static final int MARGIN = 32;

  static final int BURST_SAMPLES = 2 * PacketCode.SYMBOLS + 2 * MARGIN;

  /** A burst is handed on within this many symbols after its packet's end. */
  static final int LATENCY_SYMBOLS = BLOCK;

  /** What is read to either side of a burst. */
  private static final int GUARD = FractionalDelay.TAPS;

  private static final int KEPT = BURST_SAMPLES + 2 * GUARD + 2 * BLOCK;

  /** The samples, from where a preamble is due, at which it is tested for. */
  private static final int[] NEAR_DUE = {0, -2, 2, -4, 4};

  /** Preambles whose packets have yet to end. */
  private final Deque<Sighting> waiting = new ArrayDeque<>();

  private final MatchedFilter filter;
  private final ObjDoubleConsumer<IqBuffer> next;
  private final PreambleSearch search = new PreambleSearch();
  private final PreambleFit fit = new PreambleFit();
  private final IntConsumer tester = this::test;
  private final FractionalDelay delay = new FractionalDelay(0);
  private final Oscillator carrier = new Oscillator();
  private final IqBuffer line = new IqBuffer(3 * KEPT);
  private final IqBuffer burst = new IqBuffer(BURST_SAMPLES);

  /** The filtered stream's index of the line's first sample. Silence comes before the stream. */
  private long origin = -KEPT;

  private int filled = KEPT;
  private int blockEnd = KEPT + BLOCK;

  /** The index at which the search goes on. */
  private long searched;

  /** A preamble that starts before this index has been found already. */
  private long earliest = Long.MIN_VALUE;

  /** Whether the last preamble that was due has come. */
  private boolean inStep;

  /** Where the next preamble is due: a period after the last, or at the stream's start. */
  private long due = 2 * PacketSymbols.LEAD_IN + MatchedFilter.DELAY;

  /** Makes one that gives {@code next} each burst, and its first symbol's time in symbols. */
  public Synchroniser(double samplesPerSymbol, double rolloff, ObjDoubleConsumer<IqBuffer> next) {
    this.filter = new MatchedFilter(samplesPerSymbol, rolloff, this::append);
    this.next = next;
  }

  /** Takes the next samples. */
  public void write(IqBuffer in, int offset, int count) {
    filter.write(in, offset, count);
  }

  /** Ends the stream. A packet that it cuts short is still handed on, since the code may cope. */
  public void end() {
    filter.end(KEPT);
  }

  private void append(IqBuffer samples, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, blockEnd - filled);
      samples.copyTo(done, line, filled, run);
      filled += run;
      done += run;
      if (filled == blockEnd) {
        advance();
      }
    }
  }

  private void advance() {
    searchOn();
    if (due + MARGIN < origin + filled - PreambleSearch.LOOK_BACK) {
      testWhereDue();
      searchOn();
    }
    while (!waiting.isEmpty()
        && waiting.getFirst().time() - MARGIN + BURST_SAMPLES + GUARD <= origin + filled) {
      cut(waiting.removeFirst());
    }
    if (filled + BLOCK > line.length()) {
      line.copyTo(filled - KEPT, line, 0, KEPT);
      origin += filled - KEPT;
      filled = KEPT;
    }
    blockEnd = filled + BLOCK;
  }

  private void searchOn() {
    while (!inStep && searched + BLOCK <= origin + filled) {
      searched += BLOCK;
      search.search(line, (int) (searched - BLOCK - origin), tester);
    }
  }

  /** Strong echoes can hide a preamble from the search, but not from the fit. */
  private void testWhereDue() {
    int at = (int) (due - origin);
    due += 2L * PacketCode.SYMBOLS;
    inStep = false;
    for (int away : NEAR_DUE) {
      if (test(at + away)) {
        return;
      }
    }
  }

  private boolean test(int at) {
    boolean found = origin + at >= earliest && fit.fit(line, at);
    if (found) {
      double time = origin + at + fit.lateSamples();
      waiting.addLast(new Sighting(time, fit.cyclesPerSymbol()));
      due = Math.round(time) + 2L * PacketCode.SYMBOLS;
      earliest = Math.round(time) + MARGIN;
      searched = earliest;
      inStep = true;
    }
    return found;
  }

  private void cut(Sighting sighting) {
    double whole = Math.ceil(sighting.time());
    delay.setFraction(whole - sighting.time());
    delay.apply(line, (int) ((long) whole - origin) - MARGIN, burst, 0, BURST_SAMPLES);
    carrier.setFrequency(-sighting.cyclesPerSymbol() / 2);
    carrier.setPhase(0);
    carrier.rotate(burst, 0, burst, 0, BURST_SAMPLES);
    next.accept(burst, (sighting.time() - MatchedFilter.DELAY) / 2);
  }

  /** A preamble whose first symbol peaks at this index of the filtered stream. */
  private record Sighting(double time, double cyclesPerSymbol) {}
}
