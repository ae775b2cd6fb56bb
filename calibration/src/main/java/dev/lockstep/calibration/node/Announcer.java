package dev.lockstep.calibration.node;

/** Stamps the receiver's events with its sample clock. */
final class Announcer {
  private final Plan plan;
  private final ReceiverObserver observer;
  private long slot;

  Announcer(Plan plan, ReceiverObserver observer) {
    this.plan = plan;
    this.observer = observer;
  }

  void setSlot(long slot) {
    this.slot = slot;
  }

  String name(int transmitter) {
    return plan.nameOf(transmitter);
  }

  void note(String text) {
    observer.event(new Event(slot * plan.slotSeconds(), false, text));
  }

  void warn(String text) {
    observer.event(new Event(slot * plan.slotSeconds(), true, text));
  }
}
