package dev.lockstep.cli.internal.page;

import static dev.lockstep.cli.internal.page.Text.escape;

import dev.lockstep.cli.internal.page.LayeredLayout.Cell;
import dev.lockstep.cli.internal.page.LayeredLayout.Route;
import java.util.ArrayList;
import java.util.List;

/** Boxes joined by labelled arrows, for a {@link Page} or as an SVG file. It is laid out once. */
public final class Diagram {
  private static final int LINE = 15;
  private static final int BOX_HEIGHT = 48;
  private static final int PADDING = 9;
  private static final int HEAD = 7;

  /** The room beside a box's second line for its load, such as "100%". */
  private static final String LOAD_ROOM = " · 100%";

  /** How far a page may shrink the drawing before it scrolls instead. */
  private static final double MIN_SCALE = 0.8;

  /** A box's two lines. */
  public record Box(String name, String kind) {}

  /** An arrow between two boxes, given by their indices, and the lines of its label. */
  public record Arrow(int from, int to, List<String> label) {}

  private final List<Box> boxes;
  private final List<Cell> cells = new ArrayList<>();
  private final List<String> boxStarts = new ArrayList<>();
  private final List<String> arrows = new ArrayList<>();
  private final long width;
  private final long height;

  /** Lays the diagram out. */
  public Diagram(List<Box> boxes, List<Arrow> arrows) {
    this.boxes = List.copyOf(boxes);
    for (Box box : boxes) {
      double text = Math.max(1.15 * textWidth(box.name()), textWidth(box.kind() + LOAD_ROOM));
      cells.add(new Cell(text + 2 * PADDING, BOX_HEIGHT));
    }
    List<Route> routes = new ArrayList<>();
    for (Arrow arrow : arrows) {
      double text = arrow.label().stream().mapToDouble(Diagram::textWidth).max().orElse(0);
      Cell label = new Cell(text + PADDING, LINE * arrow.label().size() + PADDING);
      routes.add(new Route(cells.get(arrow.from()), cells.get(arrow.to()), label));
    }
    LayeredLayout layout = new LayeredLayout(cells, routes);
    width = Math.round(layout.width);
    height = Math.round(layout.height);
    for (int index = 0; index < arrows.size(); index++) {
      this.arrows.add(draw(arrows.get(index), routes.get(index)));
    }
    for (int index = 0; index < boxes.size(); index++) {
      Cell cell = cells.get(index);
      boxStarts.add(
          "<g class=\"box\">"
              + rectangle(cell, "fill=\"#f4f6f9\" stroke=\"#566170\"")
              + text(
                  cell.x,
                  cell.y - 5,
                  " font-size=\"13\" font-weight=\"600\"",
                  boxes.get(index).name()));
    }
  }

  /** Returns a complete SVG document. */
  public String svg() {
    StringBuilder svg =
        new StringBuilder(opening("xmlns=\"http://www.w3.org/2000/svg\" role=\"img\""));
    svg.append("\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    arrows.forEach(arrow -> svg.append("<g>").append(arrow).append("</g>\n"));
    for (int index = 0; index < boxes.size(); index++) {
      Cell cell = cells.get(index);
      svg.append(boxStarts.get(index))
          .append(text(cell.x, cell.y + 12, "", boxes.get(index).kind()));
      svg.append("</g>\n");
    }
    return svg.append("</svg>\n").toString();
  }

  /** Returns the drawing with a load from 0 to 1 in each box, and arrow N linked to view N. */
  String html(double[] loads, int chosen) {
    StringBuilder svg =
        new StringBuilder(opening("style=\"min-width:" + Math.round(MIN_SCALE * width) + "px\""));
    for (int index = 0; index < arrows.size(); index++) {
      svg.append("<a href=\"?view=").append(index).append('"');
      svg.append(index == chosen ? " aria-current=\"true\">" : ">");
      svg.append(arrows.get(index)).append("</a>");
    }
    for (int index = 0; index < boxes.size(); index++) {
      Cell cell = cells.get(index);
      String caption = boxes.get(index).kind() + " · " + Math.round(100 * loads[index]) + "%";
      svg.append(boxStarts.get(index)).append(text(cell.x, cell.y + 11, "", caption));
      svg.append("<path class=\"load\" d=\"M")
          .append(point(cell.x - cell.width / 2 + PADDING, cell.y + 19));
      svg.append('h')
          .append(Math.round(loads[index] * (cell.width - 2 * PADDING)))
          .append("\"/></g>");
    }
    return svg.append("</svg>").toString();
  }

  private String opening(String attributes) {
    return ("<svg " + attributes + " width=\"" + width + "\" height=\"" + height + "\"")
        + (" viewBox=\"0 0 " + width + " " + height + "\" aria-label=\"Flowgraph\"")
        + " font-family=\"system-ui, Helvetica, Arial, sans-serif\" font-size=\"12\""
        + " text-anchor=\"middle\" fill=\"#1b2430\">";
  }

  private String draw(Arrow arrow, Route route) {
    List<Cell> visited = route.cells;
    Cell top = visited.get(0);
    Cell bottom = visited.get(visited.size() - 1);
    boolean loop = top.equals(bottom);
    double startX = loop ? top.x + LINE : anchor(top, visited.get(1), top.below);
    double startY = top.y + top.height / 2;
    double endX =
        loop ? top.x - LINE : anchor(bottom, visited.get(visited.size() - 2), bottom.above);
    double endY = loop ? startY : bottom.y - bottom.height / 2;
    double x = startX;
    double y = startY + (route.reversed ? HEAD : 0);
    StringBuilder path = new StringBuilder("M" + point(x, y));
    for (Cell cell : visited.subList(1, visited.size() - 1)) {
      double half = Math.max(cell.height, cell.row % 2 == 0 ? BOX_HEIGHT : LINE + PADDING) / 2;
      path.append(curve(x, y, cell.x, cell.y - half));
      x = cell.x;
      y = loop ? cell.y - half : cell.y + half;
      path.append('V').append(Math.round(y));
    }
    path.append(curve(x, y, endX, endY - (route.reversed ? 0 : HEAD)));
    String head =
        route.reversed ? point(startX, startY) + "l4 " + HEAD : point(endX, endY) + "l4 -" + HEAD;
    String title = boxes.get(arrow.from()).name() + " → " + boxes.get(arrow.to()).name();
    StringBuilder svg = new StringBuilder("<title>" + escape(title) + "</title>");
    // The wide, unseen stroke makes the line easy to click.
    svg.append(
        "<path d=\""
            + path
            + "\" fill=\"none\" stroke=\"#000\" stroke-opacity=\"0\" stroke-width=\"14\"/>");
    svg.append(
        "<path class=\"line\" d=\""
            + path
            + "\" fill=\"none\" stroke=\"#8590a0\" stroke-width=\"1.5\"/>");
    svg.append("<path class=\"head\" d=\"M" + head + "h-8z\" fill=\"#8590a0\"/>");
    svg.append(rectangle(route.label, "fill=\"#fff\" stroke=\"#e2e6ec\""));
    for (int line = 0; line < arrow.label().size(); line++) {
      double baseline = route.label.y + LINE * (line - (arrow.label().size() - 1) / 2.0) + 4;
      svg.append(text(route.label.x, baseline, "", arrow.label().get(line)));
    }
    return svg.toString();
  }

  /** Spreads the arrows on one side of a box, in the order in which they leave it. */
  private static double anchor(Cell box, Cell next, List<Cell> all) {
    long before = all.stream().filter(other -> other.x < next.x).count();
    return box.x + box.width * ((before + 1.0) / (all.size() + 1) - 0.5);
  }

  private static String curve(double x, double y, double toX, double toY) {
    double middle = (y + toY) / 2;
    return "C" + point(x, middle) + " " + point(toX, middle) + " " + point(toX, toY);
  }

  private static String rectangle(Cell cell, String paint) {
    return ("<rect x=\""
            + Math.round(cell.x - cell.width / 2)
            + "\" y=\""
            + Math.round(cell.y - cell.height / 2))
        + ("\" width=\"" + Math.round(cell.width) + "\" height=\"" + Math.round(cell.height))
        + ("\" rx=\"8\" " + paint + "/>");
  }

  private static String text(double x, double y, String attributes, String text) {
    return ("<text x=\"" + Math.round(x) + "\" y=\"" + Math.round(y) + "\"" + attributes + ">")
        + (escape(text) + "</text>");
  }

  private static String point(double x, double y) {
    return Math.round(x) + " " + Math.round(y);
  }

  /** East Asian characters, from U+2E80 on, are about twice as wide as others. */
  private static double textWidth(String text) {
    return Plot.CHARACTER_WIDTH * text.codePoints().map(c -> c < 0x2E80 ? 1 : 2).sum();
  }
}
