package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.internal.Diagnostics.Value;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the rate, frequency and time that recording tools, and people, put in file names. */
final class NameHints {
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?(?:e[+-]?\\d{1,2})?)";
  private static final Pattern GQRX =
      Pattern.compile("(?i)gqrx_(\\d{8})_(\\d{6})_(\\d+)_(\\d+)_fc(?![a-z0-9])");
  private static final Pattern OSMOCOM =
      Pattern.compile("(?i)-f" + NUMBER + "-s" + NUMBER + "(?:-t(\\d{14}[+-]\\d{4}))?");
  private static final Pattern KIWI = Pattern.compile("^(\\d{8})T(\\d{6})Z_(\\d+(?:\\.\\d+)?)_");
  private static final Pattern SATDUMP = Pattern.compile("(?<![A-Za-z0-9])\\d+SPS_\\d+Hz");

  /** URH writes an underscore for the decimal point, and is known by how it spells the rate. */
  private static final Pattern URH = Pattern.compile("\\d[KMG]?Sps(?![A-Za-z0-9])");

  private static final Pattern UNDERSCORE_AS_POINT =
      word("(0|[1-9]\\d{0,2})_(\\d{1,3})([kmg])(hz|sps)");

  /** What comes before a number of URH's, so that its first digits cannot be a serial number. */
  private static final Pattern URH_SEPARATOR = Pattern.compile("(^|[- ]|Hz_|Sps_|\\d{6}_)$");

  private static final Pattern URH_BANDWIDTH =
      Pattern.compile("(Hz-[\\d_.]+[KMG]?Sps)-[\\d_.]+[KMG]?Hz");
  private static final Pattern WITH_UNIT = word(NUMBER + " ?([kmg]?)(hz|sps)");
  private static final Pattern SR = word("sr" + NUMBER + "([kmg]?)");
  private static final Pattern BARE = word(NUMBER + "([km])");
  private static final Pattern LETTER_AS_POINT = word("(\\d+)((?-i:M)|k)(\\d+)");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmssxx", Locale.ROOT);

  /** The fastest rate of common radios. A bare number above it is a frequency. */
  private static final double MAX_LIKELY_RATE = 61.44e6;

  /** However few its digits, a name that is further than this from a value contradicts it. */
  private static final double ROUNDING = 0.005;

  private static final double WRAP_HZ = 0x1p32;

  /** Each candidate value, and the part of the name that gave it. */
  private final NavigableMap<Double, String> rates = new TreeMap<>();

  private final NavigableMap<Double, String> frequencies = new TreeMap<>();
  private final List<String> doubts = new ArrayList<>();
  private @Nullable Instant time;

  private NameHints(String name) {
    if (!readToolPattern(name)) {
      readWords(withDecimalPoints(name));
    }
    rates.keySet().removeIf(hz -> !Limits.isRate(hz));
    frequencies.keySet().removeIf(hz -> !Limits.isFrequency(hz));
  }

  static boolean isGqrx(String name) {
    return GQRX.matcher(name).find();
  }

  /** Says whether a name is SatDump's, in which {@code .s16} and the like mean IQ pairs. */
  static boolean isSatDump(String name) {
    return SATDUMP.matcher(name).find();
  }

  /** Returns each value in a name that is not the metadata's, as "250k, but the rate is 1 MS/s". */
  static List<String> contradictions(String name, Metadata metadata) {
    return new NameHints(name).contradictions(metadata.sampleRateHz(), metadata, true);
  }

  /** Fills in what the metadata lacks, and warns where the name says otherwise. */
  static Metadata complete(String name, Metadata metadata, Diagnostics diagnostics) {
    NameHints hints = new NameHints(name);
    boolean ownFrequency = !Formats.GIVEN.equals(diagnostics.origin(Value.FREQUENCY));
    Metadata result = ownFrequency ? hints.unwrapped(metadata, diagnostics) : metadata;
    Double ownRate =
        Formats.GIVEN.equals(diagnostics.origin(Value.SAMPLE_RATE)) ? null : result.sampleRateHz();
    for (String claim : hints.contradictions(ownRate, result, ownFrequency)) {
      diagnostics.warn("its name says " + claim + " by its header or sidecar, which is believed.");
    }
    if (result.sampleRateHz() == null || result.frequencyHz() == null) {
      hints.doubts.forEach(diagnostics::warn);
    }
    if (result.captures().isEmpty() && hints.time != null) {
      result = result.withCaptures(List.of(new Capture(0, null, hints.time, Map.of())));
    }
    if (result.sampleRateHz() == null) {
      Double rate = choose(hints.rates, Value.SAMPLE_RATE, "--rate", diagnostics);
      result = rate == null ? result : result.withSampleRate(rate);
    }
    if (result.captures().stream().allMatch(capture -> capture.frequencyHz() == null)) {
      Double frequency = choose(hints.frequencies, Value.FREQUENCY, "--frequency", diagnostics);
      result = frequency == null ? result : result.withFrequency(frequency);
    }
    return result;
  }

  /**
   * A WAV header has 32 bits for the frequency, and SDRangel keeps the low ones of a higher one.
   */
  private Metadata unwrapped(Metadata metadata, Diagnostics diagnostics) {
    Double low = metadata.frequencyHz();
    if (low == null
        || low >= WRAP_HZ
        || metadata.captures().size() > 1
        || frequencies.size() != 1) {
      return metadata;
    }
    double whole = low + Math.rint((frequencies.firstKey() - low) / WRAP_HZ) * WRAP_HZ;
    if (whole <= low || !agrees(frequencies, whole) || !Limits.isFrequency(whole)) {
      return metadata;
    }
    diagnostics.from(Value.FREQUENCY, diagnostics.origin(Value.FREQUENCY) + " and the name");
    diagnostics.warn(
        "its header holds only the low 32 bits of the frequency, so the name's %s is used."
            .formatted(frequencies.firstEntry().getValue()));
    return metadata.withFrequency(whole);
  }

  private List<String> contradictions(@Nullable Double rate, Metadata metadata, boolean tuning) {
    List<String> claims = new ArrayList<>();
    if (rate != null && rates.size() == 1 && !agrees(rates, rate)) {
      claims.add(rates.firstEntry().getValue() + ", but the rate is " + Quantity.RATE.format(rate));
    }
    Double frequency = metadata.frequencyHz();
    Double anyRate = metadata.sampleRateHz();
    // People write a rate as 8MHz too.
    if (tuning
        && frequency != null
        && frequencies.size() == 1
        && !agrees(frequencies, frequency)
        && (anyRate == null || !agrees(frequencies, anyRate))) {
      claims.add(
          frequencies.firstEntry().getValue()
              + ", but the frequency is "
              + Quantity.FREQUENCY.format(frequency));
    }
    return claims;
  }

  /** Says whether the one candidate is a value, to within its own last digit. */
  private static boolean agrees(NavigableMap<Double, String> candidate, double hz) {
    double named = candidate.firstKey();
    String digits = candidate.firstEntry().getValue().replaceAll("(?i)e[+-]?\\d+|\\D", "");
    return Math.abs(named - hz) <= named * Math.min(ROUNDING, 1 / Double.parseDouble(digits));
  }

  /**
   * Reads 2_4MSps as URH means it, and drops the bandwidth that follows. In take_2_4MSps the 2 may
   * be a serial number, so both readings stay; without URH's spelling it is taken for one.
   */
  private String withDecimalPoints(String name) {
    boolean urh = URH.matcher(name).find();
    String text = URH_BANDWIDTH.matcher(name).replaceFirst("$1");
    return UNDERSCORE_AS_POINT
        .matcher(text)
        .replaceAll(
            m -> {
              if (!urh) {
                doubts.add(
                    "the name's %s is read as %s. If the underscore is a decimal point, give %s."
                        .formatted(
                            m.group(),
                            m.group(2) + m.group(3) + m.group(4),
                            m.group(4).equalsIgnoreCase("hz") ? "--frequency" : "--rate"));
                return "$0";
              }
              boolean sure = URH_SEPARATOR.matcher(text.substring(0, m.start())).find();
              return sure ? "$1.$2$3$4" : "$1.$2$3$4_$2$3$4";
            });
  }

  private static @Nullable Double choose(
      NavigableMap<Double, String> candidates,
      Value value,
      String option,
      Diagnostics diagnostics) {
    if (candidates.size() == 1) {
      diagnostics.from(value, "the name, " + Diagnostics.quote(candidates.firstEntry().getValue()));
      return candidates.firstKey();
    }
    if (candidates.size() > 1) {
      diagnostics.warn(
          "the name could mean "
              + String.join(" or ", candidates.values())
              + ", so neither is used. Say which with "
              + option
              + ".");
    }
    return null;
  }

  private boolean readToolPattern(String name) {
    Matcher gqrx = GQRX.matcher(name);
    Matcher osmocom = OSMOCOM.matcher(name);
    Matcher kiwi = KIWI.matcher(name);
    if (gqrx.find()) {
      time = time(gqrx.group(1) + gqrx.group(2) + "+0000");
      frequencies.put(scaled(gqrx.group(3), ""), gqrx.group(3));
      rates.put(scaled(gqrx.group(4), ""), gqrx.group(4));
    } else if (osmocom.find()) {
      time = osmocom.group(3) == null ? null : time(osmocom.group(3));
      frequencies.put(scaled(osmocom.group(1), ""), "f" + osmocom.group(1));
      rates.put(scaled(osmocom.group(2), ""), "s" + osmocom.group(2));
    } else if (kiwi.find()) {
      time = time(kiwi.group(1) + kiwi.group(2) + "+0000");
      frequencies.put(scaled(kiwi.group(3), ""), kiwi.group(3));
    }
    return !frequencies.isEmpty();
  }

  private void readWords(String name) {
    for (Matcher m = WITH_UNIT.matcher(name); m.find(); ) {
      (m.group(3).equalsIgnoreCase("hz") ? frequencies : rates)
          .put(scaled(m.group(1), m.group(2)), m.group());
    }
    for (Matcher m = SR.matcher(name); m.find(); ) {
      rates.put(scaled(m.group(1), m.group(2)), m.group());
    }
    NavigableMap<Double, String> bareRates = new TreeMap<>();
    NavigableMap<Double, String> bareMegas = new TreeMap<>();
    for (Matcher m = LETTER_AS_POINT.matcher(name); m.find(); ) {
      double hz = scaled(m.group(1) + "." + m.group(3), m.group(2));
      (hz <= MAX_LIKELY_RATE ? bareRates : bareMegas).put(hz, m.group());
    }
    for (Matcher m = BARE.matcher(name); m.find(); ) {
      // A lone "2m" or "40m" is a band or a distance.
      if (!m.group().matches("\\d{1,2}m|160m")) {
        (m.group(2).equalsIgnoreCase("k") ? bareRates : bareMegas)
            .put(scaled(m.group(1), m.group(2)), m.group());
      }
    }
    // A bare M is a frequency, unless the name has one already and lacks a rate: 915M_8M.
    if (rates.isEmpty()
        && bareRates.isEmpty()
        && bareMegas.size() + frequencies.size() == 2
        && !bareMegas.isEmpty()
        && bareMegas.firstKey() <= MAX_LIKELY_RATE
        && (frequencies.isEmpty() ? bareMegas : frequencies).lastKey() > MAX_LIKELY_RATE) {
      Map.Entry<Double, String> smaller = bareMegas.pollFirstEntry();
      bareRates.put(smaller.getKey(), smaller.getValue());
    }
    if (rates.isEmpty()) {
      rates.putAll(bareRates);
    }
    if (frequencies.isEmpty()) {
      frequencies.putAll(bareMegas);
    }
  }

  /** Matches a whole word, and never just the decimals of one such as f433.92M or 433,92M. */
  private static Pattern word(String pattern) {
    return Pattern.compile("(?i)(?<![a-z0-9])(?!(?<=\\d[.,])\\d)" + pattern + "(?![a-z0-9])");
  }

  private static double scaled(String number, String prefix) {
    int exponent = prefix.isEmpty() ? 0 : 3 + 3 * "kmg".indexOf(prefix.toLowerCase(Locale.ROOT));
    return Double.parseDouble(new BigDecimal(number).scaleByPowerOfTen(exponent).toString());
  }

  private static @Nullable Instant time(String digits) {
    try {
      return OffsetDateTime.parse(digits, TIME).toInstant();
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}
