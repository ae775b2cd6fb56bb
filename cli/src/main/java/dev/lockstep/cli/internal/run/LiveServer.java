package dev.lockstep.cli.internal.run;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.cli.internal.page.Text;
import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Serves a page that redraws itself, read-only and on loopback.
 *
 * <p>Browsers ask; nothing is pushed. The page is drawn on the server's own threads, at most four
 * times a second however many ask, so no browser, slow or greedy, can hold up the run.
 */
public final class LiveServer implements AutoCloseable {
  /** Any port will do, for the sake of SSH tunnels: DNS rebinding shows in the name. */
  private static final Pattern LOOPBACK =
      Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d{1,5})?", Pattern.CASE_INSENSITIVE);

  private static final Pattern VIEW = Pattern.compile("view=(\\d{1,9})");
  private static final Duration FRESH = Duration.ofMillis(250);
  private static final Duration WATCHING = Duration.ofSeconds(3);
  private static final Duration FAREWELL = Duration.ofMillis(1200);
  private static final int MOST_THREADS = 64;
  private static final String HTML = "text/html";

  private final HttpServer server;
  private final ExecutorService threads =
      new ThreadPoolExecutor(0, MOST_THREADS, 10, TimeUnit.SECONDS, new SynchronousQueue<>());
  private final CountDownLatch viewed = new CountDownLatch(1);
  private final IntFunction<Page> source;
  private final boolean hasViews;
  private @Nullable Page drawn;
  private int drawnView;
  private long drawnNanos;
  private boolean ended;
  private volatile long askedNanos;

  /** Starts serving the pages that {@code source} draws. Port 0 is any free port. */
  public LiveServer(int port, Supplier<Page> source) {
    this(port, view -> source.get(), false);
  }

  /** Starts serving a page of several views. {@code ?view=N} asks for one, and 0 is the default. */
  public static LiveServer withViews(int port, IntFunction<Page> source) {
    return new LiveServer(port, source, true);
  }

  private LiveServer(int port, IntFunction<Page> source, boolean hasViews) {
    this.hasViews = hasViews;
    this.source = source;
    // A client that stalls gives its thread back after this many seconds.
    System.setProperty("sun.net.httpserver.maxReqTime", "10");
    System.setProperty("sun.net.httpserver.maxRspTime", "10");
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      server = HttpServer.create(new InetSocketAddress(loopback, port), 0);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot serve the live page on port "
              + port
              + ": "
              + e.getMessage()
              + "; choose another --ui-port",
          e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  /** Returns the page's address. */
  public URI address() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
  }

  /** Waits until someone opens the page, and returns whether they did in time. */
  public boolean awaitViewer(Duration limit) throws InterruptedException {
    return viewed.await(limit.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Gives open pages a moment to fetch the last picture, which they keep, and then stops. */
  @Override
  public void close() {
    synchronized (this) {
      ended = true;
      drawn = null;
    }
    try {
      if (viewed.getCount() == 0 && System.nanoTime() - askedNanos < WATCHING.toNanos()) {
        Thread.sleep(FAREWELL.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.stop(0);
      threads.shutdownNow();
    }
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
      if (hosts.size() != 1 || !LOOPBACK.matcher(hosts.get(0)).matches()) {
        send(exchange, 403, "text/plain", "Open this page as " + address() + "\n");
      } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        send(exchange, 405, "text/plain", "This page is read-only.\n");
      } else {
        route(exchange);
      }
    }
  }

  private void route(HttpExchange exchange) throws IOException {
    switch (String.valueOf(exchange.getRequestURI().getPath())) {
      case "/" -> send(exchange, 200, HTML, page(exchange).htmlWithScript("live.js"));
      case "/content" -> send(exchange, 200, HTML, page(exchange).content());
      case "/live.js" ->
          send(exchange, 200, "text/javascript", Text.resource(LiveServer.class, "live.js"));
      default -> send(exchange, 404, "text/plain", "There is no such page.\n");
    }
  }

  private synchronized Page page(HttpExchange exchange) throws IOException {
    Matcher query = VIEW.matcher(String.valueOf(exchange.getRequestURI().getRawQuery()));
    int view = hasViews && query.matches() ? Integer.parseInt(query.group(1)) : 0;
    try {
      // Another view waits for its turn, so that asking for many brings no more drawings.
      while (drawn != null && view != drawnView && freshNanos() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, freshNanos());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the server has stopped");
    }
    if (drawn == null || freshNanos() <= 0) {
      drawn = source.apply(view);
      drawnView = view;
      drawnNanos = System.nanoTime();
    }
    askedNanos = System.nanoTime();
    viewed.countDown();
    exchange.getResponseHeaders().set("Lockstep-Ended", String.valueOf(ended));
    return drawn;
  }

  /** Returns how much longer the last drawing serves. */
  private long freshNanos() {
    return FRESH.toNanos() - (System.nanoTime() - drawnNanos);
  }

  private static void send(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Content-Security-Policy", "frame-ancestors 'none'");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
      return;
    }
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
