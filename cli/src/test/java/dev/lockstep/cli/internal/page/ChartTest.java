package dev.lockstep.cli.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class ChartTest {
  private static final String MARKUP = "</title><script>alert('x')</script>\"&";

  @Test
  void aLineRunsFromCornerToCorner() throws Exception {
    Chart chart = new Chart("", "", "").line("", new double[] {2, 4}, new double[] {0, 10});
    assertThat(firstPath(chart)).isEqualTo("M0.0 340.0h0L640.0 0.0");
  }

  @Test
  void anUnknownValueLeavesAGap() throws Exception {
    double[] x = {0, 1, 2, 3, 4};
    Chart chart = new Chart("", "", "").line("", x, new double[] {0, 1, Double.NaN, 1, 0});
    assertThat(firstPath(chart).split("M")).hasSize(3);
  }

  @Test
  void thinningKeepsASinglePeakInAMillionPoints() throws Exception {
    double[] x = IntStream.range(0, 1_000_000).asDoubleStream().toArray();
    double[] y = new double[x.length];
    y[500_123] = 1;
    assertThat(firstPath(new Chart("", "", "").line("", x, y)))
        .contains("L320.1 0.0")
        .hasSizeLessThan(30_000);
  }

  @Test
  void aHistogramIsADensity() {
    Chart chart = new Chart("", "", "").histogram("", new double[] {0, 0.1, 0.2, 1}, 0, 1, 2);
    assertThat(chart.plot().series().get(0).y()).containsExactly(1.5, 0.5);
  }

  @Test
  void ticksAreRoundAndLabelledWithoutRoundingNoise() {
    Axis axis = Axis.fit(Axis.Request.AUTOMATIC, DoubleStream.of(-0.07, 0.38), true);
    assertThat(axis.ticks().stream().map(axis::label))
        .containsExactly("−0.1", "0", "0.1", "0.2", "0.3", "0.4");
    Axis log = Axis.fit(new Axis.Request(1e-5, 1, true), DoubleStream.empty(), true);
    assertThat(log.ticks().stream().map(log::label))
        .containsExactly("1e−5", "1e−4", "0.001", "0.01", "0.1", "1");
  }

  @Test
  void aHeatMapHasItsFirstRowAtTheBottom() throws Exception {
    Chart chart =
        new Chart("", "", "").heatMap("dB", new double[][] {{0, 0}, {0, 1}, {0, 0}}, 0, 1);
    byte[] png = Base64.getDecoder().decode(chart.plot().heatMap().uri().split(",")[1]);
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(3, 2);
    assertThat(image.getRGB(1, 0)).isNotEqualTo(image.getRGB(1, 1));
    assertThat(image.getRGB(1, 1)).isEqualTo(image.getRGB(0, 0));
  }

  @Property(seed = "1", tries = 150)
  void anyDataAndAnyTextGiveWellFormedSvg(
      @ForAll @Size(4) double[] x,
      @ForAll @Size(4) double[] y,
      @ForAll String text,
      @ForAll boolean log)
      throws Exception {
    Chart chart = new Chart(text, text, text).line(text, x, y).points("", y, x).level("", y[0]);
    String svg = (log ? chart.logX().logY() : chart).svg();
    assertThat(svg).doesNotContain("NaN", "Infinity");
    assertThat(parse(svg).getDocumentElement().getTagName()).isEqualTo("svg");
  }

  @Test
  void markupStaysTextEverywhereOnAPage() {
    Chart chart = new Chart(MARKUP, MARKUP, MARKUP).ray(MARKUP, 1, 1).caption(MARKUP);
    Page page = new Page(MARKUP, MARKUP).heading(MARKUP).text(MARKUP).warning(MARKUP).code(MARKUP);
    page.stats(List.of(new Page.Stat(MARKUP, MARKUP, MARKUP))).facts(Map.of(MARKUP, MARKUP));
    page.table(List.of(MARKUP), List.of(List.of(MARKUP))).links(MARKUP, "javascript:x");
    assertThat(page.charts(chart).html())
        .doesNotContain("<script", "href=\"javascript")
        .contains("&lt;script&gt;alert(&#39;x&#39;)&lt;/script&gt;&quot;&amp;");
  }

  @Test
  void quantitiesGetTheirPrefix() {
    assertThat(Text.quantity(915e6, 6, "Hz")).isEqualTo("915 MHz");
    assertThat(Text.quantity(-1.25e-6, 3, "s")).isEqualTo("-1.25 µs");
    assertThat(Text.quantity(999.96, 3, "Hz")).isEqualTo("1 kHz");
    assertThat(Text.quantity(0, 3, "Hz")).isEqualTo("0 Hz");
  }

  private static String firstPath(Chart chart) throws Exception {
    return ((Element) parse(chart.svg()).getElementsByTagName("path").item(0)).getAttribute("d");
  }

  private static Document parse(String svg) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
  }
}
