package dev.lockstep.calibration.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** Draws short, legal experiments, many of them with something wrong. */
final class RandomExperiments {
  private RandomExperiments() {}

  static String[] draw(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int transmitters = random.nextInt(1, 9);
    String algorithm = pick(random, "direct", "tracking", "one-bit", "sweep", "training");
    List<String> settings =
        new ArrayList<>(
            List.of("seed=" + seed, "transmitters=" + transmitters, "algorithm=" + algorithm));
    settings.add("duration=" + random.nextInt(300, 1000) + " ms");
    settings.add("clock=" + pick(random, "shared", "independent"));
    settings.add("air.snr=" + random.nextInt(-15, 35) + " dB");
    String gains =
        random
            .doubles(transmitters, -30, 0)
            .mapToObj(db -> String.format(Locale.ROOT, "%.3f", Math.pow(10, db / 20)))
            .collect(Collectors.joining(", "));
    String fault =
        "{type: %s, radio: %d, at: %d ms}"
            .formatted(
                pick(random, "jump", "slip", "unplug"),
                random.nextInt(transmitters),
                random.nextInt(1000));
    for (String trouble :
        List.of(
            "air.gains=[" + gains + "]",
            "air.faults=[" + fault + "]",
            "air.overdrive=" + random.nextInt(-45, 25) + " dB",
            "air.eight_bit=true",
            "air.clock_error=" + random.nextInt(100) + " ppm",
            "air.multipath={profile: tdl-a, delay_spread: %d ns, doppler: %d Hz}"
                .formatted(random.nextInt(10, 1000), random.nextInt(6)),
            "air.interferer=" + random.nextInt(1, 50) + "%",
            "air.tx_queue=" + random.nextInt(60) + " ms",
            "frequency=" + pick(random, "433 MHz", "2.45 GHz", "5.8 GHz"),
            "message="
                + pick(
                    random,
                    "tone",
                    "bpsk",
                    "{type: qpsk, symbol_rate: 500 kHz}",
                    "{type: qpsk, symbol_rate: 20 kHz}"),
            "slot=" + random.nextInt(200, 5000) + " us",
            "estimator=power",
            "feedback.loss=" + random.nextInt(90) + "%",
            "feedback.delay=" + random.nextInt(200) + " ms",
            "calibration="
                + (algorithm.equals("direct") ? "on" : pick(random, "on", "off", "timing")))) {
      if (random.nextInt(5) == 0) {
        settings.add(trouble);
      }
    }
    return settings.toArray(String[]::new);
  }

  private static String pick(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
