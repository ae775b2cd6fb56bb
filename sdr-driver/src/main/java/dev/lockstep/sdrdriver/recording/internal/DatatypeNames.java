package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Datatype.Encoding;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that tools give to sample formats, which are also their file extensions. */
public final class DatatypeNames {
  private static final Pattern REGULAR =
      Pattern.compile("([cr]?)([isuf])(8|16|24|32|64)(?:_?(le|be))?");

  /** URH's numbers count the bits of a whole pair, so its complex16s is 8-bit. */
  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          Map.entry("uc8", "cu8"),
          Map.entry("complex16u", "cu8"),
          Map.entry("data", "cu8"),
          Map.entry("sc8", "cs8"),
          Map.entry("c8", "cs8"),
          Map.entry("complex16s", "cs8"),
          Map.entry("sc16", "cs16"),
          Map.entry("c16", "cs16"),
          Map.entry("complex32s", "cs16"),
          Map.entry("complex32u", "cu16"),
          Map.entry("sc32", "cs32"),
          Map.entry("c32", "cs32"),
          Map.entry("fc32", "cf32"),
          Map.entry("cfile", "cf32"),
          Map.entry("complex", "cf32"),
          Map.entry("fc64", "cf64"));

  private DatatypeNames() {}

  /** Returns the datatype that a name or extension stands for, if any. */
  public static @Nullable Datatype find(String name) {
    String key = name.strip().toLowerCase(Locale.ROOT).replaceFirst("^\\.", "");
    Matcher parts = REGULAR.matcher(ALIASES.getOrDefault(key, key));
    if (!parts.matches()) {
      return null;
    }
    String wanted = parts.group(2).replace('s', 'i') + parts.group(3);
    for (Encoding encoding : Encoding.values()) {
      if (encoding.name().equalsIgnoreCase(wanted)) {
        return new Datatype(encoding, parts.group(1).equals("c"), "be".equals(parts.group(4)));
      }
    }
    return null;
  }

  /** Returns the name that users know best, such as {@code cs16}. */
  public static String common(Datatype datatype) {
    if (datatype.bigEndian()) {
      return datatype.toString();
    }
    return datatype.toString().replace("_le", "").replace('i', 's').replace("r", "");
  }
}
