package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * Headless Chromium, driven through the {@code chromedriver} on the path. These few WebDriver calls
 * spare every build the download of Selenium.
 */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String STARTED = "started successfully on port ";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String session;

  Browser() throws IOException, InterruptedException {
    driver = new ProcessBuilder("chromedriver", "--port=0").redirectErrorStream(true).start();
    try {
      BufferedReader lines = driver.inputReader();
      String started =
          lines.lines().filter(line -> line.contains(STARTED)).findFirst().orElseThrow();
      session = "http://127.0.0.1:" + started.replaceAll(".* port (\\d+).*", "$1") + "/session";
      Map<String, ?> wanted =
          Map.of(
              "goog:chromeOptions", Map.of("args", switches()),
              "goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
      JsonNode opened = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
      session += "/" + opened.get("sessionId").asText();
    } catch (IOException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  /** Opens a page, with the logs empty. */
  void open(URI page) throws IOException, InterruptedException {
    post("/url", Map.of("url", "about:blank"));
    consoleMessages();
    requests();
    post("/url", Map.of("url", page.toString()));
  }

  JsonNode evaluate(String expression) throws IOException, InterruptedException {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  void resize(int width, int height) throws IOException, InterruptedException {
    Map<String, ?> screen =
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false);
    post(
        "/goog/cdp/execute", Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", screen));
  }

  /** Clicks the element with the mouse, once it is scrolled into view. */
  void click(String selector) throws IOException, InterruptedException {
    JsonNode found = post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + found.elements().next().asText() + "/click", Map.of());
  }

  /** Saves the whole page as a PNG file. */
  void screenshot(Path file) throws IOException, InterruptedException {
    Map<String, ?> whole = Map.of("captureBeyondViewport", true);
    JsonNode shot =
        post("/goog/cdp/execute", Map.of("cmd", "Page.captureScreenshot", "params", whole));
    Files.createDirectories(file.getParent());
    Files.write(file, Base64.getDecoder().decode(shot.get("data").asText()));
  }

  /** Returns what the console has shown since the last call. */
  List<String> consoleMessages() throws IOException, InterruptedException {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  /** Returns the addresses that the page has asked for since the last call. */
  List<String> requests() throws IOException, InterruptedException {
    List<String> addresses = new ArrayList<>();
    for (String entry :
        post("/se/log", Map.of("type", "performance")).findValuesAsText("message")) {
      JsonNode event = JSON.readTree(entry).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        addresses.add(event.at("/params/request/url").asText());
      }
    }
    return addresses;
  }

  @Override
  public void close() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }

  private static List<String> switches() {
    List<String> switches =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    if (System.getProperty("user.name").equals("root")) {
      switches.add("--no-sandbox"); // Chromium does not start as root without it.
    }
    return switches;
  }

  private JsonNode post(String path, Map<String, ?> body) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(session + path))
            .timeout(Duration.ofMinutes(2))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
            .build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JSON.readTree(response.body()).get("value");
  }
}
