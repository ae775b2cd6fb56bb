package dev.lockstep.sdrdriver.zeromq;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.blocks.ArraySource;
import dev.lockstep.flowgraph.blocks.NullSink;
import dev.lockstep.sdrdriver.zeromq.ZeroMqLink.Pattern;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ZeroMqTest {
  @ParameterizedTest
  @CsvSource({"PUSH_PULL,true", "PUSH_PULL,false", "REQ_REP,true"})
  void everyItemArrivesWhicheverEndBinds(Pattern pattern, boolean sinkBinds) throws IOException {
    byte[] items = new byte[500_001];
    new Random(1).nextBytes(items);
    String port = Loopback.freePort();
    assertThat(
            Loopback.roundTrip(
                BYTE,
                items,
                new ZeroMqLink(port, pattern, sinkBinds, ""),
                new ZeroMqLink(port, pattern, !sinkBinds, "")))
        .isEqualTo(items);
  }

  @ParameterizedTest
  @CsvSource({
    "5555,tcp://127.0.0.1:5555,true",
    "tcp://:80,tcp://127.0.0.1:80,true",
    "localhost:1,tcp://localhost:1,true",
    "tcp://*:9,tcp://*:9,false",
    "127.0.0.1.example:9,tcp://127.0.0.1.example:9,false"
  })
  void anAddressIsOnLoopbackUnlessItNamesAnotherHost(String typed, String full, boolean loopback) {
    assertThat(ZeroMqLink.bind(typed).address()).isEqualTo(full);
    assertThat(ZeroMqLink.bind(typed).isLoopback()).isEqualTo(loopback);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "65536", "localhost", "ipc:///tmp/samples", "tcp://*:5555"})
  void anAddressThatCannotBeConnectedToIsRefused(String typed) {
    assertThatThrownBy(() -> ZeroMqLink.connect(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(typed);
  }

  @Test
  void aPeerOfAnotherTypeIsNamed() throws IOException {
    String port = Loopback.freePort();
    try (Flowgraph graph = new Flowgraph()) {
      graph
          .from(new ArraySource<>(BYTE, new byte[7], 1))
          .to(new ZeroMqSink<>(BYTE, ZeroMqLink.bind(port)));
      graph.from(new ZeroMqSource<>(REAL, ZeroMqLink.connect(port), 1)).to(new NullSink<>(REAL));
      assertThatThrownBy(graph::run).hasMessageContainingAll(port, "7 bytes", "same type");
    }
  }

  @Test
  void aPortInUseGetsItsRemedy() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      ZeroMqSink<byte[]> sink = new ZeroMqSink<>(BYTE, ZeroMqLink.bind("" + taken.getLocalPort()));
      assertThatThrownBy(sink::start).hasMessageContaining("use a free port");
    }
  }
}
