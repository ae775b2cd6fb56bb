package dev.lockstep.flowgraph.internal;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static dev.lockstep.flowgraph.internal.SignalBlocks.fromComplex;

import dev.lockstep.dsp.Psk;
import dev.lockstep.flowgraph.blocks.CarrierRecovery;
import dev.lockstep.flowgraph.blocks.Deemphasis;
import dev.lockstep.flowgraph.blocks.FmDemodulator;
import dev.lockstep.flowgraph.blocks.FmModulator;
import dev.lockstep.flowgraph.blocks.PskDemodulator;
import dev.lockstep.flowgraph.blocks.PskModulator;
import dev.lockstep.flowgraph.blocks.SymbolSource;
import dev.lockstep.flowgraph.blocks.TimingRecovery;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import java.util.List;

/** Declares the modulators and demodulators. */
public final class ModemBlocks implements BlockProvider {
  static final Parameter<Double> SYMBOL_RATE =
      Parameter.positive("symbol_rate", Quantity.RATE, "The symbols a second.");
  static final Parameter<Double> ROLLOFF =
      Parameter.quantity("rolloff", Quantity.NUMBER, 0, 1, "The pulse's excess bandwidth.")
          .or("0.35");
  private static final Parameter<Psk> MODULATION =
      Parameter.of(
              "modulation",
              "bpsk, qpsk",
              setting -> setting.choice(Psk.class),
              "The constellation.")
          .or("qpsk");
  private static final Parameter<Double> SAMPLES_PER_SYMBOL =
      Parameter.quantity("samples_per_symbol", Quantity.NUMBER, 2, 1e6, "Whole or not.").or("8");
  private static final Parameter<Boolean> DIFFERENTIAL =
      Parameter.flag("differential", "Whether a symbol is the turn from the point before.")
          .or("true");
  private static final Parameter<Double> LOOP =
      Parameter.quantity("loop_bandwidth", Quantity.NUMBER, 0, 0.5, "In radians a symbol.");
  private static final Parameter<Double> TIMING_LOOP = LOOP.or("0.01");
  private static final Parameter<Double> CARRIER_LOOP = LOOP.or("0.03");
  private static final Parameter<Double> DEVIATION =
      Parameter.positive(
          "deviation", Quantity.FREQUENCY, "The frequency offset that stands for 1.");
  private static final Parameter<Double> TIME_CONSTANT =
      Parameter.positive("time_constant", Quantity.TIME, "75 us in the Americas, 50 us in Europe.")
          .or("75 us");

  /** For {@code ServiceLoader}. */
  public ModemBlocks() {}

  @Override
  public String title() {
    return "Modulation";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named("fm_modulator", "Makes a carrier whose frequency follows the input.")
            .input("in", REAL)
            .output("out", COMPLEX)
            .parameters(DEVIATION)
            .factory(a -> new FmModulator(a.get(DEVIATION))),
        fromComplex("fm_demodulator", "Gives the instantaneous frequency over the deviation.", REAL)
            .parameters(DEVIATION)
            .factory(a -> new FmDemodulator(a.get(DEVIATION))),
        BlockType.named("deemphasis", "Undoes the treble boost of FM broadcasts.")
            .input("in", REAL)
            .output("out", REAL)
            .parameters(TIME_CONSTANT)
            .factory(a -> new Deemphasis(a.get(TIME_CONSTANT))),
        BlockType.named("symbol_source", "Makes random symbols, one a byte.")
            .output("out", BYTE)
            .parameters(MODULATION, SYMBOL_RATE, SignalBlocks.SEED)
            .factory(
                a ->
                    new SymbolSource(
                        a.get(MODULATION), a.get(SYMBOL_RATE), a.get(SignalBlocks.SEED))),
        BlockType.named(
                "psk_modulator",
                "Sends each byte's low one or two bits as a shaped PSK symbol. The mean power is 1, so add a gain of 0.5 before a radio or an integer file.")
            .input("in", BYTE)
            .output("out", COMPLEX)
            .parameters(MODULATION, SAMPLES_PER_SYMBOL, ROLLOFF, DIFFERENTIAL)
            .factory(
                a ->
                    new PskModulator(
                        a.get(MODULATION),
                        a.get(SAMPLES_PER_SYMBOL),
                        a.get(ROLLOFF),
                        a.get(DIFFERENTIAL))),
        fromComplex(
                "psk_demodulator",
                "Recovers timing and carrier, and gives one symbol a byte. The carrier may be 1% of the symbol rate off.",
                BYTE)
            .parameters(MODULATION, SYMBOL_RATE, ROLLOFF, DIFFERENTIAL)
            .factory(
                a ->
                    new PskDemodulator(
                        a.get(MODULATION),
                        a.get(SYMBOL_RATE),
                        a.get(ROLLOFF),
                        a.get(DIFFERENTIAL))),
        fromComplex(
                "timing_recovery",
                "Gives one sample a symbol, at a power of 1. It follows rrc_filter, and uses Gardner's detector.",
                COMPLEX)
            .parameters(SYMBOL_RATE, ROLLOFF, TIMING_LOOP)
            .factory(
                a -> new TimingRecovery(a.get(SYMBOL_RATE), a.get(ROLLOFF), a.get(TIMING_LOOP))),
        fromComplex(
                "carrier_recovery",
                "Turns symbols onto the constellation, with a Costas loop. It follows timing_recovery.",
                COMPLEX)
            .parameters(MODULATION, CARRIER_LOOP)
            .factory(a -> new CarrierRecovery(a.get(MODULATION), a.get(CARRIER_LOOP))));
  }
}
