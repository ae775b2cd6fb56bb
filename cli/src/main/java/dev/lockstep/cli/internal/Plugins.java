package dev.lockstep.cli.internal;

import dev.lockstep.dsp.internal.Simd;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.jar.JarFile;

/** Opens the jars that {@code --plugin} names, where {@code ServiceLoader} will look. */
final class Plugins {
  private Plugins() {}

  /** Returns a loader for the jars or class folders; it lives as long as their classes do. */
  static ClassLoader open(Collection<Path> paths, ClassLoader parent, Terminal terminal)
      throws IOException {
    List<URL> urls = new ArrayList<>();
    boolean anyServices = false;
    for (Path path : paths) {
      FileGuard.reads(path);
      anyServices |= declaresServices(path);
      urls.add(path.toUri().toURL());
    }
    if (!anyServices) {
      terminal.warn(
          "no --plugin jar has a file in META-INF/services, so none adds a block or an algorithm");
    }
    Simd.available(); // Loads the Vector API, which a plugin may use.
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }

  private static boolean declaresServices(Path path) {
    if (!Files.exists(path)) {
      throw new BadInputException("--plugin " + path + ": no such file; check the path");
    }
    if (Files.isDirectory(path)) {
      return Files.isDirectory(path.resolve("META-INF/services"));
    }
    try (JarFile jar = new JarFile(path.toFile())) {
      return jar.stream().anyMatch(entry -> entry.getName().startsWith("META-INF/services/"));
    } catch (IOException e) {
      throw new BadInputException(
          "--plugin " + path + ": not a readable jar; give the jar that your build made", e);
    }
  }
}
