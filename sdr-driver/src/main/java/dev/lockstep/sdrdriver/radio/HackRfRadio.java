package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Pointer;
import dev.lockstep.sdrdriver.radio.Radios.Permission;

/** One open HackRF board. Settings outlive a process on the board, so every one is always set. */
final class HackRfRadio extends RealRadio {
  final LibHackRf lib;
  final Pointer device;
  private final HackRfBus bus;

  HackRfRadio(HackRfBus bus, RadioAddress.HackRf address, Permission permission) {
    super(address, permission);
    this.bus = bus;
    lib = bus.lib;
    device = bus.open(address);
  }

  @Override
  RealStream newTransmitter(RadioSettings settings) {
    configure(settings);
    return new HackRfStream.Transmitter(this, settings);
  }

  @Override
  RealStream newReceiver(RadioSettings settings) {
    configure(settings);
    return new HackRfStream.Receiver(this, settings.toBuilder().autoGain(false).build());
  }

  private void configure(RadioSettings wanted) {
    RadioSettings settings = wanted.toBuilder().autoGain(false).build();
    requireClock(settings);
    // Setting the rate resets the filter, so the filter comes second.
    check(lib.setSampleRate(device, settings.sampleRateHz()), "set its sample rate");
    if (settings.filterHz() != 0) {
      check(lib.setBasebandFilterBandwidth(device, (int) settings.filterHz()), "set its filter");
    }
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
  void requireClock(RadioSettings settings) {
    if (settings.clockIn() && !hasClockInput()) {
      throw new RadioException(
          name() + " has no signal on CLKIN; connect a 10 MHz clock, or turn clock_in off");
    }
  }

  private static byte flag(boolean on) {
    return (byte) (on ? 1 : 0);
  }

  boolean hasClockInput() {
    byte[] present = new byte[1];
    check(lib.getClkinStatus(device, present), "read its clock input");
    return present[0] != 0;
  }

  /** Returns the model, the firmware and whether a reference clock is connected. */
  synchronized String describe() {
    byte[] id = new byte[1];
    check(lib.boardIdRead(device, id), "read its model");
    String model =
        switch (id[0]) {
          case 2 -> "HackRF One";
          case 4 -> "HackRF One r9";
          case 5 -> "HackRF Pro";
          default -> "HackRF board type " + id[0];
        };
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
