package dev.lockstep.cli.internal.page;

import static dev.lockstep.cli.internal.page.Text.escape;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * An HTML page that needs no other file, no script and no network. Everything given to it is text:
 * there is no way to pass markup.
 *
 * <pre>{@code
 * String html = new Page("capture.cs8", "8 MS/s at 915 MHz")
 *     .stats(List.of(new Page.Stat("SNR", "21.4 dB", "in the channel")))
 *     .charts(power).charts(spectrum, spectrogram)
 *     .heading("Files").links("power.csv", "analysis.json")
 *     .html();
 * }</pre>
 */
public final class Page {
  private static final Pattern NUMERIC = Pattern.compile("[-−+<≥]? ?\\d[^ ]*( [^ ]+)?|n/a|");
  private static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

  private final String title;
  private final StringBuilder body = new StringBuilder();

  /** A headline figure: what it is, its value with its unit, and a remark that may be empty. */
  public record Stat(String label, String value, String remark) {}

  /** Starts a page with a title and one line below it. */
  public Page(String title, String subtitle) {
    this.title = title;
    body.append("<header><p class=\"brand\">Lockstep</p>");
    element("h1", title).element("p", subtitle).body.append("</header>\n");
  }

  /** Starts a section. */
  public Page heading(String text) {
    return element("h2", text);
  }

  /** Adds a paragraph. */
  public Page text(String text) {
    return element("p", text);
  }

  /** Adds a paragraph that stands out. */
  public Page warning(String text) {
    body.append("<p class=\"warning\">").append(escape(text)).append("</p>\n");
    return this;
  }

  /** Adds text in a fixed-width font, with its line breaks. */
  public Page code(String text) {
    return element("pre", text);
  }

  /** Adds text like {@link #code}, folded away behind a label. */
  public Page folded(String label, String text) {
    body.append("<details>");
    element("summary", label).code(text).body.append("</details>\n");
    return this;
  }

  /** Adds a row of headline figures. */
  public Page stats(List<Stat> stats) {
    body.append("<dl class=\"stats\">");
    for (Stat stat : stats) {
      body.append("<div>");
      element("dt", stat.label()).element("dd", stat.value()).element("dd", stat.remark());
      body.append("</div>");
    }
    body.append("</dl>\n");
    return this;
  }

  /** Adds names and values, in the map's order. */
  public Page facts(Map<String, String> facts) {
    body.append("<dl class=\"facts\">");
    facts.forEach((name, value) -> element("dt", name).element("dd", value));
    body.append("</dl>\n");
    return this;
  }

  /** Adds a table. Columns that hold only numbers are aligned to the right. */
  public Page table(List<String> headings, List<List<String>> rows) {
    String[] classes = new String[headings.size()];
    for (int i = 0; i < classes.length; i++) {
      int column = i;
      boolean numeric =
          rows.stream()
              .allMatch(r -> column >= r.size() || NUMERIC.matcher(r.get(column)).matches());
      boolean brief =
          rows.stream().allMatch(r -> column >= r.size() || r.get(column).length() <= 24);
      classes[i] = numeric ? " class=\"number\"" : brief ? " class=\"short\"" : "";
    }
    body.append("<div class=\"table\" tabindex=\"0\"><table><thead>");
    row("th", headings, classes);
    body.append("</thead><tbody>");
    rows.forEach(row -> row("td", row, classes));
    body.append("</tbody></table></div>\n");
    return this;
  }

  /** Adds charts side by side, or one below the other on a narrow screen. */
  public Page charts(Chart... charts) {
    boolean squares = List.of(charts).stream().anyMatch(Chart::isSquare);
    body.append(squares ? "<div class=\"charts squares\">" : "<div class=\"charts\">");
    for (Chart chart : charts) {
      body.append(new Figure(chart).html());
    }
    body.append("</div>\n");
    return this;
  }

  /**
   * Adds a diagram whose arrow N links to view N of a live page.
   *
   * @param loads each box's load, from 0 to 1
   * @param beside adds what stands beside the diagram, or below it where there is no room
   */
  public Page diagram(Diagram diagram, double[] loads, int chosenArrow, Consumer<Page> beside) {
    body.append("<div class=\"split\"><div class=\"diagram\">");
    body.append(diagram.html(loads, chosenArrow)).append("</div><section>");
    beside.accept(this);
    body.append("</section></div>\n");
    return this;
  }

  /** Adds links to files beside the page. */
  public Page links(String... fileNames) {
    body.append("<p class=\"links\">");
    for (String name : fileNames) {
      String href = URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
      body.append("<a href=\"./").append(href.replace("%2F", "/")).append("\">");
      body.append(escape(name)).append("</a> ");
    }
    body.append("</p>\n");
    return this;
  }

  /** Returns what goes inside the page's {@code main} element. */
  public String content() {
    return body.toString();
  }

  /** Returns the whole document. */
  public String html() {
    return document(POLICY, "");
  }

  /** Returns the document with one script, which may ask its own server for more. */
  public String htmlWithScript(String scriptName) {
    String script = "<script defer src=\"" + escape(scriptName) + "\"></script>\n";
    return document(POLICY + "; script-src 'self'; connect-src 'self'", script);
  }

  private String document(String policy, String script) {
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">\n")
        + ("<title>" + escape(title) + " · Lockstep</title>\n<link rel=\"icon\" href=\"data:,\">\n")
        + ("<style>\n" + Text.resource(Page.class, "page.css") + "</style>\n" + script)
        + ("</head>\n<body>\n<main>\n" + body + "</main>\n</body>\n</html>\n");
  }

  private void row(String tag, List<String> cells, String[] classes) {
    body.append("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      body.append('<').append(tag).append(i < classes.length ? classes[i] : "").append('>');
      body.append(escape(cells.get(i))).append("</").append(tag).append('>');
    }
    body.append("</tr>\n");
  }

  private Page element(String tag, String text) {
    body.append('<').append(tag).append('>').append(escape(text));
    body.append("</").append(tag).append('>');
    return this;
  }
}
