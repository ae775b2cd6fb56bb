package dev.lockstep.cli.internal;

/**
 * Loads the Vector API after start-up.
 *
 * <p>With {@code --add-modules} the JVM prints a warning that no option turns off, ahead of every
 * result and error, and gives up its archived module graph. So the module is loaded the way the JVM
 * loads its own agents, which the jar's {@code Add-Exports} entry allows. The compiled code is the
 * same.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  static void load(Terminal terminal) {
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
}
