package dev.lockstep.sdrdriver.radio;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Finds a system library by the names that it has on Linux, macOS and Windows. */
final class NativeLibraries {
  /**
   * Guards listing, opening and closing. libhackrf has no lock of its own for these, and SoapySDR's
   * HackRF module calls the same library.
   */
  static final Object OPEN_LOCK = new Object();

  /** A logger forgets its level once it is collected. */
  private static final Logger JNA_LOGGER = Logger.getLogger("com.sun.jna.Native");

  private static String jnaProblem = "";

  private NativeLibraries() {}

  /** Returns whether libraries may write their own messages to standard error. */
  static boolean isDebugging() {
    return Boolean.getBoolean("lockstep.debug");
  }

  /** JNA unpacks a library of its own on first use. Only the first failure gives the cause. */
  private static synchronized void startJna() {
    if (!jnaProblem.isEmpty()) {
      throw new RadioException(jnaProblem);
    }
    Level level = JNA_LOGGER.getLevel();
    JNA_LOGGER.setLevel(isDebugging() ? level : Level.OFF);
    try {
      Native.getDefaultStringEncoding();
    } catch (LinkageError e) {
      jnaProblem =
          "JNA, which Lockstep reaches radios with, could not unpack and load its native part ("
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
              + "); set JAVA_OPTS=-Djna.tmpdir=FOLDER to a folder that you can write to and run programs from";
      throw new RadioException(jnaProblem, e);
    } finally {
      JNA_LOGGER.setLevel(level);
    }
  }

  /**
   * Loads the file that an environment variable names, or else the first of {@code files} found.
   *
   * @param install how users get the library
   */
  static <T extends Library> T load(
      Class<T> api, FunctionMapper symbols, String variable, List<String> files, String install) {
    startJna();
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
