package dev.lockstep.cli.internal.page;

import dev.lockstep.cli.internal.page.Series.Mark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The data area of a chart, with its grid and the labels that hang outside it. It fills whatever
 * SVG viewport it is put in.
 */
record Plot(
    Axis across,
    Axis up,
    String acrossLabel,
    String upLabel,
    List<Series> series,
    @Nullable HeatMap heatMap) {
  /** A generous width for a character of the 12-pixel labels, since no font can be measured. */
  static final int CHARACTER_WIDTH = 7;

  /** The room that the labels need below the plot, in pixels. */
  static final int BOTTOM_MARGIN = 42;

  private static final int LABEL_ROOM_ON_A_PHONE = 250;

  /** Returns the room that the labels need to the left, in pixels. */
  int leftMargin() {
    return 26 + (CHARACTER_WIDTH + 1) * Math.max(3, longestLabel(up));
  }

  /** Returns the room that the last label needs to the right, in pixels. */
  int rightMargin() {
    return Math.max(12, CHARACTER_WIDTH * longestLabel(across) / 2);
  }

  List<Series> legend() {
    return series.stream().filter(s -> !s.name().isEmpty()).toList();
  }

  /** Returns the SVG elements, with the data resolved for a viewport of about this size. */
  String elements(int width, int height) {
    StringBuilder svg = new StringBuilder();
    grid(svg);
    labels(svg);
    String box = "<svg viewBox=\"0 0 " + width + " " + height + "\" preserveAspectRatio=\"none\"";
    svg.append(box).append(" width=\"100%\" height=\"100%\">");
    if (heatMap != null) {
      svg.append("<image width=\"100%\" height=\"100%\" preserveAspectRatio=\"none\" href=\"");
      svg.append(heatMap.uri()).append("\"/>");
    }
    for (Series each : series) {
      if (each.mark() != Mark.POINTS) {
        path(svg, each, new Outline(across, up, width, height).of(each), each.paint());
      }
    }
    // Dots are not clipped, so that one on the frame stays whole.
    svg.append("</svg>")
        .append(box)
        .append(" width=\"100%\" height=\"100%\" overflow=\"visible\">");
    for (Series each : series) {
      if (each.mark() == Mark.POINTS || each.mark() == Mark.RAYS) {
        String tip = "stroke=\"" + each.colour() + "\" stroke-width=\"8\"";
        String dots = new Outline(across, up, width, height).dots(each);
        path(svg, each, dots, each.mark() == Mark.RAYS ? tip : each.paint());
      }
    }
    return svg.append("</svg>").toString();
  }

  private static void path(StringBuilder svg, Series series, String data, String paint) {
    if (!data.isEmpty()) {
      svg.append("<path vector-effect=\"non-scaling-stroke\" stroke-linecap=\"round\" ");
      svg.append("stroke-linejoin=\"round\" ").append(paint).append(" d=\"").append(data);
      svg.append("\"><title>").append(Text.escape(series.name())).append("</title></path>");
    }
  }

  private void grid(StringBuilder svg) {
    svg.append(
        "<g class=\"grid\" fill=\"none\" stroke=\"#e2e6ec\" shape-rendering=\"crispEdges\">");
    for (double tick : across.ticks()) {
      String at = percent(across.fraction(tick));
      svg.append("<line x1=\"" + at + "\" x2=\"" + at + "\" y2=\"100%\"/>");
    }
    for (double tick : up.ticks()) {
      String at = percent(1 - up.fraction(tick));
      svg.append("<line y1=\"" + at + "\" y2=\"" + at + "\" x2=\"100%\"/>");
    }
    svg.append("<rect width=\"100%\" height=\"100%\"/></g>");
  }

  private void labels(StringBuilder svg) {
    svg.append("<g class=\"labels\" fill=\"#566170\" font-size=\"12\" text-anchor=\"middle\">");
    List<Double> ticks = across.ticks();
    boolean crowded = ticks.size() * CHARACTER_WIDTH * longestLabel(across) > LABEL_ROOM_ON_A_PHONE;
    for (int i = 0; i < ticks.size(); i++) {
      String place = "x=\"" + percent(across.fraction(ticks.get(i))) + "\" y=\"100%\" dy=\"17\"";
      text(
          svg,
          crowded && i % 2 == 1 ? place + " class=\"spare\"" : place,
          across.label(ticks.get(i)));
    }
    for (double tick : up.ticks()) {
      String at = percent(1 - up.fraction(tick));
      text(svg, "x=\"-7\" y=\"" + at + "\" dy=\"4\" text-anchor=\"end\"", up.label(tick));
    }
    text(svg, "x=\"50%\" y=\"100%\" dy=\"36\"", acrossLabel);
    svg.append("<svg x=\"" + (12 - leftMargin()) + "\" y=\"50%\" overflow=\"visible\">");
    text(svg, "transform=\"rotate(-90)\"", upLabel);
    svg.append("</svg></g>");
  }

  private static void text(StringBuilder svg, String place, String text) {
    svg.append("<text ").append(place).append('>').append(Text.escape(text)).append("</text>");
  }

  private static int longestLabel(Axis axis) {
    return axis.ticks().stream().mapToInt(tick -> axis.label(tick).length()).max().orElse(0);
  }

  private static String percent(double fraction) {
    return Text.fixed(100 * fraction, 2) + "%";
  }
}
