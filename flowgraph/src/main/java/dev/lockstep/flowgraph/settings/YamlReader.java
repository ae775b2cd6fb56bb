package dev.lockstep.flowgraph.settings;

import static dev.lockstep.flowgraph.settings.TypedText.quote;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.TypingWarnings;
import dev.lockstep.flowgraph.settings.Node.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Builds a tree from SnakeYAML's events. Scalars stay text, so YAML's own guesses ({@code 010} is
 * 8, {@code no} is false) never apply, and no tag can make an object.
 */
final class YamlReader {
  static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 300_000;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern WITH_COMMA = Pattern.compile("[+−-]?\\d+(,\\d[^,.]*|[^,.]*)");
  private static final Pattern PASTED_SPACES = Pattern.compile("(?m)(?<=^|[:,\\-\\[{ ])\\xa0+");

  private final Origin origin;
  private final Parser parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;
  private int endOfLastScalar;

  /** A node with the number of values that each alias to it stands for. */
  private record Anchored(Node node, int values) {}

  private YamlReader(String text, Origin origin) {
    this.origin = origin;
    this.parser = new ParserImpl(new StreamReader(text), new LoaderOptions());
  }

  static Node read(String typed, Origin origin) {
    String text = PASTED_SPACES.matcher(typed).replaceAll(run -> " ".repeat(run.group().length()));
    try {
      return new YamlReader(tabsAsSpaces(text), origin).document();
    } catch (MarkedYAMLException e) {
      throw syntaxError(e, text, origin);
    } catch (ReaderException e) {
      int index = Math.max(0, text.indexOf(e.getCodePoint()));
      int line = 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
      throw error(origin.atLine(line), "a control character is not allowed here; remove it");
    } catch (YAMLException | NumberFormatException e) {
      throw error(origin, "not valid YAML (" + e.getMessage() + "); check the file");
    }
  }

  /** SnakeYAML refuses many tabs that YAML allows. Only those that indent are ambiguous. */
  private static String tabsAsSpaces(String text) {
    if (text.indexOf('\t') < 0) {
      return text;
    }
    StringBuilder spaced = new StringBuilder();
    for (String line : text.split("\n", -1)) {
      String content = line.stripLeading();
      int indent =
          content.isEmpty() || content.startsWith("#") ? 0 : line.length() - content.length();
      spaced.append(line, 0, indent).append(line.substring(indent).replace('\t', ' ')).append('\n');
    }
    return spaced.toString();
  }

  private Node document() {
    Node root = null;
    parser.getEvent();
    while (!parser.checkEvent(Event.ID.StreamEnd)) {
      parser.getEvent();
      Node node = value(0);
      parser.getEvent();
      if (node.text() != null || node.items() != null || node.entries() != null) {
        if (root != null) {
          throw error(node.origin(), "a second YAML document starts here; remove the '---'");
        }
        root = node;
      }
    }
    return root == null ? Node.empty(origin) : root;
  }

  private Node value(int depth) {
    NodeEvent event = (NodeEvent) parser.getEvent();
    Origin here = originOf(event);
    if (depth > MAX_DEPTH) {
      throw error(here, "nested more than " + MAX_DEPTH + " deep; check the brackets");
    }
    if (event instanceof AliasEvent) {
      Anchored target = anchors.get(event.getAnchor());
      if (target == null) {
        throw error(
            here, quote("*" + event.getAnchor()) + " names no anchor above; put text in quotes");
      }
      count(target.values(), here);
      return target.node();
    }
    int before = values;
    count(1, here);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      refuseTag(scalar.getTag(), here);
      endOfLastScalar = scalar.isPlain() ? scalar.getEndMark().getIndex() : -2;
      boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = empty ? Node.empty(here) : Node.ofText(here, scalar.getValue());
    } else {
      CollectionStartEvent start = (CollectionStartEvent) event;
      refuseTag(start.getTag(), here);
      node = event.is(Event.ID.MappingStart) ? map(here, depth, start.isFlow()) : list(here, depth);
      parser.getEvent();
    }
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchored(node, values - before));
    }
    return node;
  }

  private Node list(Origin here, int depth) {
    List<Node> items = new ArrayList<>();
    StringBuilder typed = new StringBuilder();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      boolean glued = parser.peekEvent().getStartMark().getIndex() == endOfLastScalar + 1;
      Node item = value(depth + 1);
      typed.append(items.isEmpty() ? "" : glued ? "," : ", ").append(item.text());
      items.add(item);
    }
    if (hasDecimalCommas(typed.toString())) {
      TypingWarnings.warn(
          TypedText.oneLine(
              "%s: %s is read as %d items, since a comma parts them; write decimals with a point"
                  .formatted(here.location(), quote("[" + typed + "]"), items.size())));
    }
    return Node.ofList(here, items);
  }

  /** Says whether a list such as {@code 0,25, 0,5} has two kinds of comma, or a part such as 05. */
  private static boolean hasDecimalCommas(String list) {
    String[] numbers = list.split(", ", -1);
    return Arrays.stream(numbers).allMatch(WITH_COMMA.asMatchPredicate())
        && (numbers.length > 1
            ? Arrays.stream(numbers).anyMatch(number -> number.contains(","))
            : list.matches(".*,0\\d.*"));
  }

  private Node map(Origin here, int depth, boolean inBraces) {
    Map<String, Node> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Event event = parser.getEvent();
      Origin keyOrigin = originOf(event);
      if (!(event instanceof ScalarEvent key)) {
        throw error(keyOrigin, "a key must be a plain word; put a value with braces in quotes");
      }
      Node value = value(depth + 1);
      if (inBraces && value.text() != null) {
        value = withCommas(value);
      }
      // An alias keeps its own line for what is inside it, but the key is reported where it is.
      Node earlier = entries.put(key.getValue(), value.at(keyOrigin));
      if (earlier != null) {
        throw error(
            keyOrigin,
            "the key "
                + quote(key.getValue())
                + " is given twice, first at "
                + earlier.origin().location()
                + "; keep one");
      }
    }
    Node merged = entries.remove("<<");
    if (merged != null) {
      for (Node base : merged.items() == null ? List.of(merged) : merged.items()) {
        if (base.entries() == null) {
          throw error(merged.origin(), "'<<' merges keys; give it the alias of a map");
        }
        base.entries().forEach(entries::putIfAbsent);
      }
    }
    return Node.ofMap(here, entries);
  }

  /**
   * In braces YAML ends a value at any comma, which would turn {@code 1,250 MHz} into 1 and cut
   * {@code soapy:driver=lime,serial=1} short. This puts such a value together again.
   */
  private Node withCommas(Node value) {
    StringBuilder text = new StringBuilder().append(value.text());
    while (parser.peekEvent() instanceof ScalarEvent next
        && next.isPlain()
        && next.getStartMark().getIndex() == endOfLastScalar + 1
        && next.getValue().matches("\\d.*|[^=]*=.*")) {
      parser.getEvent();
      Node rest = value(MAX_DEPTH);
      if (rest.text() != null) {
        throw error(value.origin(), "the comma is ambiguous; quote the value, or add a space");
      }
      text.append(',').append(next.getValue());
      endOfLastScalar = next.getEndMark().getIndex();
    }
    return Node.ofText(value.origin(), text.toString());
  }

  private void count(int more, Origin here) {
    values += more;
    if (values > MAX_VALUES) {
      throw error(here, "over the limit of " + MAX_VALUES + " values, aliases expanded; use fewer");
    }
  }

  private Origin originOf(Event event) {
    return origin.atLine(event.getStartMark().getLine() + 1);
  }

  private static void refuseTag(@Nullable String tag, Origin here) {
    if (tag != null && !tag.matches("tag:yaml.org,2002:(str|int|float|bool|map|seq)")) {
      throw error(here, "the tag " + quote(tag) + " has no meaning here; put text in quotes");
    }
  }

  private static BadInputException syntaxError(MarkedYAMLException e, String text, Origin origin) {
    Mark mark = e.getProblemMark();
    String problem = String.valueOf(e.getProblem());
    String context = String.valueOf(e.getContext());
    String remedy = "check the indentation, brackets and quotes";
    if (problem.contains("TAB")) {
      problem = "a tab indents this line";
      remedy = "indent with spaces";
    } else if (problem.contains("'`'")) {
      problem = "a backtick starts this value";
      remedy = "remove the ``` lines that were copied with the text";
    } else if (context.contains("double-quoted") && text.contains("\\")) {
      remedy = "put a path with backslashes in single quotes";
    } else if (problem.contains("':'") || problem.contains("mapping values")) {
      remedy = "write each setting as 'key: value', with a space, and check the indentation";
    }
    Mark start = e.getContextMark();
    if (start != null && (context.contains("simple key") || problem.contains("stream"))) {
      mark = start;
    } else if (start != null && mark != null && context.contains("flow")) {
      remedy = "close the bracket opened at " + origin.atLine(start.getLine() + 1).location();
    }
    Origin where = mark == null ? origin : origin.atLine(mark.getLine() + 1);
    return error(where, "not valid YAML (" + problem + "); " + remedy);
  }

  private static BadInputException error(Origin where, String message) {
    return new BadInputException(TypedText.oneLine(where.location() + ": " + message));
  }
}
