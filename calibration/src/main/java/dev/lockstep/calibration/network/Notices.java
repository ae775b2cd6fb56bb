package dev.lockstep.calibration.network;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Passes news to a listener, and the same warning only now and then, so a flood stays one line. */
final class Notices {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int MAX_REMEMBERED = 1024;

  private final LinkListener listener;
  private final Map<String, Long> lastSaid = new HashMap<>();
  private final AtomicLong ignored = new AtomicLong();

  Notices(LinkListener listener) {
    this.listener = listener;
  }

  void note(String text) {
    listener.news(false, text);
  }

  synchronized void warn(String text) {
    long now = System.nanoTime();
    Long last = lastSaid.get(text);
    if (last == null ? lastSaid.size() < MAX_REMEMBERED : now - last > QUIET_NANOS) {
      lastSaid.put(text, now);
      listener.news(true, text);
    }
  }

  void ignored(String what) {
    ignored.incrementAndGet();
    warn("the feedback link ignored " + what);
  }

  long ignoredCount() {
    return ignored.get();
  }
}
