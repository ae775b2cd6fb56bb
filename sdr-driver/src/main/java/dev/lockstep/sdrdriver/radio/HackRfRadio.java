package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.Quirks.Trait;
import dev.lockstep.sdrdriver.radio.Radios.Permission;
import java.util.concurrent.locks.LockSupport;

/** One open HackRF board. Settings outlive a process on the board, so every one is always set. */
final class HackRfRadio extends HardwareRadio {
  /** Time for a board to notice a reference that has just been switched to it. */
  private static final long CLOCK_SETTLING_NANOS = 50_000_000;

  final LibHackRf lib;
  final Pointer device;
  final Quirks quirks;
  private final HackRfContext bus;
  private final String model;

  HackRfRadio(HackRfContext bus, RadioAddress.HackRf address, Permission permission) {
    super(address, permission);
    this.bus = bus;
    lib = bus.lib;
    device = bus.open(address);
    try {
      model = readModel();
    } catch (RadioException e) {
      bus.close(device);
      throw e;
    }
    quirks = Quirks.of(model);
  }

  private String readModel() {
    byte[] id = new byte[1];
    check(lib.boardIdRead(device, id), "read its model");
    return switch (id[0]) {
      case 2 -> "HackRF One";
      case 4 -> "HackRF One r9";
      case 5 -> "HackRF Pro";
      default -> "HackRF board type " + id[0];
    };
  }

  @Override
  HardwareStream newTransmitter(RadioSettings settings) {
    configure(settings);
    return new HackRfStream.Transmitter(this, settings);
  }

  @Override
  HardwareStream newReceiver(RadioSettings settings) {
    configure(settings);
    return new HackRfStream.Receiver(this, settings.toBuilder().autoGain(false).build());
  }

  private void configure(RadioSettings wanted) {
    RadioSettings settings = wanted.toBuilder().autoGain(false).build();
    SettingsValidator validator = new SettingsValidator(address, settings);
    validator.checkModel(model);
    // Any other board takes a reference that is there, whether or not it was asked for.
    if (settings.clockIn() || quirks.has(Trait.CLOCK_SWITCH)) {
      findClock(settings.clockIn());
    }
    // Setting the rate resets the filter, so the filter comes second.
    check(lib.setSampleRate(device, settings.sampleRateHz()), "set its sample rate");
    check(
        lib.setBasebandFilterBandwidth(device, (int) validator.hackRfFilterHz()), "set its filter");
    check(lib.setFreq(device, Math.round(settings.frequencyHz())), "tune");
    check(lib.setTxvgaGain(device, (int) settings.txGainDb()), "set its gain");
    setReceiveGain(new HackRfGain((int) settings.lnaGainDb(), (int) settings.vgaGainDb()));
    check(lib.setAmpEnable(device, flag(settings.amp())), "switch its amplifier");
    check(lib.setAntennaEnable(device, flag(settings.biasTee())), "switch its bias tee");
    check(lib.setClkoutEnable(device, flag(settings.clockOut())), "switch its clock output");
    check(lib.setHwSyncMode(device, flag(settings.trigger())), "set its trigger");
    check(lib.setTxUnderrunLimit(device, 0), "clear its underrun limit");
    check(lib.setRxOverrunLimit(device, 0), "clear its overrun limit");
  }

  void setReceiveGain(HackRfGain gain) {
    check(lib.setLnaGain(device, gain.lnaDb()), "set its LNA gain");
    check(lib.setVgaGain(device, gain.vgaDb()), "set its VGA gain");
  }

  /** The board picks its clock as it starts, and falls back to its crystal in silence. */
  void findClock(boolean required) {
    if (!hasClockInput() && required) {
      throw new RadioException(
          name()
              + (quirks.has(Trait.CLOCK_SWITCH) && !canSwitchClock()
                  ? " has no clock on header P22, and this libhackrf cannot switch a "
                      + model
                      + " to its SMA port; install libhackrf 2026.01.3 or later, or connect the 10 MHz clock to P22"
                  : " has no signal on CLKIN; connect a 10 MHz clock, or turn clock_in off"));
    }
  }

  private boolean canSwitchClock() {
    return quirks.has(Trait.CLOCK_SWITCH) && HackRfContext.has(lib, "hackrf_set_clkin_ctrl");
  }

  private static byte flag(boolean on) {
    return (byte) (on ? 1 : 0);
  }

  /** Leaves a board with two clock connectors on the one that has a signal, or on its default. */
  @Override
  public synchronized boolean hasClockInput() {
    return sensesClock()
        || (canSwitchClock()
            && (sensesClockOn(LibHackRf.CLKIN_SMA) || sensesClockOn(LibHackRf.CLKIN_HEADER)));
  }

  private boolean sensesClockOn(int connector) {
    check(lib.setClkinCtrl(device, connector), "switch its clock input");
    long settled = System.nanoTime() + CLOCK_SETTLING_NANOS;
    while (!sensesClock() && System.nanoTime() - settled < 0) {
      LockSupport.parkNanos(CLOCK_SETTLING_NANOS / 10);
    }
    return sensesClock();
  }

  private boolean sensesClock() {
    byte[] present = new byte[1];
    check(lib.getClkinStatus(device, present), "read its clock input");
    return present[0] != 0;
  }

  @Override
  public boolean supports(boolean transmits, double frequencyHz, double sampleRateHz) {
    try {
      address.check(new RadioSettings(frequencyHz, sampleRateHz));
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  @Override
  public double minTxGainDb() {
    return 0;
  }

  @Override
  public double maxTxGainDb() {
    return SettingsValidator.maxTxGainDb(quirks);
  }

  /** Returns the model, the firmware and whether a reference clock is connected. */
  synchronized String describe() {
    return model
        + ", firmware "
        + bus.firmware(device)
        + (hasClockInput() ? ", clock on CLKIN" : ", no clock on CLKIN");
  }

  void check(int code, String action) {
    if (code != 0) {
      throw new RadioException(
          name()
              + " could not "
              + action
              + " ("
              + lib.errorName(code)
              + "); check its USB cable and plug it in again");
    }
  }

  @Override
  void release() {
    bus.close(device);
  }
}
