package dev.lockstep.cli.internal.run;

import dev.lockstep.calibration.node.SlotReading;
import dev.lockstep.cli.internal.page.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;

/** Tallies a replay's decisions against the logged ones. */
public final class Comparison {
  private long slots;
  private long decisions;
  private long differing;
  private OptionalLong firstDifference = OptionalLong.empty();
  private double loggedEnergy;
  private double differenceEnergy;

  /** Takes one slot from each side. */
  public void add(LoggedSlots.Row logged, SlotReading replayed) {
    slots++;
    if (logged.answer() != null || replayed.answer() != null) {
      decisions++;
    }
    if (!Objects.equals(logged.answer(), replayed.answer()) && differing++ == 0) {
      firstDifference = OptionalLong.of(logged.slot());
    }
    double difference = replayed.amplitude() - logged.amplitude();
    if (Double.isFinite(difference)) {
      loggedEnergy += logged.amplitude() * logged.amplitude();
      differenceEnergy += difference * difference;
    }
  }

  /** Returns how many slots were compared. */
  public long slots() {
    return slots;
  }

  /** Returns how many decisions differ. */
  public long differing() {
    return differing;
  }

  /** Returns the result for {@code --json}. */
  public Map<String, Object> json(double estimatedGain) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("slots", slots);
    json.put("decisions", decisions);
    json.put("matching", decisions - differing);
    json.put("differing", differing);
    json.put("first_difference", firstDifference);
    json.put("amplitude_difference", amplitudeDifference());
    json.put("estimated_gain", estimatedGain);
    return json;
  }

  /** Returns the result for the terminal. */
  public List<String> lines(double estimatedGain) {
    List<List<String>> facts = new ArrayList<>();
    facts.add(List.of("Slots replayed", String.valueOf(slots)));
    facts.add(List.of("Decisions that match", (decisions - differing) + " of " + decisions));
    firstDifference.ifPresent(slot -> facts.add(List.of("First difference", "slot " + slot)));
    facts.add(List.of("Amplitudes differ by", Text.fixed(100 * amplitudeDifference(), 3, "% RMS")));
    facts.add(List.of("Estimated gain", Text.fixed(estimatedGain, 3, " of the ideal")));
    return Columns.lines(facts, 2);
  }

  private double amplitudeDifference() {
    return Math.sqrt(differenceEnergy / loggedEnergy);
  }
}
