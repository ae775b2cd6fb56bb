package dev.lockstep.cli.internal;

import dev.lockstep.dsp.Kernels;
import dev.lockstep.dsp.internal.FormSwitch;
import dev.lockstep.dsp.internal.KernelHost;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Loads the Vector API when a kernel first needs it, and has the kernels compiled on a thread of
 * their own while their plain forms go on working.
 *
 * <p>With {@code --add-modules} the JVM prints a warning that no option turns off, ahead of every
 * result and error, and gives up its archived module graph. So the module is loaded the way the JVM
 * loads its own agents, which the jar's {@code Add-Exports} entry allows. The compiled code is the
 * same.
 */
final class VectorModule implements KernelHost {
  private static final String NAME = "jdk.incubator.vector";
  private static final Set<String> STREAMING = Set.of("graph", "run", "replay", "rx", "tx");

  private final Terminal terminal;
  private @Nullable Executor compiler;

  private VectorModule(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Serves the kernels from now on, and starts on what the command line is likely to need. */
  static void install(Terminal terminal, String... arguments) {
    VectorModule host = new VectorModule(terminal);
    FormSwitch.host(host);
    List<String> words = List.of(arguments);
    if (words.contains("--transmit")) {
      host.compile(Kernels::warmUp);
    } else if (!words.isEmpty() && STREAMING.contains(words.get(0))) {
      host.compile(FormSwitch::preload);
    }
  }

  @Override
  public synchronized void compile(Runnable task) {
    if (compiler == null) {
      compiler = Executors.newSingleThreadExecutor(VectorModule::daemon);
    }
    compiler.execute(task);
  }

  @Override
  public void loadVectorModule() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException e) {
      terminal.warn(
          "the Vector API did not load, so signal processing is slower; use a full JDK and set"
              + " JAVA_OPTS=--add-modules="
              + NAME);
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "lockstep-kernels");
    thread.setDaemon(true);
    return thread;
  }
}
