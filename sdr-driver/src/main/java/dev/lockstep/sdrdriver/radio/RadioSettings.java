package dev.lockstep.sdrdriver.radio;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How a radio is set up. {@link RadioAddress#check} says whether a kind of radio can do it.
 *
 * <pre>{@code RadioSettings.builder(915e6, 8e6).txGainDb(20).build()}</pre>
 *
 * @param frequencyHz the centre frequency
 * @param sampleRateHz complex samples a second
 * @param txGainDb the transmit gain; 0 by default
 * @param lnaGainDb the receive gain before the mixer; 16 by default. This and the next are NaN
 *     under {@link #autoGain()}
 * @param vgaGainDb the receive gain at baseband; 16 by default. A SoapySDR receiver is given the
 *     sum of the two as its overall gain
 * @param amp whether a HackRF's RF amplifier, about 11 dB, is on
 * @param biasTee whether the antenna port carries DC power
 * @param filterHz the width of the analog filter, or 0 for the radio's own choice
 * @param clockIn whether the radio must run from an external reference, and is refused without one
 * @param clockOut whether a HackRF sends its 10 MHz reference to CLKOUT
 * @param trigger whether a HackRF's start waits for an edge on its trigger input
 * @param antenna a SoapySDR antenna port, or empty for the driver's own choice
 * @param gainElementsDb SoapySDR gains by element name; if any is given, no overall gain is set
 * @param queueSeconds how far a real transmitter's samples are written ahead of the air. Less gives
 *     a tighter loop, more survives longer pauses. 0.055 by default; 0 is {@link #autoQueue()}
 */
public record RadioSettings(
    double frequencyHz,
    double sampleRateHz,
    double txGainDb,
    double lnaGainDb,
    double vgaGainDb,
    boolean amp,
    boolean biasTee,
    double filterHz,
    boolean clockIn,
    boolean clockOut,
    boolean trigger,
    String antenna,
    Map<String, Double> gainElementsDb,
    double queueSeconds) {

  private static final double DEFAULT_STAGE_DB = 16;

  /** Copies the gain elements, keeping their order. */
  public RadioSettings {
    gainElementsDb = Collections.unmodifiableMap(new LinkedHashMap<>(gainElementsDb));
  }

  /** Takes the tuning and leaves the rest at its defaults. */
  public RadioSettings(double frequencyHz, double sampleRateHz) {
    this(
        frequencyHz,
        sampleRateHz,
        0,
        DEFAULT_STAGE_DB,
        DEFAULT_STAGE_DB,
        false,
        false,
        0,
        false,
        false,
        false,
        "",
        Map.of(),
        0.055);
  }

  /**
   * Tells whether a transmit stream finds its own queue: the shortest that this computer keeps
   * filled. {@link TransmitStream#latencySeconds()} gives the result.
   */
  public boolean autoQueue() {
    return queueSeconds == 0;
  }

  /**
   * Tells whether the receive gain is left to the stream's reader, who calls {@link
   * ReceiveStream#setGainDb}. The radio starts at a moderate gain, and never changes it by itself.
   */
  public boolean autoGain() {
    return Double.isNaN(lnaGainDb) && Double.isNaN(vgaGainDb);
  }

  /** Starts from the defaults. */
  public static Builder builder(double frequencyHz, double sampleRateHz) {
    return new RadioSettings(frequencyHz, sampleRateHz).toBuilder();
  }

  /** Starts from these settings. */
  public Builder toBuilder() {
    return new Builder(this);
  }

  /** Sets one component of {@link RadioSettings} at a time. */
  public static final class Builder {
    private double frequencyHz;
    private double sampleRateHz;
    private double txGainDb;
    private double lnaGainDb;
    private double vgaGainDb;
    private boolean amp;
    private boolean biasTee;
    private double filterHz;
    private boolean clockIn;
    private boolean clockOut;
    private boolean trigger;
    private String antenna;
    private Map<String, Double> gainElementsDb;
    private double queueSeconds;
    private boolean autoGain;

    private Builder(RadioSettings from) {
      frequencyHz = from.frequencyHz;
      sampleRateHz = from.sampleRateHz;
      txGainDb = from.txGainDb;
      autoGain = from.autoGain();
      lnaGainDb = autoGain ? DEFAULT_STAGE_DB : from.lnaGainDb;
      vgaGainDb = autoGain ? DEFAULT_STAGE_DB : from.vgaGainDb;
      amp = from.amp;
      biasTee = from.biasTee;
      filterHz = from.filterHz;
      clockIn = from.clockIn;
      clockOut = from.clockOut;
      trigger = from.trigger;
      antenna = from.antenna;
      gainElementsDb = from.gainElementsDb;
      queueSeconds = from.queueSeconds;
    }

    /** Sets {@link RadioSettings#frequencyHz()}. */
    public Builder frequencyHz(double value) {
      frequencyHz = value;
      return this;
    }

    /** Sets {@link RadioSettings#sampleRateHz()}. */
    public Builder sampleRateHz(double value) {
      sampleRateHz = value;
      return this;
    }

    /** Sets {@link RadioSettings#txGainDb()}. */
    public Builder txGainDb(double value) {
      txGainDb = value;
      return this;
    }

    /** Sets {@link RadioSettings#lnaGainDb()}, and ends {@link RadioSettings#autoGain()}. */
    public Builder lnaGainDb(double value) {
      lnaGainDb = value;
      return autoGain(false);
    }

    /** Sets {@link RadioSettings#vgaGainDb()}, and ends {@link RadioSettings#autoGain()}. */
    public Builder vgaGainDb(double value) {
      vgaGainDb = value;
      return autoGain(false);
    }

    /** Sets {@link RadioSettings#autoGain()}. */
    public Builder autoGain(boolean value) {
      autoGain = value;
      return this;
    }

    /** Sets {@link RadioSettings#amp()}. */
    public Builder amp(boolean value) {
      amp = value;
      return this;
    }

    /** Sets {@link RadioSettings#biasTee()}. */
    public Builder biasTee(boolean value) {
      biasTee = value;
      return this;
    }

    /** Sets {@link RadioSettings#filterHz()}. */
    public Builder filterHz(double value) {
      filterHz = value;
      return this;
    }

    /** Sets {@link RadioSettings#clockIn()}. */
    public Builder clockIn(boolean value) {
      clockIn = value;
      return this;
    }

    /** Sets {@link RadioSettings#clockOut()}. */
    public Builder clockOut(boolean value) {
      clockOut = value;
      return this;
    }

    /** Sets {@link RadioSettings#trigger()}. */
    public Builder trigger(boolean value) {
      trigger = value;
      return this;
    }

    /** Sets {@link RadioSettings#antenna()}. */
    public Builder antenna(String value) {
      antenna = value;
      return this;
    }

    /** Sets {@link RadioSettings#gainElementsDb()}. */
    public Builder gainElementsDb(Map<String, Double> value) {
      gainElementsDb = value;
      return this;
    }

    /** Sets {@link RadioSettings#queueSeconds()}. */
    public Builder queueSeconds(double value) {
      queueSeconds = value;
      return this;
    }

    /** Turns {@link RadioSettings#autoQueue()} on, in place of a length. */
    public Builder autoQueue() {
      return queueSeconds(0);
    }

    /** Returns the settings. */
    public RadioSettings build() {
      return new RadioSettings(
          frequencyHz,
          sampleRateHz,
          txGainDb,
          autoGain ? Double.NaN : lnaGainDb,
          autoGain ? Double.NaN : vgaGainDb,
          amp,
          biasTee,
          filterHz,
          clockIn,
          clockOut,
          trigger,
          antenna,
          gainElementsDb,
          queueSeconds);
    }
  }
}
