package dev.lockstep.sdrdriver.internal.blocks;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;

import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.graphfile.Arguments;
import dev.lockstep.flowgraph.graphfile.BlockProvider;
import dev.lockstep.flowgraph.graphfile.BlockType;
import dev.lockstep.flowgraph.graphfile.Parameter;
import dev.lockstep.flowgraph.settings.Quantity;
import dev.lockstep.sdrdriver.zeromq.ZeroMqLink;
import dev.lockstep.sdrdriver.zeromq.ZeroMqSink;
import dev.lockstep.sdrdriver.zeromq.ZeroMqSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Declares the ZeroMQ source and sink. */
public final class ZeroMqBlocks implements BlockProvider {
  private static final Map<String, StreamType<?>> TYPES =
      Map.of("complex", COMPLEX, "real", REAL, "byte", BYTE);

  private static final Parameter<String> ADDRESS =
      Parameter.text("address", "tcp://HOST:PORT, or a port alone for loopback.")
          .or("tcp://127.0.0.1:5555");
  private static final Parameter<ZeroMqLink.Pattern> PATTERN =
      Parameter.of(
              "pattern",
              "push-pull, pub-sub, req-rep",
              setting -> setting.choice(ZeroMqLink.Pattern.class),
              "The pair of sockets. With pub-sub an absent or slow peer loses samples.")
          .or("push-pull");
  private static final Parameter<Boolean> BIND =
      Parameter.flag("bind", "Whether this end listens; the other connects.");
  private static final Parameter<Boolean> SOURCE_BINDS = BIND.or("false");
  private static final Parameter<Boolean> SINK_BINDS = BIND.or("true");
  private static final Parameter<String> KEY =
      Parameter.text("key", "The topic, for pub-sub.").optional();
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.positive("sample_rate", Quantity.RATE, "The rate of the peer's stream.")
          .or("1 MS/s");
  private static final Parameter<String> STREAM =
      Parameter.choice(
              "stream", List.of("complex", "real", "byte"), "GNU Radio's complex, float or byte.")
          .or("complex");

  /** For {@code ServiceLoader}. */
  public ZeroMqBlocks() {}

  @Override
  public String title() {
    return "ZeroMQ";
  }

  @Override
  public List<BlockType> blockTypes() {
    return List.of(
        BlockType.named(
                "zmq_source",
                "Receives from GNU Radio's ZMQ PUSH, PUB or REP sink, without end. Pass Tags must be off.")
            .output("out", COMPLEX, REAL, BYTE)
            .parameters(ADDRESS, PATTERN, SOURCE_BINDS, KEY, STREAM, SAMPLE_RATE)
            .factory(
                a ->
                    new ZeroMqSource<>(
                        Objects.requireNonNull(TYPES.get(a.get(STREAM))),
                        link(a, SOURCE_BINDS),
                        a.get(SAMPLE_RATE))),
        BlockType.named(
                "zmq_sink",
                "Sends to GNU Radio's ZMQ PULL, SUB or REQ source. Pass Tags must be off.")
            .input("in", COMPLEX, REAL, BYTE)
            .parameters(ADDRESS, PATTERN, SINK_BINDS, KEY)
            .factory(a -> new ZeroMqSink<>(a.inputType(), link(a, SINK_BINDS))));
  }

  private static ZeroMqLink link(Arguments a, Parameter<Boolean> binds) {
    ZeroMqLink link =
        new ZeroMqLink(a.get(ADDRESS), a.get(PATTERN), a.get(binds), a.find(KEY).orElse(""));
    if (link.binds() && !link.isLoopback()) {
      a.warn(link.address() + " is open to anyone who can reach this computer");
    }
    return link;
  }
}
