package dev.lockstep.sdrdriver.radio;

import com.sun.jna.IntegerType;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/**
 * The part of SoapySDR 0.8's C API that Lockstep calls. {@code deviceSetGain} is {@code
 * SoapySDRDevice_setGain}; {@link SoapyModules} maps the names. A size_t result comes back through
 * a long array: the platforms that SoapySDR runs on are little-endian.
 */
interface LibSoapy extends Library {
  int TX = 0;
  int RX = 1;
  int TIMEOUT = -1;
  int OVERFLOW = -4;
  int NOT_SUPPORTED = -5;
  int TIME_ERROR = -6;
  int UNDERFLOW = -7;
  int HAS_TIME = 4;

  /** C's size_t. */
  final class Size extends IntegerType {
    private static final long serialVersionUID = 1L;

    public Size() {
      this(0);
    }

    Size(long value) {
      super(Native.SIZE_T_SIZE, value, true);
    }
  }

  /** {@code SoapySDRRange}, as a result. */
  @Structure.FieldOrder({"minimum", "maximum", "step"})
  final class Range extends Structure implements Structure.ByValue {
    public double minimum;
    public double maximum;
    public double step;
  }

  /** {@code SoapySDRKwargs}, as a result. */
  @Structure.FieldOrder({"size", "keys", "values"})
  final class Kwargs extends Structure implements Structure.ByValue {
    public Size size = new Size();
    public @Nullable Pointer keys;
    public @Nullable Pointer values;
  }

  /** {@code SoapySDRArgInfo}. JNA knows its padding, which differs among 32-bit platforms. */
  @Structure.FieldOrder({"texts", "type", "range", "optionCount", "options", "optionNames"})
  final class ArgInfo extends Structure {
    /** The key, the value, the name, the description and the units. */
    public Pointer[] texts = new Pointer[5];

    public int type;
    public double[] range = new double[3];
    public Size optionCount = new Size();
    public @Nullable Pointer options;
    public @Nullable Pointer optionNames;
  }

  String getABIVersion();

  void registerLogHandler(Pointer function);

  Kwargs kwargsFromString(String pairs);

  String errToStr(int code);

  void free(@Nullable Pointer memory);

  void loadModules();

  @Nullable Pointer listModules(long[] count);

  Kwargs getLoaderResult(String module);

  void stringsClear(PointerByReference strings, Size count);

  void kwargsClear(Pointer kwargs);

  void kwargsListClear(Pointer list, Size count);

  String deviceLastError();

  @Nullable Pointer deviceEnumerateStrArgs(String arguments, long[] count);

  @Nullable Pointer deviceMakeStrArgs(String arguments);

  int deviceUnmake(Pointer device);

  Size deviceGetNumChannels(Pointer device, int direction);

  @Nullable Pointer deviceListAntennas(Pointer device, int direction, Size channel, long[] count);

  @Nullable Pointer deviceListGains(Pointer device, int direction, Size channel, long[] count);

  @Nullable Pointer deviceListClockSources(Pointer device, long[] count);

  @Nullable Pointer deviceGetFrequencyRange(
      Pointer device, int direction, Size channel, long[] count);

  @Nullable Pointer deviceGetSampleRateRange(
      Pointer device, int direction, Size channel, long[] count);

  @Nullable Pointer deviceGetStreamArgsInfo(
      Pointer device, int direction, Size channel, long[] count);

  byte deviceHasGainMode(Pointer device, int direction, Size channel);

  int deviceSetGainMode(Pointer device, int direction, Size channel, byte automatic);

  double deviceGetGainElement(Pointer device, int direction, Size channel, String name);

  byte deviceHasHardwareTime(Pointer device, String what);

  long deviceGetHardwareTime(Pointer device, String what);

  Range deviceGetGainRange(Pointer device, int direction, Size channel);

  Range deviceGetGainElementRange(Pointer device, int direction, Size channel, String name);

  double deviceGetSampleRate(Pointer device, int direction, Size channel);

  int deviceSetSampleRate(Pointer device, int direction, Size channel, double hz);

  int deviceSetBandwidth(Pointer device, int direction, Size channel, double hz);

  int deviceSetFrequency(
      Pointer device, int direction, Size channel, double hz, @Nullable Pointer kwargs);

  int deviceSetGain(Pointer device, int direction, Size channel, double db);

  int deviceSetGainElement(Pointer device, int direction, Size channel, String name, double db);

  int deviceSetAntenna(Pointer device, int direction, Size channel, String name);

  int deviceSetClockSource(Pointer device, String name);

  int deviceWriteSetting(Pointer device, String key, String value);

  @Nullable Pointer deviceGetSettingInfo(Pointer device, long[] count);

  void argInfoListClear(Pointer list, Size count);

  @Nullable Pointer deviceSetupStream(
      Pointer device,
      int direction,
      String format,
      @Nullable Pointer channels,
      Size count,
      @Nullable Pointer kwargs);

  int deviceActivateStream(Pointer device, Pointer stream, int flags, long timeNs, Size count);

  int deviceDeactivateStream(Pointer device, Pointer stream, int flags, long timeNs);

  int deviceCloseStream(Pointer device, Pointer stream);

  int deviceReadStream(
      Pointer device,
      Pointer stream,
      Pointer buffers,
      Size count,
      int[] flags,
      long[] timeNs,
      NativeLong timeoutUs);

  int deviceWriteStream(
      Pointer device,
      Pointer stream,
      Pointer buffers,
      Size count,
      int[] flags,
      long timeNs,
      NativeLong timeoutUs);

  int deviceReadStreamStatus(
      Pointer device,
      Pointer stream,
      long[] channels,
      int[] flags,
      long[] timeNs,
      NativeLong timeoutUs);
}
