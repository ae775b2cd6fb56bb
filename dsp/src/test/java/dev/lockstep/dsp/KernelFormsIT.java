package dev.lockstep.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each JVM set-up must give the bits that this one gives, and end its warm-up with no boxing. */
class KernelFormsIT {
  private static final String VECTOR = "--add-modules=jdk.incubator.vector ";

  /** As the launchers run them. */
  private static final String APART = "@../cli/src/main/dist/bin/jvm.options";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        APART,
        APART + " -XX:-UseTypeProfile",
        APART + " -XX:-UseFMA -Dlockstep.vector=false",
        APART + " -XX:MaxVectorSize=32",
        APART + " -XX:MaxVectorSize=16 -Dlockstep.vector=true"
      })
  void everyVectorWidthCompilesAndGivesTheSameBits(String options) throws Exception {
    assertThat(report(VECTOR + options)).endsWith(" 0 " + KernelReport.checksum());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", VECTOR + "-XX:TieredStopAtLevel=1"})
  void thePlainFormRunsWhereVectorsCannotAndGivesTheSameBits(String options) throws Exception {
    assertThat(report(options)).isEqualTo("false 0 " + KernelReport.checksum());
    assertThat(Files.readString(folder.resolve("errors"))).doesNotContain("Exception", "Error");
  }

  private String report(String options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Arrays.stream(options.split(" ")).filter(option -> !option.isEmpty()).forEach(command::add);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), KernelReport.class.getName()));
    Process process =
        new ProcessBuilder(command).redirectError(folder.resolve("errors").toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    return output.strip();
  }
}
