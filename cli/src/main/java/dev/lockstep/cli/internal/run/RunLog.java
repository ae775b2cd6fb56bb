package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.internal.SlotCsv;
import dev.lockstep.calibration.loop.LoopObserver;
import dev.lockstep.calibration.node.Event;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a run's slots, events and samples on a thread of its own, through buffers of fixed size.
 *
 * <p>If the disk falls behind, simulated air waits for it. Radios cannot wait: the recording then
 * ends early, rows are left out, and a warning says so.
 */
public final class RunLog implements LoopObserver {
  private static final int WAITING_ROWS_IF_REAL = 1 << 16;
  private static final int ROWS_A_WRITE = 1024;
  private static final long IDLE_NANOS = 20_000_000;
  private static final long RETRY_NANOS = 200_000;

  private final Plan plan;
  private final boolean realTime;
  private final Consumer<Event> listener;
  private final LogFile slots;
  private final LogFile events;
  private final Recorder recorder;
  private final BlockingQueue<Entry> queue;
  private final Thread writer = new Thread(this::writeUntilClosed, "lockstep-disk");
  private final CompletableFuture<Boolean> written = new CompletableFuture<>();
  private final List<Event> losses = new ArrayList<>();
  private volatile boolean closing;
  private volatile boolean behind;
  private volatile @Nullable Throwable failure;
  private double seconds;
  private long entriesLost;

  private record Entry(@Nullable SlotReading reading, double trueGain, @Nullable Event event) {}

  /**
   * Starts writing into the folder.
   *
   * @param realTime whether the observer's calls must never wait
   * @param listener hears of each event on the disk's thread, where it may take its time
   */
  public RunLog(RunFolder folder, Plan plan, boolean realTime, Consumer<Event> listener) {
    this.plan = plan;
    this.realTime = realTime;
    this.listener = listener;
    queue = new ArrayBlockingQueue<>(realTime ? WAITING_ROWS_IF_REAL : 4 * ROWS_A_WRITE);
    recorder = new Recorder(folder.recording(), plan, realTime);
    slots = new LogFile(folder.slots());
    events = new LogFile(folder.events());
    writer.setDaemon(true);
    writer.start();
  }

  @Override
  public void samples(IqBuffer samples, int offset, int count) {
    int done = recorder.offer(samples, offset, count);
    while (done < count && waitForTheDisk()) {
      done += recorder.offer(samples, offset + done, count - done);
    }
    if (done < count && failure == null) {
      recorder.takeNoMore();
      lose("the " + (behind ? "computer" : "disk") + " is too slow, so the recording ends here");
    }
  }

  @Override
  public void slot(SlotReading reading, double trueGain) {
    seconds = reading.seconds() + plan.slotSeconds();
    add(new Entry(reading, trueGain, null));
  }

  @Override
  public void report(SlotReport report) {
    recorder.watch(report);
  }

  @Override
  public void event(Event event) {
    add(new Entry(null, Double.NaN, event));
  }

  @Override
  public void behind(boolean now) {
    behind = now;
  }

  /** Returns why writing stopped, or null if it has not. */
  public @Nullable Throwable failure() {
    return failure;
  }

  /** Writes what is left, and returns warnings of anything that the disk was too slow for. */
  public List<Event> finish() {
    closing = true;
    LockSupport.unpark(writer);
    written.join();
    losses.forEach(listener);
    return List.copyOf(losses);
  }

  /** Returns how many samples the finished recording has. */
  public long samplesRecorded() {
    return recorder.samplesKept();
  }

  private void add(Entry entry) {
    while (!queue.offer(entry)) {
      if (!waitForTheDisk()) {
        if (entriesLost++ == 0 && failure == null) {
          lose("the disk is too slow, so slots.csv and events.log lack some lines from here on");
        }
        return;
      }
    }
  }

  private void lose(String text) {
    losses.add(new Event(seconds, true, text + "; use a faster disk or a lower record.limit"));
  }

  private boolean waitForTheDisk() {
    if (realTime || failure != null) {
      return false;
    }
    LockSupport.unpark(writer);
    LockSupport.parkNanos(RETRY_NANOS);
    return true;
  }

  private void writeUntilClosed() {
    try (slots;
        events;
        recorder) {
      boolean last = false;
      while (!last) {
        last = closing;
        writeWhatWaits();
        LockSupport.parkNanos(closing ? 0 : IDLE_NANOS);
      }
      losses.forEach(this::append);
      events.flush();
      recorder.finish();
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      written.complete(true);
    }
  }

  private void writeWhatWaits() {
    List<Entry> batch = new ArrayList<>();
    boolean more = true;
    while (more) {
      batch.clear();
      more = queue.drainTo(batch, ROWS_A_WRITE) == ROWS_A_WRITE;
      for (Entry entry : batch) {
        if (entry.reading != null) {
          SlotCsv.append(slots.lines(), entry.reading, entry.trueGain);
          recorder.note(entry.reading);
        } else if (entry.event != null) {
          append(entry.event);
          listener.accept(entry.event);
        }
      }
      slots.flush();
      events.flush();
      more |= (closing || !behind) && recorder.write();
    }
  }

  private void append(Event event) {
    events.lines().append(Text.fixed(event.seconds(), 3));
    events.lines().append(event.warning() ? "\twarning\t" : "\tnote\t");
    events.lines().append(event.text().replaceAll("\\p{Cc}", " ")).append('\n');
  }
}
