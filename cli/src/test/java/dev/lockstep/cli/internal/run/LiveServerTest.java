package dev.lockstep.cli.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.flowgraph.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveServerTest {
  private static final LiveServer SERVER = new LiveServer(0, () -> new Page("Beam", ""));

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @ParameterizedTest
  @CsvSource({
    "GET /, 127.0.0.1:8000, 200",
    "GET /content, LocalHost, 200",
    "HEAD /live.js, [::1]:80, 200",
    "GET /, rebound.example, 403",
    "GET /content, localhost.example:80, 403",
    "GET /, 127.0.0.1.example, 403",
    "POST /, localhost, 405",
    "GET /../pom.xml, localhost, 404"
  })
  void answersOnlyReadsOfItsOwnPagesByALoopbackName(String request, String host, int status)
      throws IOException {
    assertThat(ask(request + " HTTP/1.1\r\nHost: " + host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void refusesARequestWithNoHost() throws IOException {
    assertThat(ask("GET / HTTP/1.0")).startsWith("HTTP/1.1 403").doesNotContain("Beam");
  }

  @Test
  void stalledClientsDoNotKeepOthersOut() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 12; i++) {
        stalled.add(send("GET / HTTP/1.1\r\nHo"));
      }
      assertThat(ask("GET / HTTP/1.1\r\nHost: localhost")).contains("<h1>Beam</h1>");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void eachRequestGetsTheViewThatItAskedFor() throws IOException {
    try (LiveServer server = LiveServer.withViews(0, view -> new Page("View " + view, ""))) {
      for (String query : List.of("view=7", "view=12", "view=99999999999")) {
        try (InputStream page = server.address().resolve("content?" + query).toURL().openStream()) {
          assertThat(new String(page.readAllBytes(), UTF_8))
              .contains("<h1>View " + (query.length() > 9 ? "0" : query.substring(5)) + "<");
        }
      }
    }
  }

  @Test
  void aBusyPortIsBadInput() {
    assertThatThrownBy(() -> new LiveServer(SERVER.address().getPort(), () -> new Page("", "")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--ui-port");
  }

  private static String ask(String head) throws IOException {
    try (Socket socket = send(head + "\r\nConnection: close\r\n\r\n")) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static Socket send(String text) throws IOException {
    Socket socket = new Socket(SERVER.address().getHost(), SERVER.address().getPort());
    socket.setSoTimeout(8000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }
}
