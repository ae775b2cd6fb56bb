package dev.lockstep.sdrdriver.zeromq;

import dev.lockstep.flowgraph.BadInputException;
import java.util.regex.Matcher;

/**
 * Where and how a ZeroMQ block meets its peer. The link is neither encrypted nor authenticated.
 *
 * @param address {@code tcp://HOST:PORT}, {@code HOST:PORT}, or a port alone, which is on loopback
 * @param pattern which pair of sockets
 * @param binds whether this end listens. In GNU Radio sinks do, and sources connect
 * @param key the topic of {@link Pattern#PUB_SUB}, or empty for none
 */
public record ZeroMqLink(String address, Pattern pattern, boolean binds, String key) {
  private static final java.util.regex.Pattern ADDRESS =
      java.util.regex.Pattern.compile(
          "(?i)(?:tcp://)?(?:([\\w.-]+|\\*|\\[[0-9a-f:.]+])?:)?(\\d{1,5})");

  /** The pairs of sockets that GNU Radio has blocks for. */
  public enum Pattern {
    /** The sink waits for a peer and for room, so nothing is lost. */
    PUSH_PULL,
    /**
     * The sink never waits: any number of peers listen, and an absent or slow one loses samples.
     */
    PUB_SUB,
    /** The source asks for each message, so nothing is lost and little is queued. */
    REQ_REP
  }

  /** Checks the address and writes it in full. */
  public ZeroMqLink {
    Matcher parts = ADDRESS.matcher(address.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw new BadInputException(
          "'"
              + address
              + "' is not a ZeroMQ address; write tcp://HOST:PORT, or a port from 1 to 65535 for loopback");
    }
    String host = parts.group(1) == null ? "127.0.0.1" : parts.group(1);
    if (host.equals("*") && !binds) {
      throw new BadInputException(
          "'" + address + "' cannot be connected to; name the peer's host, or bind");
    }
    if (!key.isEmpty() && pattern != Pattern.PUB_SUB) {
      throw new BadInputException(
          "only the pub-sub pattern has a key; use that, or leave the key out");
    }
    address = "tcp://" + host + ":" + port;
  }

  /** Listens for a peer that pushes or pulls. */
  public static ZeroMqLink bind(String address) {
    return new ZeroMqLink(address, Pattern.PUSH_PULL, true, "");
  }

  /** Connects to a peer that pushes or pulls. */
  public static ZeroMqLink connect(String address) {
    return new ZeroMqLink(address, Pattern.PUSH_PULL, false, "");
  }

  /** Returns whether the address plainly stays on this computer. */
  public boolean isLoopback() {
    return address.matches("(?i)tcp://(localhost|127(\\.\\d+){3}|\\[::1]):\\d+");
  }
}
