package dev.lockstep.sdrdriver.zeromq;

import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.blocks.ArraySink;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.Head;
import dev.lockstep.flowgraph.blocks.Throttle;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.locks.LockSupport;

/** Sends items out through one link and takes as many in through another. */
final class Loopback {
  private Loopback() {}

  static String freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    }
  }

  /** A publisher repeats its items at the sample rate, since subscribers join late. */
  static <B> B roundTrip(StreamType<B> type, B items, ZeroMqLink out, ZeroMqLink in) {
    ArraySource<B> source = new ArraySource<>(type, items, 1e5);
    ArraySink<B> sink = new ArraySink<>(type);
    try (Flowgraph graph = new Flowgraph()) {
      if (out.pattern() == ZeroMqLink.Pattern.PUB_SUB) {
        graph.from(source.repeat()).through(new Throttle<>(type)).to(new ZeroMqSink<>(type, out));
      } else {
        graph.from(source).to(new ZeroMqSink<>(type, out));
      }
      Head<B> head = new Head<>(type, type.length(items));
      graph.from(new ZeroMqSource<>(type, in, 1e5)).through(head).to(sink);
      while (sink.in().position() < type.length(items) && !Thread.interrupted()) {
        graph.step();
        LockSupport.parkNanos(200_000);
      }
      return sink.items();
    }
  }
}
