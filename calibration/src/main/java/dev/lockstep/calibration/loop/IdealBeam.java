package dev.lockstep.calibration.loop;

import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.calibration.receiver.PilotLevel;
import dev.lockstep.calibration.receiver.SlotReport;
import dev.lockstep.calibration.sync.internal.PilotShape;
import java.util.Arrays;
import java.util.List;

/**
 * The amplitude that a perfect beam would have had in a run's last tenth, which is the sum of the
 * transmitters' levels, and how far a gain that is measured against it can be trusted.
 *
 * <p>In a still room each level is its long average. Where the levels fade, only the pilots of that
 * time count.
 */
final class IdealBeam {
  /**
   * The levels are still while their sum varies no more than noise makes it, and this share
   * besides.
   */
  private static final double STILL_SHARE = 0.03;

  private static final double OVER_NOISE = 1.5;

  /**
   * A beacon shows in the background if it has this share of it, and is absent if under half shows.
   */
  private static final double VISIBLE_SHARE = 0.5;

  /**
   * With no calibration, a clear pilot that falls to this share of its peak has slipped or gone.
   */
  private static final double COLLAPSE = 0.1;

  private static final double CLEAR_SNR = 30;

  /** Totals over the pilots so far. */
  private static final class Totals {
    double pilots;
    double steps;
    double variance;
    double missingShare;
    double strayShare;
    double strayPower;
    final double[] powers;

    Totals(int transmitters) {
      powers = new double[transmitters];
    }

    /** Returns these totals less earlier ones. */
    Totals since(Totals earlier) {
      Totals later = new Totals(powers.length);
      later.pilots = pilots - earlier.pilots;
      later.steps = steps - earlier.steps;
      later.variance = variance - earlier.variance;
      later.missingShare = missingShare - earlier.missingShare;
      later.strayShare = strayShare - earlier.strayShare;
      later.strayPower = strayPower - earlier.strayPower;
      Arrays.setAll(later.powers, index -> powers[index] - earlier.powers[index]);
      return later;
    }
  }

  private final boolean calibrates;
  private final boolean tone;
  private final Checkpoints<Totals> checkpoints = new Checkpoints<>();
  private final Totals none;
  private final double[] peaks;

  /** Replaced by each pilot and never changed, so that checkpoints can share them. */
  private Totals totals;

  private Totals beforeLastPilot;
  private double lastSum = Double.NaN;
  private double sums;
  private double squares;
  private double averagedSum;
  private double calmBackground = Double.NaN;

  IdealBeam(Plan plan) {
    calibrates = plan.calibrates();
    tone = plan.experiment().message() instanceof MessageSettings.Tone;
    none = new Totals(plan.transmitters());
    totals = none;
    beforeLastPilot = none;
    peaks = new double[plan.transmitters()];
  }

  /** Takes a slot in which all transmitters send. Slots must follow each other. */
  void add(SlotReport report) {
    checkpoints.add(report.reading().slot(), totals);
    averagedSum = totals.pilots == 0 ? report.levels().knownSum() : averagedSum;
    if (!report.pilotLevels().isEmpty() && report.levels().knownSum() > 0) {
      beforeLastPilot = totals;
      totals = totals.since(none);
      addPilots(report.pilotLevels(), report.levels().backgroundPower());
    }
  }

  private void addPilots(List<PilotLevel> pilots, double background) {
    averagedSum = 0;
    double sum = 0;
    double unheard = 0;
    double lost = 0;
    double unheardPower = 0;
    double lostPower = 0;
    for (int index = 0; index < pilots.size(); index++) {
      PilotLevel pilot = pilots.get(index);
      double usual = pilot.level() * pilot.level();
      peaks[index] = Math.max(peaks[index], usual > CLEAR_SNR * pilot.variance() ? usual : 0);
      boolean collapsed =
          !calibrates && peaks[index] > 0 && pilot.power() < COLLAPSE * peaks[index];
      double power = collapsed ? peaks[index] : pilot.heard() ? pilot.power() : usual;
      averagedSum += collapsed ? Math.sqrt(power) : pilot.level();
      totals.powers[index] += power;
      totals.variance += pilot.variance() / 2;
      double level = Math.sqrt(Math.max(0, power));
      sum += level;
      if (pilot.lost() && calibrates) {
        lost += level;
        lostPower += power;
      } else if (collapsed || !pilot.heard()) {
        unheard += level;
        unheardPower += power;
      }
    }
    calmBackground = unheard + lost == 0 ? background : calmBackground;
    double beacons = lostPower * PilotShape.RMS * PilotShape.RMS;
    boolean silent =
        beacons > VISIBLE_SHARE * calmBackground && background - calmBackground < beacons / 2;
    totals.pilots++;
    if (sum > 0) {
      totals.missingShare += (unheard + lost) / sum;
      totals.strayShare += (unheard + (silent ? 0 : lost)) / sum;
      totals.strayPower += (unheardPower + (silent ? 0 : lostPower)) / (sum * sum);
    }
    totals.steps += Double.isNaN(lastSum) ? 0 : Math.abs(sum - lastSum);
    lastSum = sum;
    sums += sum;
    squares += sum * sum;
  }

  /** Returns the amplitude, over the amplitude that one transmitter sends. */
  double amplitude() {
    if (isStill()) {
      return averagedSum;
    }
    Totals recent = recent();
    return Arrays.stream(recent.powers)
        .map(power -> Math.sqrt(Math.max(0, power / recent.pilots)))
        .sum();
  }

  /** Returns the standard error that fading and noise leave in the amplitude, as a share of it. */
  double error() {
    if (isStill()) {
      return 0;
    }
    Totals recent = recent();
    double each =
        Math.max(recent.steps / recent.pilots, Math.sqrt(recent.variance / recent.pilots));
    return each / Math.sqrt(recent.pilots) / amplitude();
  }

  /**
   * Returns how far transmitters that were out of step may have put a measured gain off. What they
   * sent adds power, or for a tone even amplitude. And where levels fade, theirs are unknown.
   */
  double doubt(double gain) {
    Totals recent = recent();
    double pilots = Math.max(1, recent.pilots);
    double added =
        tone
            ? recent.strayShare / pilots
            : Math.sqrt(gain * gain + recent.strayPower / pilots) - gain;
    return added + (isStill() ? 0 : recent.missingShare / pilots / 2);
  }

  private boolean isStill() {
    double mean = sums / totals.pilots;
    double allowed = OVER_NOISE * totals.variance / totals.pilots + Math.pow(STILL_SHARE * mean, 2);
    return !(squares / totals.pilots - mean * mean > allowed);
  }

  /** Returns the totals of the last tenth, or of the last pilot if that tenth has none. */
  private Totals recent() {
    Totals before = checkpoints.beforeLastTenth();
    return totals.since(
        before == null || before.pilots == totals.pilots ? beforeLastPilot : before);
  }
}
