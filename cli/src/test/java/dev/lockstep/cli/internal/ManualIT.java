package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Does what the README and the guide tell a reader to do, with virtual boards plugged in. */
class ManualIT {
  /** It is the first step of CI, which is what runs this test. */
  private static final String BUILD = "mvn verify";

  @TempDir Path folder;

  private static List<String> snippets(String page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
        .matcher(Files.readString(VirtualBench.ROOT.resolve(page)))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/guide.md"})
  void everyCommandEndsAsThePageSays(String page) throws Exception {
    for (String name : List.of("lockstep", "examples", "docs", "README.md")) {
      Files.createSymbolicLink(folder.resolve(name), VirtualBench.ROOT.resolve(name));
    }
    List<String> commands =
        snippets(page, "sh").stream()
            .flatMap(snippet -> snippet.replace("\\\n", "").lines())
            .filter(line -> !line.startsWith(BUILD))
            .toList();
    assertThat(commands).isNotEmpty();
    try (VirtualBench bench = new VirtualBench(folder).room("crystals").set("BENCH_BOARDS", 4)) {
      for (String command : commands) {
        Cli.Result result = bench.program("sh", "-c", command).finish();
        assertThat(result.status())
            .as(command + "\n" + result.err())
            .isEqualTo(command.contains("# Exits with 1") ? 1 : 0);
      }
    }
  }

  @Test
  void everyJavaSnippetCompiles() throws IOException {
    List<String> snippets = new ArrayList<>(snippets("README.md", "java"));
    snippets.addAll(snippets("docs/guide.md", "java"));
    assertThat(snippets).isNotEmpty();
    for (String snippet : snippets) {
      Path source =
          Files.writeString(
              folder.resolve("Snippet.java"), snippet.replace("public class", "class"));
      ByteArrayOutputStream errors = new ByteArrayOutputStream();
      int status =
          ToolProvider.getSystemJavaCompiler()
              .run(
                  null,
                  errors,
                  errors,
                  "-proc:none",
                  "-cp",
                  System.getProperty("java.class.path"),
                  source.toString());
      assertThat(status).as(errors.toString()).isZero();
    }
  }
}
