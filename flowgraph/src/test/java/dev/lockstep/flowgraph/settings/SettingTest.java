package dev.lockstep.flowgraph.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingTest {
  private static Setting parse(String yaml, String... overrides) {
    return Setting.parse(yaml, "a.yaml", Path.of("folder"), List.of(overrides));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void decodesUnicodeWithOrWithoutAMark(String charset) throws IOException {
    for (String mark : List.of("", Character.toString(0xFEFF))) {
      byte[] bytes = (mark + "a: 1 µs\r\nb: 2\r").getBytes(charset);
      assertThat(TypedText.decode(bytes, "f")).isEqualTo("a: 1 µs\nb: 2\n");
    }
  }

  @Test
  void acceptsACodePageOnlyWhereItCannotMatter() {
    assertThat(TypedText.decode("a: 1 µs # café".getBytes(ISO_8859_1), "f")).startsWith("a: 1 µs");
    assertThatThrownBy(() -> TypedText.decode("\na: café".getBytes(ISO_8859_1), "f"))
        .hasMessageContainingAll("f:2", "UTF-8");
  }

  @Test
  void refusesMissingBinaryAndHugeFiles(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a");
    assertThatThrownBy(() -> TypedText.read(file)).hasMessageContaining("no such file");
    Files.write(file, new byte[] {1, 2, 0, -1, 0});
    assertThatThrownBy(() -> TypedText.read(file)).hasMessageContaining("not text");
    assertThatThrownBy(() -> TypedText.read(file, 4)).hasMessageContaining("limit of 4 bytes");
  }

  @Test
  void anUnknownKeyGetsItsLineAndTheNearestValidOne() {
    assertThatThrownBy(() -> parse("air:\n  a: 1\n  snt: 2").get("air").allowOnly("a", "snr"))
        .hasMessage("a.yaml:3: air: unknown key 'snt'; did you mean 'snr'?");
  }

  @Test
  void refusesDuplicateKeysTagsAndSecondDocuments() {
    assertThatThrownBy(() -> parse("a: 1\na: 2")).hasMessageContainingAll("a.yaml:2", "twice");
    assertThatThrownBy(() -> parse("a: !!java.io.File x")).hasMessageContaining("tag");
    assertThatThrownBy(() -> parse("a: 1\n---\nb: 2")).hasMessageContaining("second");
    assertThatThrownBy(() -> parse("a:\n\tb: 2")).hasMessageContainingAll(":2", "spaces");
  }

  @Test
  void refusesDeepNestingAndAliasBombs() {
    assertThatThrownBy(() -> parse("[".repeat(10_000))).hasMessageContaining("32 deep");
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x]\n");
    for (int n = 1; n < 40; n++) {
      bomb.append("a" + n + ": &a" + n + " [*a" + (n - 1) + ", *a" + (n - 1) + "]\n");
    }
    assertThatThrownBy(() -> parse(bomb.toString())).hasMessageContaining("aliases expanded");
    assertThatThrownBy(() -> parse("a: &a [*a]")).hasMessageContaining("no anchor");
  }

  @Test
  void aCommaInBracesDoesNotCutAValueShort() {
    Setting root = parse("{f: 1,250 MHz, radio: soapy:driver=lime,serial=1,b: 2}");
    assertThat(root.get("radio").text()).isEqualTo("soapy:driver=lime,serial=1");
    assertThat(root.keys()).containsExactly("f", "radio", "b");
    assertThatThrownBy(() -> root.get("f").quantity(Quantity.FREQUENCY))
        .hasMessageContaining("ambiguous");
  }

  @Test
  void anOverrideChangesOneUseOfAnAlias() {
    Setting root = parse("t:\t[&x {g: 1}, *x, {<<: *x, h: 3}]\t", "t[1].g=2");
    assertThat(root.get("t").items().stream().map(item -> item.get("g").text()))
        .containsExactly("1", "2", "1");
    assertThatThrownBy(() -> parse("t: [a]", "t.1=b")).hasMessageContaining("list of 1");
    assertThatThrownBy(() -> parse("", "t")).hasMessageContaining("KEY=VALUE");
  }

  @Test
  void overridesReachBelowShortForms() {
    Setting root = parse("a: sweep\nt: 3", "a.step=2", "t.2.g=5");
    assertThat(root.get("a").shortFor("type").keys()).containsExactlyInAnyOrder("type", "step");
    assertThat(root.get("t").itemsOrCount(4, 9).get(2).get("g").whole(0, 9)).isEqualTo(5);
  }

  @Test
  void changingATypeDropsTheOldTypesKeysButNotMisspeltOverrides() {
    String yaml = "m: {type: psk, rate: 1}";
    assertThat(parse(yaml, "m.type=tone").get("m").allowOnly("type").keys()).containsOnly("type");
    assertThatThrownBy(() -> parse(yaml, "m.x=1", "m.type=tone").get("m").allowOnly("type"))
        .hasMessageStartingWith("--set: m: unknown key 'x'");
  }

  @Test
  void aMappedValueKeepsTheLineOfItsReplacement() {
    Setting root = parse("list: [1, 2]\nb: {c: [list]}");
    Setting item = root.get("b").mapValues(value -> root.get(value.text())).get("c").items().get(0);
    assertThat(item.items()).hasSize(2);
    assertThat(item).hasToString("b.c.0 at a.yaml:1");
  }

  @Test
  void pathsStartAtTheFileOrForAnOverrideAtTheWorkingFolder() {
    Setting root = parse("a: x.cs8", "b=y #1.cs8");
    assertThat(root.get("a").path()).isEqualTo(Path.of("folder/x.cs8").toAbsolutePath());
    assertThat(root.get("b").path()).isEqualTo(Path.of("y #1.cs8").toAbsolutePath());
  }
}
