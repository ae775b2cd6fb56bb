package dev.lockstep.cli.internal.page;

/** One set of points in a chart, and how to draw it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never seen outside the package.
record Series(String name, Mark mark, String colour, double[] x, double[] y) {
  /**
   * The ways to draw. Bars have one more x than y; a level has no x and a moment no y. A band is a
   * closed outline.
   */
  enum Mark {
    LINE,
    FAINT,
    DASHED,
    POINTS,
    BARS,
    BAND,
    RAYS,
    LEVEL,
    MOMENT,
    CIRCLE
  }

  /** Returns the SVG attributes that paint this series and its sample in the legend. */
  String paint() {
    String stroke = "fill=\"none\" stroke=\"" + colour + "\" ";
    return switch (mark) {
      case LINE, RAYS -> stroke + "stroke-width=\"2\"";
      case FAINT -> stroke + "stroke-width=\"1\" stroke-opacity=\".45\"";
      case DASHED -> stroke + "stroke-width=\"2\" stroke-dasharray=\"6 6\"";
      case LEVEL, MOMENT, CIRCLE -> stroke + "stroke-width=\"1.25\" stroke-dasharray=\"2 4\"";
      case POINTS ->
          stroke
              + (x.length > 100
                  ? "stroke-width=\"3\" stroke-opacity=\".8\""
                  : "stroke-width=\"8\"");
      case BAND -> "fill=\"" + colour + "\" fill-opacity=\".16\" stroke=\"none\"";
      case BARS -> "fill=\"" + colour + "\" fill-opacity=\".55\" stroke=\"none\"";
    };
  }

  /** Returns the legend's sample, 22 by 12 pixels. */
  String sample() {
    return switch (mark) {
      case POINTS -> "<circle cx=\"11\" cy=\"6\" r=\"4\" fill=\"" + colour + "\"/>";
      case BARS -> "<path d=\"M3 0h16v12H3z\" " + paint() + "/>";
      default -> "<path d=\"M2 6H20\" " + paint() + "/>";
    };
  }
}
