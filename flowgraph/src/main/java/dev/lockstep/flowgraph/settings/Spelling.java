package dev.lockstep.flowgraph.settings;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private static final int MAX_LENGTH = 64;
  private static final int MAX_LISTED = 24;

  private Spelling() {}

  /** Returns the choice that is fewest edits from {@code word}, unless none resembles it. */
  public static Optional<String> nearest(String word, Collection<String> choices) {
    String typed = word.substring(0, Math.min(word.length(), MAX_LENGTH)).toLowerCase(Locale.ROOT);
    String best = null;
    double bestScore = 0.51;
    for (String choice : choices) {
      String valid = choice.toLowerCase(Locale.ROOT);
      if (sense(typed) != 0 && sense(valid) != 0) {
        // 'no' is one swap from 'on', so these words go by their meaning.
        if (sense(typed) == sense(valid)) {
          return Optional.of(choice);
        }
        continue;
      }
      double score = edits(typed, valid) / (double) Math.max(typed.length(), valid.length());
      if (Math.min(typed.length(), valid.length()) >= 3
          && (valid.contains(typed) || typed.contains(valid))) {
        score /= 2;
      }
      if (score < bestScore) {
        bestScore = score;
        best = choice;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns the remedy for an unknown word: "did you mean 'x'?", or else the choices. */
  public static String remedy(String word, Collection<String> choices) {
    Optional<String> nearest = nearest(word, choices);
    if (nearest.isPresent()) {
      return "did you mean '" + nearest.get() + "'?";
    }
    if (choices.isEmpty()) {
      return "remove it";
    }
    String listed = String.join(", ", choices.stream().limit(MAX_LISTED).toList());
    return "use one of " + listed + (choices.size() > MAX_LISTED ? ", ..." : "");
  }

  /** Returns the state that a word for a switch names, or null if it is no such word. */
  static @Nullable Boolean asSwitch(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> null;
    };
  }

  /** Returns 1 for a word that affirms, −1 for one that denies, and otherwise 0. */
  private static int sense(String word) {
    if (word.matches("y|yes|true|on|enabled?")) {
      return 1;
    }
    return word.matches("n|no|non|none|not|never|false|off|disabled?") ? -1 : 0;
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
