package dev.lockstep.sdrdriver.air;

import java.util.AbstractList;
import java.util.List;

/** The settings of {@link AirSettings} that are not components of that record. */
record Room(
    DelayProfile multipath,
    double delaySpreadSeconds,
    double dopplerHz,
    double warmUpPpm,
    double interfererDuty,
    double interfererDb) {
  static final Room EMPTY = new Room(DelayProfile.NONE, 100e-9, 0, 0, 0, 10);

  /** Returns the room that {@link #attachTo} has put with these faults. */
  static Room of(List<Fault> faults) {
    return faults instanceof FaultsInRoom carrier ? carrier.room : EMPTY;
  }

  /**
   * Returns an unmodifiable copy that also holds this room. A record has no state but its
   * components, and programs that construct or deconstruct one depend on their number.
   */
  List<Fault> attachTo(List<Fault> faults) {
    return new FaultsInRoom(List.copyOf(faults), this);
  }

  private static final class FaultsInRoom extends AbstractList<Fault> {
    private final List<Fault> faults;
    private final Room room;

    FaultsInRoom(List<Fault> faults, Room room) {
      this.faults = faults;
      this.room = room;
    }

    @Override
    public Fault get(int index) {
      return faults.get(index);
    }

    @Override
    public int size() {
      return faults.size();
    }
  }
}
