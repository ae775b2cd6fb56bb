package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.flowgraph.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionCommandTest {
  @TempDir Path folder;

  private static List<String> complete(String line) {
    return Cli.run("completion", "--line=./lockstep " + line).ok().out().lines().toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "keyg|keygen",
        "help grap|graph",
        "graph x.yaml --ui|--ui --ui-port",
        "completion z|zsh",
        "blocks thr|throttle",
        "run --set freq|frequency=",
        "run --set ai|air.",
        "run --set algo|algorithm. algorithm=",
        "run --ui --set=air.sn|--set=air.snr=",
        "run --set 'clock=i|clock=independent",
        "run --set algorithm=sw|algorithm=sweep",
        "run --set message=tone --set message.f|message.frequency=",
        "run --set transmitters=2 --set transmitters.|transmitters.0. transmitters.0= transmitters.1. transmitters.1=",
        "tx missing.yaml --set seed=bad --set transmitters.1.ph|transmitters.1.phase="
      })
  void theLastWordIsCompleted(String line, String words) {
    assertThat(complete(line)).containsExactly(words.split(" "));
  }

  @Test
  void everyKeyOfAResolvedExperimentIsOffered() {
    assertOffered(Setting.parse(Experiment.of().toYaml(), "defaults", folder, List.of()), "");
  }

  private static void assertOffered(Setting group, String prefix) {
    List<String> offered = complete("run --set " + prefix);
    for (String key : group.keys()) {
      assertThat(offered).containsAnyOf(prefix + key + "=", prefix + key + ".");
      if (group.get(key).isMap()) {
        assertOffered(group.get(key), prefix + key + ".");
      }
    }
  }

  @Test
  void keysFitTheFileOnTheLineAndNeedNoQuoting() throws IOException {
    Files.writeString(folder.resolve("in.yaml"), "variables: {width: 1}");
    Path graph =
        Files.writeString(
            folder.resolve("my graph.yaml"),
            "{variables: {n: , 'a b;': 1}, blocks: {first: head, sub: {type: graph, path: in.yaml}}}");
    assertThat(complete("graph '" + graph + "' --set ")).containsExactly("first.", "n=", "sub.");
    assertThat(complete("graph '" + graph + "' --set first.")).containsExactly("first.samples=");
    assertThat(complete("graph '" + graph + "' --set sub.w")).containsExactly("sub.width=");
    Path tone = Files.writeString(folder.resolve("tone.yaml"), "message: tone");
    assertThat(complete("run '" + tone + "' --set message."))
        .containsExactly("message.frequency=", "message.type=");
  }

  @ParameterizedTest
  @CsvSource({"run exa", "run --out x", "nonsense --s", "graph --set a.", "run --set .."})
  void anythingElseIsLeftToTheShell(String line) {
    assertThat(complete(line)).isEmpty();
  }
}
