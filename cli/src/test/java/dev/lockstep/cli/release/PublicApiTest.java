package dev.lockstep.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Public, so that the examples below are. */
public class PublicApiTest {
  @ParameterizedTest
  @MethodSource("dev.lockstep.cli.release.Releases#folders")
  void everyReleasedSignatureIsStillThere(Path release) throws IOException {
    String[] types = Files.readString(release.resolve("api.txt")).split("\\R(?=\\S)");
    assertThat(types).hasSizeGreaterThan(100);
    List<String> breaks = new ArrayList<>();
    for (String type : types) {
      List<String> lines = type.lines().map(String::strip).toList();
      String name = lines.get(0);
      try {
        PublicApi.breaks(lines.subList(1, lines.size()), PublicApi.load(name))
            .forEach(fact -> breaks.add(name + " " + fact));
      } catch (ClassNotFoundException e) {
        breaks.add(name + " is gone");
      }
    }
    assertThat(String.join("\n", breaks))
        .as("changes that break users of %s", release.getFileName())
        .isEmpty();
  }

  @Test
  void lostMembersAndNewAbstractMethodsAreBreaks() {
    assertThat(PublicApi.breaks(List.copyOf(PublicApi.facts(Old.class)), Broken.class))
        .containsExactlyInAnyOrder(
            "lost: protected void hook()",
            "lost: overridable hook()",
            "lost: public List<String> names()",
            "lost: overridable names()",
            "new: demands extra()");
  }

  @Test
  void addingWideningAndInheritingAreNoBreaks() {
    assertThat(PublicApi.breaks(List.copyOf(PublicApi.facts(Old.class)), Grown.class)).isEmpty();
  }

  /** As released. */
  public abstract static class Old {
    protected void hook() {}

    public abstract List<String> names();
  }

  /** Changed so that a user's subclass or call fails. */
  public abstract static class Broken {
    public final List<Integer> names() {
      return List.of();
    }

    public abstract void extra();
  }

  abstract static class Hidden {
    public List<String> names() {
      return List.of();
    }
  }

  /** Changed in ways that harm nobody. */
  public abstract static class Grown extends Hidden {
    public void hook() {}

    public void extra() {}
  }
}
