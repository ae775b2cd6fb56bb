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

class StudyCommandTest {
  static final List<String> BRIEF = List.of("--set", "sample_rate=200kS/s", "--set", "duration=1s");
  static final List<String> GRID =
      List.of("--vary", "transmitters=2,3", "--vary", "air.snr=-5dB,10dB", "--seeds", "2");

  @TempDir Path folder;

  static Object[] words(String command, Path out, List<String> options, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command, "--out", out));
    words.addAll(BRIEF);
    words.addAll(options);
    words.addAll(List.of(more));
    return words.toArray();
  }

  private static Cli.Result study(Path out, List<String> options, Object... more) {
    return Cli.run(words("study", out, options, more));
  }

  private static List<String> table(Path out) throws IOException {
    return Files.readAllLines(out.resolve("results.csv"));
  }

  private static List<Path> journals(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files.filter(file -> file.toString().endsWith(".jsonl")).toList();
    }
  }

  @Test
  void eachRowHasTheNumbersOfThatSingleRun() throws IOException {
    study(folder.resolve("study"), GRID, "--jobs", 3).ok();

    List<String> lines = table(folder.resolve("study"));
    List<String> header = List.of(lines.get(0).split(",", -1));
    assertThat(header)
        .startsWith("transmitters", "air.snr", "seed", "gain", "estimated_gain", "slots_to_90");
    assertThat(lines).hasSize(9);
    assertThat(lines.get(8)).startsWith("3,10,2,").doesNotContainPattern("^([^,]*,){5},");
    for (String line : List.of(lines.get(1), lines.get(4), lines.get(8))) {
      String[] cells = line.split(",", -1);
      List<String> settings = new ArrayList<>(List.of("--json", "--force"));
      for (int n = 0; n < 3; n++) {
        settings.addAll(List.of("--set", header.get(n) + "=" + cells[n]));
      }
      JsonNode single = Cli.run(words("run", folder.resolve("run"), settings)).json();
      for (int n = 3; n < header.indexOf("beam"); n++) {
        String place =
            header
                .get(n)
                .replaceAll("(.*)_(single|before|after)", "message/$2/$1")
                .replace("data_", "data/");
        assertThat(cells[n].isEmpty() ? Double.NaN : Double.parseDouble(cells[n]))
            .as(place)
            .isEqualByComparingTo(single.at("/" + place).asDouble(Double.NaN));
      }
    }
  }

  @Test
  void shardsAndStudyCutShortGiveTheSameTableAndReport() throws IOException {
    Path whole = folder.resolve("whole");
    Path shards = folder.resolve("shards");
    study(whole, GRID).ok();
    List<String> expected = table(whole);

    study(shards, GRID, "--shard", "2/2", "--force").ok();
    assertThat(table(shards)).hasSize(5);
    assertThat(shards.resolve("report.html")).content().contains("not whole yet");
    study(shards, GRID, "--shard", "1/2", "--force").ok();
    assertThat(table(shards)).isEqualTo(expected);
    assertThat(shards.resolve("report.html")).hasSameTextualContentAs(whole.resolve("report.html"));

    Path journal = journals(whole).get(0);
    String rows = Files.readString(journal);
    Files.writeString(journal, rows.substring(0, rows.length() - 20));
    assertThat(study(whole, GRID).ok().err()).contains("1 of 8 runs are left");
    assertThat(table(whole)).isEqualTo(expected);
  }

  @Test
  void anotherStudyOrFolderIsReplacedOnlyByForce() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    List<String> two = List.of("--vary", "transmitters=2");
    assertThat(study(folder, two).refusal()).contains("holds no study");
    study(folder, two, "--force").ok();
    List<String> first = table(folder);

    assertThat(study(folder, two, "--seeds", 2).refusal()).contains("other seeds");
    assertThat(study(folder, two, "--set", "air.snr=3").refusal()).contains("--set");
    assertThat(Cli.run(words("run", folder, List.of("--force"))).refusal()).contains("a study");
    assertThat(table(folder)).isEqualTo(first);

    study(folder, List.of("--vary", "transmitters=3", "--force")).ok();
    assertThat(table(folder)).hasSize(2).last().asString().startsWith("3,1,");
    assertThat(journals(folder)).hasSize(1);
    assertThat(notes).hasContent("mine");
  }

  @Test
  void failedRunIsRowWhoseTextStaysText() throws IOException {
    Cli.Result result = study(folder, List.of("--vary", "algorithm==1+<b>\"2\",sweep")).ok();

    assertThat(result.err()).contains("1 of 2 runs failed");
    assertThat(table(folder).get(1)).startsWith("\"'=1+<b>\"\"2\"\"\",1,,").contains(",failed,\"");
    assertThat(table(folder).get(2)).contains(",complete,");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("=1+&lt;b&gt;")
        .doesNotContain("<b>", "paper&#39;s model");
  }

  @Test
  void settingBelowVariedKeyIsKept() throws IOException {
    study(folder, List.of("--set", "message.rolloff=0.5", "--vary", "message=bpsk")).ok();

    assertThat(folder.resolve("report.html")).content().contains("type: bpsk", "rolloff: 0.5");
  }

  @Test
  void fileIsSentInEveryRunAndMayNotChangeBetweenThem() throws IOException {
    Path file = Files.writeString(folder.resolve("note.txt"), "hello");
    Path out = folder.resolve("study");
    List<String> data =
        List.of("--set", "message={type: data, path: '" + file + "'}", "--set", "duration=auto");
    study(out, data, "--seeds", 2).ok();

    int bytes = List.of(table(out).get(0).split(",", -1)).indexOf("data_bytes");
    assertThat(table(out).subList(1, 3)).allMatch(row -> row.split(",", -1)[bytes].equals("5"));
    Files.writeString(file, "HELLO");
    assertThat(study(out, data, "--seeds", 2).refusal()).contains("other contents", "note.txt");
  }

  @Test
  void whatCannotWorkIsRefusedBeforeAnythingIsWritten() {
    Path out = folder.resolve("study");
    List<String> huge = List.of("--vary", "air.snr=1..1000", "--vary", "transmitters=1..200");

    assertThat(study(out, huge).refusal()).contains("too large");
    assertThat(study(out, GRID, "--seeds", Long.MAX_VALUE).refusal()).contains("too large");
    assertThat(study(out, GRID, "--seeds", 0).refusal()).contains("1 or more");
    assertThat(study(out, GRID, "--shard", "0/2").refusal()).contains("from 1 to N");
    assertThat(study(out, GRID, "--vary", "air.snrr=1,2").refusal()).contains("snrr");
    assertThat(study(out, GRID, "--vary", "air.snr=1").refusal()).contains("twice");
    assertThat(study(out, GRID, "--set", "air.snr=1").refusal()).contains("set and varied");
    assertThat(Cli.run("study", VirtualBench.FOUR_BOARDS, "--out", out).refusal())
        .contains("--transmit");
    assertThat(out).doesNotExist();
  }
}
