package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BlocksCommandTest {
  @Test
  void theReferenceInTheDocsIsCurrent() {
    assertThat(Path.of(System.getProperty("lockstep.root"), "docs", "blocks.md"))
        .as("run: ./lockstep blocks --markdown > docs/blocks.md")
        .content(UTF_8)
        .isEqualToNormalizingNewlines(Cli.run("blocks", "--markdown").ok().out());
  }

  @Test
  void theListHasTheBlocksOfEveryModule() {
    assertThat(Cli.run("blocks").ok().out())
        .contains("  head ", "  fir ", "  file_source ", "  radio_sink ", "  beam_controller ");
  }

  @Test
  void oneBlockShowsItsPortsUnitsAndDefaults() {
    assertThat(Cli.run("blocks", "channel").ok().out())
        .contains("in (complex)", "frequency_offset", "(Hz; default 0 Hz)");
    JsonNode samples = Cli.run("blocks", "head", "--json").json().get("settings").get(0);
    assertThat(samples.get("required").asBoolean()).isTrue();
    assertThat(samples.get("default").isNull()).isTrue();
  }

  @Test
  void aMisspeltNameGetsTheNearest() {
    assertThat(Cli.run("blocks", "trottle").refusal()).contains("did you mean 'throttle'?");
  }
}
