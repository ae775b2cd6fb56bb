package dev.lockstep.sdrdriver.radio;

import dev.lockstep.sdrdriver.internal.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Closes every real radio that is still open when the JVM shuts down, whatever the reason. */
final class RadioShutdownHook {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Set<Radio> OPEN = new LinkedHashSet<>();

  private static boolean hooked;
  private static boolean shuttingDown;

  private RadioShutdownHook() {}

  /** Takes charge of a radio, or returns false if it is too late for that. */
  static synchronized boolean add(Radio radio) {
    if (!hooked) {
      hooked = true;
      try {
        Runtime.getRuntime()
            .addShutdownHook(new Thread(RadioShutdownHook::closeAll, "radio-shutdown"));
      } catch (IllegalStateException alreadyShuttingDown) {
        shuttingDown = true;
      }
    }
    return !shuttingDown && OPEN.add(radio);
  }

  static synchronized void remove(Radio radio) {
    OPEN.remove(radio);
  }

  private static synchronized List<Radio> lastRadios() {
    shuttingDown = true;
    return new ArrayList<>(OPEN);
  }

  /** A control call has no time-out, so each radio gets a thread: a hung one holds up no other. */
  private static void closeAll() {
    List<Radio> radios = lastRadios();
    CountDownLatch closed = new CountDownLatch(radios.size());
    for (Radio radio : radios) {
      Daemons.start(
          radio.name() + " shutdown",
          () -> {
            radio.close();
            closed.countDown();
          });
    }
    try {
      if (!closed.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        for (Radio radio : lastRadios()) {
          System.err.println(
              radio.name() + " did not answer and may still be transmitting; unplug it");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
