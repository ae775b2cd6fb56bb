package dev.lockstep.sdrdriver.air;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.radio.Radio;
import dev.lockstep.sdrdriver.radio.RadioException;
import dev.lockstep.sdrdriver.radio.RadioSettings;
import dev.lockstep.sdrdriver.radio.RadioStream;
import dev.lockstep.sdrdriver.radio.ReceiveStream;
import dev.lockstep.sdrdriver.radio.TransmitStream;
import org.jspecify.annotations.Nullable;

/** A radio's place on the air. It outlasts its streams, and its monitor guards them. */
abstract class AirRadio<S extends AirRadio.Stream> implements Radio {
  final AirConfig config;
  final Crystal crystal;

  /** The stream that is open, if any. */
  @Nullable S stream;

  double tunedHz;

  AirRadio(AirConfig config, Crystal crystal) {
    this.config = config;
    this.crystal = crystal;
    tunedHz = config.tuning().frequencyHz();
  }

  @Override
  public TransmitStream transmit(RadioSettings settings) {
    throw cannotTransmit(this);
  }

  @Override
  public ReceiveStream receive(RadioSettings settings) {
    throw cannotReceive(this);
  }

  static String nameOf(int radio) {
    return radio == Fault.RECEIVER ? "sim:rx" : "sim:tx" + radio;
  }

  static BadInputException cannotTransmit(Radio radio) {
    return new BadInputException(
        radio.name() + " cannot transmit; use one of the air's transmitters");
  }

  static BadInputException cannotReceive(Radio radio) {
    return new BadInputException(radio.name() + " cannot receive; use the air's receiver");
  }

  final void tune(RadioSettings settings) {
    if (stream != null) {
      throw new RadioException(name() + " is in use; stop the node that has it");
    }
    if (settings.sampleRateHz() != config.rateHz()) {
      throw new BadInputException(
          name()
              + " is set to "
              + settings.sampleRateHz()
              + " S/s but the air runs at "
              + config.rateHz()
              + " S/s; give both the same sample_rate");
    }
    if (!Double.isFinite(settings.frequencyHz())) {
      throw new BadInputException(
          name() + " cannot tune to " + settings.frequencyHz() + " Hz; give a finite frequency");
    }
    tunedHz = settings.frequencyHz();
  }

  final synchronized void applyFault(Fault.Kind fault) {
    if (fault == Fault.Kind.JUMP) {
      crystal.jump(AirConfig.JUMP_RAD);
    } else if (stream != null && fault == Fault.Kind.UNPLUG) {
      stream.unplugged = true;
      stream = null;
    } else if (stream != null && stream.started) {
      stream.shortfalls++;
      stream.slip(config.samples(AirConfig.SLIP_SECONDS));
    }
  }

  @Override
  public final synchronized void close() {
    if (stream != null) {
      stream.close();
    }
  }

  /** The state that both directions share. */
  abstract static class Stream implements RadioStream {
    private final AirRadio<?> radio;
    boolean started;
    boolean unplugged;
    long shortfalls;
    private boolean closed;

    Stream(AirRadio<?> radio) {
      this.radio = radio;
    }

    abstract void slip(int samples);

    /** Returns false once closed, and throws once unplugged. */
    final boolean isUsable() {
      if (unplugged && !closed) {
        throw new RadioException(radio.name() + " was unplugged, as the air's faults ask");
      }
      return !closed;
    }

    @Override
    public final void start() {
      synchronized (radio) {
        if (started) {
          throw new IllegalStateException(radio.name() + " is already started");
        }
        started = isUsable();
      }
    }

    @Override
    public final long shortfalls() {
      synchronized (radio) {
        return shortfalls;
      }
    }

    @Override
    public final void close() {
      synchronized (radio) {
        if (!closed && !unplugged) {
          radio.stream = null;
        }
        closed = true;
      }
    }
  }
}
