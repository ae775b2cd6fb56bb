package dev.lockstep.sdrdriver.air;

import dev.lockstep.flowgraph.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The channels, noise and troubles of the simulated air. Every trouble is off by default. Echoes,
 * warm-up and the interferer are set only through the builder.
 *
 * <pre>{@code AirSettings.builder().snrDb(10).clockErrorPpm(20).build()}</pre>
 *
 * @param snrDb the power of one transmitter of unit gain over the noise, per sample; 20 by default,
 *     and positive infinity for no noise
 * @param transmitterRms the RMS level of the transmitter that the SNR speaks of; 0.5 by default
 * @param gains each channel's amplitude gain; empty for 1
 * @param phasesRad each channel's phase at its first start; empty for random phases
 * @param delaysSeconds each channel's delay; empty for random delays of 0 to 100 ns
 * @param startOffsetSeconds each transmitter starts late by a random time up to this
 * @param clockErrorPpm each radio's clock is off by a random amount up to ± this, carrier and
 *     sample rate alike
 * @param whiteFm oscillator noise q₁: phase variance after t seconds is (2πf)²(q₁t + q₂t³/3)
 * @param randomWalkFm oscillator noise q₂
 * @param txQueueSeconds how far ahead of the air a transmitter must write
 * @param rxTransferSeconds the receiver gets its samples in whole blocks of this length
 * @param dcOffset what the receiver adds to I and to Q, of full scale
 * @param carrierLeak the amplitude that a started transmitter sends at its centre, of full scale
 * @param eightBit whether every radio rounds to 8 bits and clips at full scale
 * @param overdriveDb receiver gain beyond that which keeps a perfect beam inside full scale; above
 *     0 the receiver clips
 * @param faults what befalls the radios, and when
 */
public record AirSettings(
    double snrDb,
    double transmitterRms,
    List<Double> gains,
    List<Double> phasesRad,
    List<Double> delaysSeconds,
    double startOffsetSeconds,
    double clockErrorPpm,
    double whiteFm,
    double randomWalkFm,
    double txQueueSeconds,
    double rxTransferSeconds,
    double dcOffset,
    double carrierLeak,
    boolean eightBit,
    double overdriveDb,
    List<Fault> faults) {

  /** A q₁ assumed for a plain crystal, in seconds. It was not measured on a HackRF. */
  public static final double CRYSTAL_WHITE_FM = 8.5e-22;

  /** A q₂ assumed for a plain crystal, per second. It was not measured on a HackRF. */
  public static final double CRYSTAL_RANDOM_WALK_FM = 5.5e-18;

  /** The q₁ that fits recordings from a HackRF and an RTL-SDR, in seconds. */
  public static final double MEASURED_WHITE_FM = 1e-20;

  /** The q₂ that fits recordings from a HackRF and an RTL-SDR, per second. */
  public static final double MEASURED_RANDOM_WALK_FM = 2.5e-17;

  /** An SNR of 20 dB, random phases, delays within 100 ns and no troubles. */
  public static final AirSettings DEFAULTS =
      new AirSettings(
          20, 0.5, List.of(), List.of(), List.of(), 0, 0, 0, 0, 0, 0, 0, 0, false, 0, List.of());

  /** Checks every range and copies the lists. */
  public AirSettings {
    gains = List.copyOf(gains);
    phasesRad = List.copyOf(phasesRad);
    delaysSeconds = List.copyOf(delaysSeconds);
    Room room = Room.of(faults);
    faults = room.attachTo(faults);
    require(snrDb >= -100, "SNR", snrDb, "-100 dB or more");
    require(
        transmitterRms > 0 && transmitterRms <= 2,
        "transmitter level",
        transmitterRms,
        "above 0, up to 2");
    gains.forEach(gain -> within("channel gain", gain, 1000, "0 to 1000"));
    phasesRad.forEach(rad -> require(Double.isFinite(rad), "channel phase", rad, "a finite angle"));
    delaysSeconds.forEach(delay -> within("channel delay", delay, 0.1, "0 to 0.1 s"));
    within("start offset", startOffsetSeconds, 1, "0 to 1 s");
    within("clock error", clockErrorPpm, 200, "0 to 200 ppm");
    within("white FM noise", whiteFm, 1e-12, "0 to 1e-12");
    within("random-walk FM noise", randomWalkFm, 1e-12, "0 to 1e-12");
    within("transmit queue", txQueueSeconds, 1, "0 to 1 s");
    within("receive transfer", rxTransferSeconds, 1, "0 to 1 s");
    within("DC offset", dcOffset, 0.5, "0 to 0.5");
    within("carrier leak", carrierLeak, 1, "0 to 1");
    require(Math.abs(overdriveDb) <= 100, "overdrive", overdriveDb, "-100 to 100 dB");
    within("delay spread", room.delaySpreadSeconds(), 10e-6, "0 to 10 µs");
    within("Doppler shift", room.dopplerHz(), 1000, "0 to 1000 Hz");
    within("warm-up drift", room.warmUpPpm(), 20, "0 to 20 ppm");
    within("interferer duty", room.interfererDuty(), 1, "0 to 1");
    require(
        Math.abs(room.interfererDb()) <= 60,
        "interferer level",
        room.interfererDb(),
        "-60 to 60 dB");
  }

  /** Returns the paths from each transmitter, which are drawn for each apart; none by default. */
  public DelayProfile multipath() {
    return Room.of(faults).multipath();
  }

  /** Returns the RMS delay spread of the paths; 100 ns by default. */
  public double delaySpreadSeconds() {
    return Room.of(faults).delaySpreadSeconds();
  }

  /** Returns the largest Doppler shift of a path, which is speed over wavelength; 0 by default. */
  public double dopplerHz() {
    return Room.of(faults).dopplerHz();
  }

  /** Returns how far, at most, each clock drifts as it warms up, with a time constant of 60 s. */
  public double warmUpPpm() {
    return Room.of(faults).warmUpPpm();
  }

  /** Returns the share of time in which someone else sends a burst in the band. */
  public double interfererDuty() {
    return Room.of(faults).interfererDuty();
  }

  /** Returns a burst's power over that of one transmitter of unit gain; 10 by default. */
  public double interfererDb() {
    return Room.of(faults).interfererDb();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AirSettings that && values().equals(that.values());
  }

  @Override
  public int hashCode() {
    return values().hashCode();
  }

  private List<Object> values() {
    return List.of(
        snrDb,
        transmitterRms,
        gains,
        phasesRad,
        delaysSeconds,
        startOffsetSeconds,
        clockErrorPpm,
        whiteFm,
        randomWalkFm,
        txQueueSeconds,
        rxTransferSeconds,
        dcOffset,
        carrierLeak,
        eightBit,
        overdriveDb,
        faults,
        Room.of(faults));
  }

  private static void within(String name, double value, double highest, String range) {
    require(value >= 0 && value <= highest, name, value, range);
  }

  private static void require(boolean valid, String name, double value, String range) {
    if (!valid) {
      throw new BadInputException(
          "the air's " + name + " of " + value + " is out of range; use " + range);
    }
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return DEFAULTS.toBuilder();
  }

  /** Starts from these settings. */
  public Builder toBuilder() {
    return new Builder(this);
  }

  /** Sets one component of {@link AirSettings} at a time. */
  public static final class Builder {
    private double snrDb;
    private double transmitterRms;
    private List<Double> gains;
    private List<Double> phasesRad;
    private List<Double> delaysSeconds;
    private double startOffsetSeconds;
    private double clockErrorPpm;
    private double whiteFm;
    private double randomWalkFm;
    private double txQueueSeconds;
    private double rxTransferSeconds;
    private double dcOffset;
    private double carrierLeak;
    private boolean eightBit;
    private double overdriveDb;
    private List<Fault> faults;
    private DelayProfile multipath;
    private double delaySpreadSeconds;
    private double dopplerHz;
    private double warmUpPpm;
    private double interfererDuty;
    private double interfererDb;

    private Builder(AirSettings from) {
      snrDb = from.snrDb;
      transmitterRms = from.transmitterRms;
      gains = from.gains;
      phasesRad = from.phasesRad;
      delaysSeconds = from.delaysSeconds;
      startOffsetSeconds = from.startOffsetSeconds;
      clockErrorPpm = from.clockErrorPpm;
      whiteFm = from.whiteFm;
      randomWalkFm = from.randomWalkFm;
      txQueueSeconds = from.txQueueSeconds;
      rxTransferSeconds = from.rxTransferSeconds;
      dcOffset = from.dcOffset;
      carrierLeak = from.carrierLeak;
      eightBit = from.eightBit;
      overdriveDb = from.overdriveDb;
      faults = from.faults;
      multipath = from.multipath();
      delaySpreadSeconds = from.delaySpreadSeconds();
      dopplerHz = from.dopplerHz();
      warmUpPpm = from.warmUpPpm();
      interfererDuty = from.interfererDuty();
      interfererDb = from.interfererDb();
    }

    /** Sets {@link AirSettings#snrDb()}. */
    public Builder snrDb(double value) {
      snrDb = value;
      return this;
    }

    /** Sets {@link AirSettings#transmitterRms()}. */
    public Builder transmitterRms(double value) {
      transmitterRms = value;
      return this;
    }

    /** Sets {@link AirSettings#gains()}. */
    public Builder gains(List<Double> value) {
      gains = value;
      return this;
    }

    /** Sets {@link AirSettings#phasesRad()}. */
    public Builder phasesRad(List<Double> value) {
      phasesRad = value;
      return this;
    }

    /** Sets {@link AirSettings#delaysSeconds()}. */
    public Builder delaysSeconds(List<Double> value) {
      delaysSeconds = value;
      return this;
    }

    /** Sets {@link AirSettings#startOffsetSeconds()}. */
    public Builder startOffsetSeconds(double value) {
      startOffsetSeconds = value;
      return this;
    }

    /** Sets {@link AirSettings#clockErrorPpm()}. */
    public Builder clockErrorPpm(double value) {
      clockErrorPpm = value;
      return this;
    }

    /** Sets {@link AirSettings#whiteFm()}. */
    public Builder whiteFm(double value) {
      whiteFm = value;
      return this;
    }

    /** Sets {@link AirSettings#randomWalkFm()}. */
    public Builder randomWalkFm(double value) {
      randomWalkFm = value;
      return this;
    }

    /** Sets {@link AirSettings#txQueueSeconds()}. */
    public Builder txQueueSeconds(double value) {
      txQueueSeconds = value;
      return this;
    }

    /** Sets {@link AirSettings#rxTransferSeconds()}. */
    public Builder rxTransferSeconds(double value) {
      rxTransferSeconds = value;
      return this;
    }

    /** Sets {@link AirSettings#dcOffset()}. */
    public Builder dcOffset(double value) {
      dcOffset = value;
      return this;
    }

    /** Sets {@link AirSettings#carrierLeak()}. */
    public Builder carrierLeak(double value) {
      carrierLeak = value;
      return this;
    }

    /** Sets {@link AirSettings#eightBit()}. */
    public Builder eightBit(boolean value) {
      eightBit = value;
      return this;
    }

    /** Sets {@link AirSettings#overdriveDb()}. */
    public Builder overdriveDb(double value) {
      overdriveDb = value;
      return this;
    }

    /** Sets {@link AirSettings#faults()}. */
    public Builder faults(List<Fault> value) {
      faults = value;
      return this;
    }

    /** Sets {@link AirSettings#multipath()}. */
    public Builder multipath(DelayProfile value) {
      multipath = value;
      return this;
    }

    /** Sets {@link AirSettings#delaySpreadSeconds()}. */
    public Builder delaySpreadSeconds(double value) {
      delaySpreadSeconds = value;
      return this;
    }

    /** Sets {@link AirSettings#dopplerHz()}. */
    public Builder dopplerHz(double value) {
      dopplerHz = value;
      return this;
    }

    /** Sets {@link AirSettings#warmUpPpm()}. */
    public Builder warmUpPpm(double value) {
      warmUpPpm = value;
      return this;
    }

    /** Sets {@link AirSettings#interfererDuty()}. */
    public Builder interfererDuty(double value) {
      interfererDuty = value;
      return this;
    }

    /** Sets {@link AirSettings#interfererDb()}. */
    public Builder interfererDb(double value) {
      interfererDb = value;
      return this;
    }

    /** Returns the settings. */
    public AirSettings build() {
      return new AirSettings(
          snrDb,
          transmitterRms,
          gains,
          phasesRad,
          delaysSeconds,
          startOffsetSeconds,
          clockErrorPpm,
          whiteFm,
          randomWalkFm,
          txQueueSeconds,
          rxTransferSeconds,
          dcOffset,
          carrierLeak,
          eightBit,
          overdriveDb,
          new Room(
                  multipath, delaySpreadSeconds, dopplerHz, warmUpPpm, interfererDuty, interfererDb)
              .attachTo(faults));
    }
  }
}
