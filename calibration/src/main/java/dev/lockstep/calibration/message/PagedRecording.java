package dev.lockstep.calibration.message;

import static dev.lockstep.flowgraph.settings.Quantity.RATE;

import dev.lockstep.calibration.experiment.MessageSettings.Recording;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A recording repeated for ever, at its own rate, in at most 32 MiB. A short one stays in memory.
 * For a long one a background thread reads ahead, so that a radio's thread seldom meets the disk.
 */
final class PagedRecording implements Waveform, AutoCloseable {
  private static final int PAGE_SAMPLES = 1 << 16;
  private static final int MAX_PAGES = 64;
  private static final int PAGES_AHEAD = 12;

  private final Path path;
  private final RecordingReader reader;
  private final double rateHz;
  private final long length;
  private final long pageCount;

  /** In order of last use. Held only to copy; the reader's own lock is held for the disk. */
  private final Map<Long, IqBuffer> pages = new LinkedHashMap<>(2 * MAX_PAGES, 0.75f, true);

  private final ThreadPoolExecutor readAhead;
  private volatile boolean readingAhead;
  private final BitSet summed = new BitSet();
  private long checksum;
  private long lastAnticipated = -1;

  private PagedRecording(Path path, RecordingReader reader) {
    this.path = path;
    this.reader = reader;
    Double rate = reader.metadata().sampleRateHz();
    if (!reader.canSeek() || reader.samples().isEmpty()) {
      throw new BadInputException(path + " cannot be repeated, as it is a pipe; name a file");
    }
    length = reader.samples().getAsLong();
    if (length == 0) {
      throw new BadInputException(path + " holds no samples; choose another message");
    }
    if (rate == null) {
      throw new BadInputException(
          path + " does not say its sample rate; give it as message.rate, such as 2 MS/s");
    }
    rateHz = rate;
    pageCount = (length + PAGE_SAMPLES - 1) / PAGE_SAMPLES;
    readAhead =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(2),
            PagedRecording::daemon,
            new ThreadPoolExecutor.DiscardOldestPolicy());
  }

  static PagedRecording open(Recording settings) {
    RecordingReader reader;
    try {
      reader = RecordingReader.open(settings.path(), settings.options());
    } catch (BadInputException e) {
      // The reader's remedies name the flags of the recording commands.
      String cause = String.valueOf(e.getMessage());
      throw new BadInputException(
          "message.path: " + cause.replaceAll("(?<= )--(format|rate|channel)\\b", "message.$1"), e);
    }
    try {
      return new PagedRecording(settings.path(), reader);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  double rateHz() {
    return rateHz;
  }

  long length() {
    return length;
  }

  /** Returns a checksum of the rate and the samples, once all have been read. */
  long checksum() {
    synchronized (reader) {
      return 31 * checksum + Double.doubleToLongBits(rateHz);
    }
  }

  List<String> warnings(double sentRateHz) {
    List<String> warnings;
    synchronized (reader) {
      warnings = new ArrayList<>(reader.warnings());
    }
    if (rateHz > sentRateHz) {
      warnings.add(
          path
              + " was recorded at "
              + RATE.format(rateHz)
              + ", so only the middle of its band is sent; raise sample_rate to send all of it");
    }
    return warnings;
  }

  /** Loads the first pages, and from now on reads ahead of whoever renders. */
  void prepareStart() {
    if (pageCount > MAX_PAGES) {
      loadAfter(pageCount - 1);
      readingAhead = true;
    }
  }

  @Override
  public void render(long start, IqBuffer out, int offset, int count) {
    for (int done = 0; done < count; ) {
      long sample = Math.floorMod(start + done, length);
      long number = sample / PAGE_SAMPLES;
      int from = (int) (sample % PAGE_SAMPLES);
      int run = (int) Math.min(Math.min(count - done, PAGE_SAMPLES - from), length - sample);
      while (!copy(number, from, out, offset + done, run)) {
        load(number);
      }
      done += run;
    }
  }

  @Override
  public void close() {
    readAhead.shutdown();
    synchronized (reader) {
      reader.close();
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private boolean copy(long number, int from, IqBuffer out, int offset, int count) {
    synchronized (pages) {
      IqBuffer page = pages.get(number);
      if (page == null) {
        return false;
      }
      page.copyTo(from, out, offset, count);
      if (readingAhead && number != lastAnticipated) {
        lastAnticipated = number;
        readAhead.execute(() -> anticipate(number));
      }
      return true;
    }
  }

  private void anticipate(long number) {
    try {
      loadAfter(number);
    } catch (RuntimeException e) {
      // Whoever needs the page will meet the same failure, and can report it.
      readingAhead = false;
    }
  }

  private void loadAfter(long number) {
    for (int ahead = 1; ahead <= PAGES_AHEAD; ahead++) {
      load((number + ahead) % pageCount);
    }
  }

  private void load(long number) {
    synchronized (reader) {
      IqBuffer page = null;
      synchronized (pages) {
        if (pages.get(number) != null) {
          return;
        }
        if (pages.size() == MAX_PAGES) {
          Iterator<IqBuffer> oldest = pages.values().iterator();
          page = oldest.next();
          oldest.remove();
        }
      }
      page = page == null ? new IqBuffer((int) Math.min(PAGE_SAMPLES, length)) : page;
      read(number, page);
      synchronized (pages) {
        pages.put(number, page);
      }
    }
  }

  private void read(long number, IqBuffer page) {
    int count = (int) Math.min(PAGE_SAMPLES, length - number * PAGE_SAMPLES);
    if (reader.position() != number * PAGE_SAMPLES) {
      reader.seek(number * PAGE_SAMPLES);
    }
    if (reader.read(page, 0, count) < count) {
      throw new IllegalStateException(
          path + " became shorter while it was sent; leave it as it is");
    }
    long sum = 31 * clean(page.i(), count) + clean(page.q(), count);
    if (!summed.get((int) number)) {
      summed.set((int) number);
      checksum += sum * (2 * number + 1);
    }
  }

  /** Replaces NaN and infinity with zero, and returns a checksum. */
  private static long clean(float[] values, int count) {
    long sum = 0;
    for (int n = 0; n < count; n++) {
      if (!Float.isFinite(values[n])) {
        values[n] = 0;
      }
      sum += Float.floatToRawIntBits(values[n]) * (2L * n + 1);
    }
    return sum;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "message read-ahead");
    thread.setDaemon(true);
    return thread;
  }
}
