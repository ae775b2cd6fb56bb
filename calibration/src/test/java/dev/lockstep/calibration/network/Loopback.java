package dev.lockstep.calibration.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Feedback;
import dev.lockstep.calibration.node.Plan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** Links and stand-ins for their peers, on one free loopback port. */
final class Loopback implements AutoCloseable {
  final String address = "127.0.0.1:" + freePort();
  private final List<String> news = new CopyOnWriteArrayList<>();
  private final List<Runnable> closers = new ArrayList<>();
  private final ZContext context = new ZContext();

  static Feedback feedback(long session, long slot) {
    return new Feedback(session, slot, false, null, new Feedback.Answer(slot, 1), List.of());
  }

  /** Waits for a value that is neither null nor false. */
  static <T> T await(Supplier<T> source) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    T value = source.get();
    while ((value == null || value.equals(false)) && System.nanoTime() < deadline) {
      LockSupport.parkNanos(1_000_000);
      value = source.get();
    }
    assertThat(value).isNotNull().isNotEqualTo(false);
    return value;
  }

  void awaitNews(String part, int times) {
    await(() -> news.stream().filter(line -> line.contains(part)).count() >= times);
  }

  Plan plan(String... overrides) {
    Experiment experiment =
        Experiment.parse("feedback: {address: " + address + "}", List.of(overrides));
    return Plan.acrossHosts(experiment, Message.of(experiment));
  }

  NetworkReceiverLink receiver(String... overrides) {
    Plan plan = plan(overrides);
    NetworkReceiverLink link =
        NetworkReceiverLink.listen(
            plan, plan.experiment().feedback().address(), (warning, text) -> news.add(text));
    closers.add(link::close);
    return link;
  }

  NetworkTransmitterLink transmitter(int index, String... overrides) {
    Plan plan = plan(overrides);
    NetworkTransmitterLink link =
        NetworkTransmitterLink.connect(plan, index, (warning, text) -> news.add(text));
    closers.add(link::close);
    return link;
  }

  /** Returns a bare socket: a ROUTER that listens, or a DEALER that calls. */
  ZMQ.Socket standIn(SocketType type) {
    ZMQ.Socket socket = context.createSocket(type);
    socket.setReceiveTimeOut(30_000);
    socket.setHandshakeIvl(1000);
    if (type == SocketType.ROUTER) {
      socket.bind("tcp://" + address);
    } else {
      socket.connect("tcp://" + address);
    }
    return socket;
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
    context.close();
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
