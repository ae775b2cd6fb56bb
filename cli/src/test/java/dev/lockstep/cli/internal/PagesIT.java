package dev.lockstep.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Opens the pages in real Chromium, and leaves screenshots of them in target/screenshots. */
@Timeout(240)
class PagesIT {
  private static final Path SCREENSHOTS =
      Path.of(System.getProperty("lockstep.root"), "cli", "target", "screenshots");
  private static final String STAT = "document.querySelectorAll('.stats dd')";
  private static final String LIVE_PAGE = "Live page: ";

  private static Browser browser;
  @TempDir Path folder;

  @BeforeAll
  static void startTheBrowser() throws IOException, InterruptedException {
    browser = new Browser();
  }

  @AfterAll
  static void closeTheBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void theLivePageShowsTheGainRiseAndKeepsItsLastPicture() throws Exception {
    ProcessBuilder builder =
        Cli.process(
            "run",
            "--ui",
            "--speed",
            "0.1",
            "--set",
            "transmitters=16",
            "--set",
            "duration=0.4s",
            "--out",
            folder);
    Process run = builder.redirectErrorStream(true).start();
    try (BufferedReader output = run.inputReader()) {
      String line =
          output.lines().filter(each -> each.startsWith(LIVE_PAGE)).findFirst().orElseThrow();
      URI address = URI.create(line.substring(LIVE_PAGE.length()));
      browser.open(address);
      List<Double> gains = new ArrayList<>();
      boolean finished = false;
      while (!finished) {
        Thread.sleep(100);
        finished = browser.evaluate(STAT + "[7].textContent").asText().endsWith("finished");
        String gain = browser.evaluate(STAT + "[0].textContent").asText();
        gains.add(gain.equals("n/a") ? 0 : Double.parseDouble(gain));
        assertThat(browser.evaluate("document.getElementById('lost')").isNull()).isTrue();
      }
      assertThat(gains).anyMatch(gain -> gain > 0 && gain < 0.7);
      assertThat(gains.get(gains.size() - 1)).isGreaterThan(0.9);
      assertThat(run.waitFor()).isZero();
      checkThePage(
          "live",
          address.toString(),
          "Gain over time",
          "Phasors",
          "Constellation",
          "spectrum",
          "tx15",
          "Events");
    } finally {
      run.destroyForcibly();
    }
  }

  @Test
  void theLiveGraphPlotsTheClickedStreamAndKeepsItsLastPicture() throws Exception {
    Path graph = GraphExamplesTest.EXAMPLES.resolve("watch-qpsk.yaml");
    Process run = Cli.process("graph", graph, "--ui").redirectErrorStream(true).start();
    try (BufferedReader output = run.inputReader()) {
      String line =
          output.lines().filter(each -> each.startsWith(LIVE_PAGE)).findFirst().orElseThrow();
      String address = line.substring(LIVE_PAGE.length());
      browser.open(URI.create(address));
      awaitText("Running", "symbols.out → shape.in", "Histogram");
      browser.resize(360, 800);
      browser.click("a[href='?view=5'] text");
      awaitText("air.out → matched.in", "Constellation");
      browser.resize(1280, 800);
      browser.click("a[href='?view=8'] text");
      awaitText("carrier.out → out.in", "125 kS/s", "Constellation");
      assertThat(browser.evaluate("document.querySelector('.diagram').scrollTop").asInt())
          .isPositive();
      run.toHandle().destroy();
      awaitText("Stopped");
      assertThat(run.waitFor()).isEqualTo(143);
      checkThePage("graph", address, "Spectrum", "Waterfall", "Time plot", "Load", "rrc_filter");
    } finally {
      run.destroyForcibly();
    }
  }

  private static void awaitText(String... words) throws Exception {
    String text = "";
    for (int tries = 0; tries < 600 && !Stream.of(words).allMatch(text::contains); tries++) {
      Thread.sleep(100);
      text = browser.evaluate("document.body.innerText").asText();
    }
    assertThat(text).contains(words);
  }

  @Test
  void theRunAndAnalysisReportsStandAlone() throws Exception {
    Path run = folder.resolve("run");
    RunCommandTest.run(
            run, "--set", "duration=1s", "--set", "air.snr=3dB", "--set", "calibration.mode=on")
        .ok();
    Path analysis = folder.resolve("analysis");
    Cli.run("analyze", run.resolve("received.sigmf-meta"), "--out", analysis).ok();

    checkAlone(run.resolve("report.html"), "run", "Convergence", "Phasors", "Constellation");
    checkAlone(analysis.resolve("report.html"), "analysis", "Spectrogram");
  }

  @Test
  void theCalibrationReportStandsAlone() throws Exception {
    Path out = folder.resolve("calibration");
    Cli.run(
            "calibrate",
            "--set",
            "clock=independent",
            "--set",
            "algorithm=direct",
            "--set",
            "air.multipath={profile: tdl-d, delay_spread: 500 ns}",
            "--out",
            out)
        .ok();

    checkAlone(out.resolve("report.html"), "calibration", "Allan deviation", "across the band");
  }

  @Test
  void theStudyAndTheComparisonStandAlone() throws Exception {
    Path study = folder.resolve("study");
    List<String> grid =
        List.of(
            "--vary", "transmitters=2,4,8", "--vary", "air.snr=-10dB,10dB,loud", "--seeds", "3");
    Cli.run(StudyCommandTest.words("study", study, grid)).ok();
    Path runs = CompareCommandTest.RELEASED;
    Path comparison = folder.resolve("comparison");
    Cli.run(
            "compare",
            runs.resolve("one-bit"),
            runs.resolve("sweep"),
            runs.resolve("calibrated"),
            "--out",
            comparison)
        .ok();

    checkAlone(
        study.resolve("report.html"), "study", "paper's model", "air.snr=10dB", "Failed runs");
    String bands =
        "[...document.querySelector('figure').querySelectorAll('path[fill-opacity]')]"
            + ".filter(band => band.getBBox().height > 0).length";
    assertThat(browser.evaluate(bands).asInt()).isEqualTo(2);
    checkAlone(comparison.resolve("report.html"), "comparison", "Gain over time", "algorithm.type");
  }

  private void checkAlone(Path report, String name, String... words) throws Exception {
    URI alone = Files.copy(report, folder.resolve(name + ".html")).toUri();
    browser.open(alone);
    checkThePage(name, alone.toString(), words);
  }

  private static void checkThePage(String name, String origin, String... words) throws Exception {
    assertThat(browser.evaluate("document.body.innerText").asText())
        .contains(words)
        .doesNotContain("NaN");
    for (int width : new int[] {1280, 360}) {
      browser.resize(width, 800);
      String sideways =
          "document.documentElement.scrollWidth - document.documentElement.clientWidth";
      assertThat(browser.evaluate(sideways).asInt()).as("scrolls sideways at %d", width).isZero();
      browser.screenshot(SCREENSHOTS.resolve(name + "-" + width + ".png"));
    }
    assertThat(browser.consoleMessages()).isEmpty();
    assertThat(browser.requests())
        .isNotEmpty()
        .allMatch(request -> request.startsWith(origin) || request.startsWith("data:"));
  }
}
