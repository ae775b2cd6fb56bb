package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a command for a test: {@code Cli.run("info", file, "--json").json().get("samples")}. */
final class Cli {
  private Cli() {}

  /** Runs in this process. Arguments may be paths or numbers. */
  static Result run(Object... arguments) {
    return runWithInput(new byte[0], arguments);
  }

  static Result runWithInput(byte[] input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(new ByteArrayInputStream(input), out, err, 0);
    int status = new Shell(terminal).execute(words(arguments).toArray(String[]::new));
    return new Result(status, out.toByteArray(), err.toString(UTF_8));
  }

  /** Prepares a JVM of its own on the classes under test, for signals and environment variables. */
  static ProcessBuilder process(Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add(
        "@" + Path.of(System.getProperty("lockstep.root"), "cli/src/main/dist/bin/jvm.options"));
    command.addAll(List.of("-XX:+UseSerialGC", "--enable-native-access=ALL-UNNAMED"));
    command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(words(arguments));
    return new ProcessBuilder(command);
  }

  private static List<String> words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toList();
  }

  /** The exit status, standard output and standard error. */
  record Result(int status, byte[] bytes, String err) {
    String out() {
      return new String(bytes, UTF_8);
    }

    /** Checks that the command succeeded. */
    Result ok() {
      assertThat(status).as(err).isZero();
      return this;
    }

    /** Checks that the command succeeded, and parses what it printed. */
    JsonNode json() {
      try {
        return new ObjectMapper().readTree(ok().bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Checks for status 2 and one line on standard error, and returns that line. */
    String refusal() {
      assertThat(status).as(err).isEqualTo(2);
      assertThat(err).hasLineCount(1);
      return err.strip();
    }
  }
}
