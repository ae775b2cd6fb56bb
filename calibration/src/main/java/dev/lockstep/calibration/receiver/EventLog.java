package dev.lockstep.calibration.receiver;

import dev.lockstep.calibration.node.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Collects a slot's events, stamped with the receiver's sample clock. */
final class EventLog {
  private final IntFunction<String> names;
  private final List<Event> events = new ArrayList<>();
  private double seconds;

  EventLog(IntFunction<String> names) {
    this.names = names;
  }

  void setTime(double now) {
    seconds = now;
  }

  String name(int transmitter) {
    return names.apply(transmitter);
  }

  void note(String text) {
    events.add(new Event(seconds, false, text));
  }

  void warn(String text) {
    events.add(new Event(seconds, true, text));
  }

  /** Returns the events since the last call. */
  List<Event> drain() {
    List<Event> drained = List.copyOf(events);
    events.clear();
    return drained;
  }
}
