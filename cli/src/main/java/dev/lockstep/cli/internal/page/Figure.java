package dev.lockstep.cli.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a title and a legend around a chart's plot, as HTML or as an SVG document. */
final class Figure {
  private static final int WIDTH = 640;
  private static final int HEIGHT = 340;
  private static final int SIDE = 400;
  private static final int PADDING = 16;
  private static final int ROW = 20;
  private static final int SAMPLE_WIDTH = 22;

  private final Chart chart;
  private final Plot plot;
  private final int width;
  private final int height;

  private record Key(String sample, int width, String name) {}

  Figure(Chart chart) {
    this.chart = chart;
    this.plot = chart.plot();
    this.width = chart.isSquare() ? SIDE : WIDTH;
    this.height = chart.isSquare() ? SIDE : HEIGHT;
  }

  String html() {
    String title = Text.escape(chart.title());
    StringBuilder html = new StringBuilder("<figure><h3>" + title + "</h3><ul class=\"legend\">");
    for (Key key : keys()) {
      html.append("<li><svg width=\"" + key.width() + "\" height=\"12\" aria-hidden=\"true\">");
      html.append(key.sample()).append("</svg>").append(Text.escape(key.name())).append("</li>");
    }
    html.append(
        String.format(
            Locale.ROOT,
            "</ul><div class=\"%s\" style=\"padding:8px %dpx %dpx %dpx\">"
                + "<svg role=\"img\" aria-label=\"%s\">%s</svg></div>",
            chart.isSquare() ? "plot square" : "plot",
            plot.rightMargin(),
            Plot.BOTTOM_MARGIN,
            plot.leftMargin(),
            title,
            plot.elements(width, height)));
    html.append("<figcaption>").append(Text.escape(chart.captionText())).append("</figcaption>");
    return html.append("</figure>\n").toString();
  }

  String svg() {
    int left = PADDING + plot.leftMargin();
    int titleWidth = 2 * PADDING + 9 * chart.title().length();
    int fullWidth = Math.max(titleWidth, left + width + plot.rightMargin() + PADDING);
    StringBuilder legend = new StringBuilder();
    int x = PADDING;
    int y = PADDING + ROW + 6;
    for (Key key : keys()) {
      int room = key.width() + 6 + Plot.CHARACTER_WIDTH * key.name().length() + 12;
      if (x > PADDING && x + room > fullWidth) {
        x = PADDING;
        y += ROW;
      }
      legend.append("<g transform=\"translate(" + x + " " + y + ")\">" + key.sample());
      legend.append("<text x=\"" + (key.width() + 6) + "\" y=\"10\">");
      legend.append(Text.escape(key.name())).append("</text></g>");
      x += room;
    }
    int top = y + (legend.isEmpty() ? 4 : ROW + 6);
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12" fill="#1b2430">
        <title>%3$s</title><rect width="100%%" height="100%%" fill="#fff"/>
        <text x="%4$d" y="28" font-size="15" font-weight="600">%3$s</text>
        %5$s
        <svg x="%6$d" y="%7$d" width="%8$d" height="%9$d" overflow="visible">%10$s</svg>
        </svg>
        """,
        fullWidth,
        top + height + Plot.BOTTOM_MARGIN + PADDING / 2,
        Text.escape(chart.title()),
        PADDING,
        legend,
        left,
        top,
        width,
        height,
        plot.elements(width, height));
  }

  private List<Key> keys() {
    List<Key> keys = new ArrayList<>();
    HeatMap heatMap = plot.heatMap();
    if (heatMap != null) {
      keys.add(new Key(heatMap.ramp(), heatMap.legendWidth(), heatMap.legend()));
    }
    plot.legend()
        .forEach(series -> keys.add(new Key(series.sample(), SAMPLE_WIDTH, series.name())));
    return keys;
  }
}
