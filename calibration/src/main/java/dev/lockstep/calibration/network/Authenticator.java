package dev.lockstep.calibration.network;

import java.util.List;
import java.util.Map;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import zmq.Msg;

/**
 * Answers ZeroMQ's authentication requests (ZAP, RFC 27). Without it CURVE would let in any client
 * that knows the receiver's public key. A client's user id is the index that its key is good for.
 */
final class Authenticator {
  private static final int REQUEST_ID = 1;
  private static final int CLIENT_KEY = 6;
  private static final int KEY_BYTES = 32;

  private final ZMQ.Socket socket;
  private final Map<String, Integer> authorised;
  private final Notices notices;

  Authenticator(LinkThread thread, Map<String, Integer> authorised, Notices notices) {
    this.authorised = authorised;
    this.notices = notices;
    socket = thread.socket(SocketType.REP);
    socket.bind("inproc://zeromq.zap.01");
  }

  /** Answers one request, and returns whether there was one. */
  boolean answer() {
    List<Msg> request = LinkThread.receive(socket);
    if (request.isEmpty()) {
      return false;
    }
    boolean hasKey = request.size() > CLIENT_KEY && request.get(CLIENT_KEY).size() == KEY_BYTES;
    Integer index =
        hasKey ? authorised.get(ZMQ.Curve.z85Encode(request.get(CLIENT_KEY).data())) : null;
    if (index == null) {
      notices.ignored("a peer with an unknown key");
    }
    socket.sendMore("1.0");
    socket.sendMore(request.get(REQUEST_ID).data());
    socket.sendMore(index == null ? "400" : "200");
    socket.sendMore("");
    socket.sendMore(index == null ? "" : index.toString());
    socket.send("");
    return true;
  }
}
