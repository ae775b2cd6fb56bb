package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  static final Path RELEASED = VirtualBench.ROOT.resolve("fixtures/release-0.1.0/runs");

  @TempDir Path folder;

  private Path run(String name, String... options) {
    Cli.run(StudyCommandTest.words("run", folder.resolve(name), List.of(options))).ok();
    return folder.resolve(name);
  }

  @Test
  void onlyTheSettingsThatDifferAreListed() throws IOException {
    Path one = run("one");
    Path other = run("<b>", "--set", "transmitters=5", "--set", "transmitters.1.phase=30deg");
    Path out = folder.resolve("out");

    JsonNode result = Cli.run("compare", one, other, "--out", out, "--json").json();

    assertThat(result.get("differing_settings"))
        .hasToString(
            "{\"transmitters\":[\"4\",\"5\"],\"transmitters.1.phase\":[\"0 deg\",\"30 deg\"]}");
    assertThat(out.resolve("report.html")).content().contains("&lt;b&gt;").doesNotContain("<b>");
    assertThat(Cli.run("compare", one, "--out", out).refusal()).contains("--force");
    assertThat(Cli.run("compare", one, "--out", one, "--force").refusal()).contains("run folder");
    assertThat(Cli.run("compare", one, out, "--out", out).refusal()).contains("summary.json");

    // A run that was killed may end in half a row.
    Files.writeString(
        one.resolve("slots.csv"), Files.readString(one.resolve("slots.csv")) + "999,0.");
    assertThat(Cli.run("compare", one, "--out", out, "--force").ok().err()).contains("end there");
  }

  @Test
  void everyRunOfTheReleaseGetsBothCurves() throws IOException {
    List<Object> words = new ArrayList<>(List.of("compare", "--out", folder));
    try (Stream<Path> runs = Files.list(RELEASED)) {
      runs.sorted().forEach(words::add);
    }

    Cli.Result result = Cli.run(words.toArray()).ok();

    assertThat(result.err()).isEmpty();
    assertThat(result.out()).contains("algorithm.type", "0.952");
    String page = Files.readString(folder.resolve("report.html"));
    for (Object run : words.subList(3, words.size())) {
      String curve = "<title>" + ((Path) run).getFileName() + "</title></path>";
      assertThat(page.split(curve, -1)).as(curve).hasSize(3);
    }
  }
}
