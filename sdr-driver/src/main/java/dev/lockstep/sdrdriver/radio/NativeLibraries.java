package dev.lockstep.sdrdriver.radio;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a system library by the names that it has on Linux, macOS and Windows. */
final class NativeLibraries {
  private NativeLibraries() {}

  /**
   * Loads the file that an environment variable names, or else the first of {@code files} found.
   *
   * @param install how users get the library
   */
  static <T extends Library> T load(
      Class<T> api, FunctionMapper symbols, String variable, List<String> files, String install) {
    String chosen = System.getenv().getOrDefault(variable, "");
    @Nullable LinkageError failure = null;
    for (String file : chosen.isEmpty() ? files : List.of(chosen)) {
      try {
        return Native.load(file, api, Map.of(Library.OPTION_FUNCTION_MAPPER, symbols));
      } catch (LinkageError e) {
        failure = e;
      }
    }
    String missing = chosen.isEmpty() ? files.get(0) : chosen;
    String message =
        missing + " could not be loaded; " + install + ", or set " + variable + " to its path";
    throw failure == null ? new RadioException(message) : new RadioException(message, failure);
  }
}
