package dev.lockstep.dsp.internal;

/** What a program can do for the kernels, which start no thread and load no module themselves. */
public interface KernelHost {
  /** Makes the Vector API's classes loadable, if they are not yet. */
  void loadVectorModule();

  /** Runs the task, best on another thread. It waits for the compiler. */
  void compile(Runnable task);
}
