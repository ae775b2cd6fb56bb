package dev.lockstep.sdrdriver.radio;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/**
 * The part of hackrf.h, 2022.09 and later, that Lockstep calls: {@code setFreq} is {@code
 * hackrf_set_freq}. Switches are bytes, since JNA passes true as -1 and the firmware refuses that.
 */
interface LibHackRf extends Library {
  int STREAMING = 1;
  int CLKIN_SMA = 0;
  int CLKIN_HEADER = 1;
  int BUSY = -6;
  int USB_ERROR = -1000;

  /** {@code hackrf_sample_block_cb_fn}. A raw pointer spares a Structure on every call. */
  interface TransferCallback extends Callback {
    int invoke(Pointer transfer);
  }

  int init();

  String libraryRelease();

  String errorName(int code);

  @Nullable Pointer deviceList();

  void deviceListFree(Pointer list);

  int deviceListOpen(Pointer list, int index, PointerByReference device);

  int close(Pointer device);

  int boardIdRead(Pointer device, byte[] id);

  int usbApiVersionRead(Pointer device, short[] version);

  int versionStringRead(Pointer device, byte[] text, byte length);

  int setSampleRate(Pointer device, double hz);

  int setBasebandFilterBandwidth(Pointer device, int hz);

  int setFreq(Pointer device, long hz);

  int setLnaGain(Pointer device, int db);

  int setVgaGain(Pointer device, int db);

  int setTxvgaGain(Pointer device, int db);

  int setAmpEnable(Pointer device, byte on);

  int setAntennaEnable(Pointer device, byte on);

  int setHwSyncMode(Pointer device, byte on);

  int setClkoutEnable(Pointer device, byte on);

  int getClkinStatus(Pointer device, byte[] present);

  /** Only from 2026.01 on. */
  int setClkinCtrl(Pointer device, int connector);

  int setTxUnderrunLimit(Pointer device, int bytes);

  int setRxOverrunLimit(Pointer device, int bytes);

  int getM0State(Pointer device, int[] words);

  int startTx(Pointer device, TransferCallback callback, @Nullable Pointer context);

  int startRx(Pointer device, TransferCallback callback, @Nullable Pointer context);

  int stopTx(Pointer device);

  int stopRx(Pointer device);

  int isStreaming(Pointer device);
}
