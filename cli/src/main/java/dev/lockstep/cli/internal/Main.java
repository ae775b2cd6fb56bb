package dev.lockstep.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Locale;

/** Starts the command line as a process. */
public final class Main {
  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    Terminal terminal =
        new Terminal(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            columns());
    VectorModule.install(terminal, arguments);
    boolean trains = Boolean.getBoolean("lockstep.train");
    Signals signals = Signals.install(terminal, trains || Shell.writesNothing(arguments));
    Shell shell = new Shell(terminal);
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> shell.report(failure));
    if (trains) {
      System.exit(Training.run(arguments[0], terminal));
    }
    System.exit(signals.exitStatus(shell.execute(arguments)));
  }

  /** The Unix launcher knows whether standard error is a terminal, and how wide. Java can guess. */
  @SuppressWarnings("SystemConsoleNull")
  private static int columns() {
    Integer given = Integer.getInteger("lockstep.columns");
    if (given != null) {
      return given;
    }
    return System.console() == null ? 0 : 80;
  }
}
