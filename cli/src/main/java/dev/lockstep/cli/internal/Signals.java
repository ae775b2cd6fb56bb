package dev.lockstep.cli.internal;

import dev.lockstep.sdrdriver.internal.Daemons;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Turns SIGINT, SIGTERM and SIGHUP into a request to stop, so that a command can finish its files.
 *
 * <p>A shutdown hook would not do: it runs beside the hooks that delete unfinished files, and it
 * cannot see a second Ctrl-C. {@code sun.misc.Signal} is reached by reflection because javac warns
 * of any direct use and the warning cannot be suppressed.
 */
final class Signals {
  private static final Map<String, Integer> NUMBERS = Map.of("HUP", 1, "INT", 2, "TERM", 15);
  private static final int STATUS_BASE = 128;
  private static final Duration TIME_TO_FINISH = Duration.ofSeconds(30);
  private static final Duration TIME_TO_UNWIND = Duration.ofSeconds(1);

  /**
   * A supervisor such as timeout(1) signals the process and then its group: that is one request.
   */
  private static final Duration ECHO = Duration.ofMillis(500);

  private final Terminal terminal;
  private final Thread command = Thread.currentThread();
  private final AtomicInteger status = new AtomicInteger();
  private volatile boolean impatient;

  private Signals(Terminal terminal) {
    this.terminal = terminal;
  }

  /**
   * Handles the signals on behalf of the command that the calling thread is about to run. That
   * takes a tenth of a short command's time, so one that has nothing to lose goes ahead meanwhile.
   */
  static Signals install(Terminal terminal, boolean nothingToLose) {
    Signals signals = new Signals(terminal);
    Runnable handling = () -> NUMBERS.forEach(signals::handle);
    if (nothingToLose) {
      Daemons.start("lockstep-signals", handling);
    } else {
      handling.run();
    }
    return signals;
  }

  /** Returns 128 plus the signal's number if one came and nothing else went wrong. */
  int exitStatus(int commandStatus) {
    return commandStatus == 0 ? status.get() : commandStatus;
  }

  private boolean handle(String name, int number) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          received(number);
          return null;
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> type = Class.forName("sun.misc.SignalHandler");
      Method register = signal.getMethod("handle", signal, type);
      register.invoke(
          null,
          signal.getConstructor(String.class).newInstance(name),
          Proxy.newProxyInstance(Signals.class.getClassLoader(), new Class<?>[] {type}, handler));
      return true;
    } catch (ReflectiveOperationException e) {
      return false; // Windows has no SIGHUP. The JVM's own handling stays in place.
    }
  }

  private void received(int number) throws InterruptedException {
    if (!status.compareAndSet(0, STATUS_BASE + number)) {
      if (impatient) {
        System.exit(status.get());
      }
      return;
    }
    boolean finishes = terminal.stopsItself();
    Daemons.start("lockstep-stop", terminal::requestStop);
    Thread.sleep(ECHO.toMillis() / 10);
    if (!finishes && !terminal.stopsItself()) {
      command.interrupt();
    }
    Thread.sleep(ECHO.toMillis());
    impatient = true;
    Thread.sleep(TIME_TO_UNWIND.toMillis());
    if (finishes || terminal.stopsItself()) {
      terminal.note("Finishing; press Ctrl-C again to quit at once.");
      Thread.sleep(TIME_TO_FINISH.toMillis());
    }
    System.exit(status.get());
  }
}
