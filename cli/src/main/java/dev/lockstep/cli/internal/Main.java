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
    // The launcher gives the width when standard error is a terminal, which Java cannot find out.
    Terminal terminal =
        new Terminal(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            Integer.getInteger("lockstep.columns", 0));
    VectorModule.load(terminal);
    Signals signals = Signals.install(terminal);
    Shell shell = new Shell(terminal);
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> shell.report(failure));
    System.exit(signals.exitStatus(shell.execute(arguments)));
  }
}
