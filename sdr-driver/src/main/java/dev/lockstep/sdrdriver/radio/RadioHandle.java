package dev.lockstep.sdrdriver.radio;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A block's hold on its radio: opened late, closed always, with its shortfalls reported. */
final class RadioHandle {
  private final Supplier<Radio> opener;
  private final String trouble;
  private @Nullable Radio radio;
  private long shortfalls;

  Consumer<String> warnings = message -> {};

  /** Takes what a shortfall means here, with its remedy. */
  RadioHandle(Supplier<Radio> opener, String trouble) {
    this.opener = opener;
    this.trouble = trouble;
  }

  Radio open() {
    radio = opener.get();
    return radio;
  }

  /** Returns whether the stream has had a shortfall since the last call, and warns of the first. */
  boolean fellShort(RadioStream stream) {
    long before = shortfalls;
    shortfalls = stream.shortfalls();
    if (before == 0 && shortfalls > 0) {
      warnings.accept(trouble);
    }
    return shortfalls > before;
  }

  long shortfalls() {
    return shortfalls;
  }

  void close() {
    if (radio != null) {
      radio.close();
    }
    if (shortfalls > 1) {
      warnings.accept("that happened " + shortfalls + " times in all");
    }
  }
}
