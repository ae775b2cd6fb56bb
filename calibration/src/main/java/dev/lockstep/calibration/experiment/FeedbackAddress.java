package dev.lockstep.calibration.experiment;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The TCP address of a receiver's feedback link.
 *
 * @param host a name, an IPv4 address, or an IPv6 address in brackets
 * @param port 1 to 65535
 */
public record FeedbackAddress(String host, int port) {
  /** The address of an experiment that names none. */
  public static final FeedbackAddress DEFAULT = new FeedbackAddress("127.0.0.1", 5757);

  private static final Pattern FORM =
      Pattern.compile("(?i)(?:tcp://)?(\\w[\\w.-]{0,252}|\\[[0-9a-f:.]{2,45}])(?::(\\d{1,5}))?/?");

  /** Checks the port. */
  public FeedbackAddress {
    if (port < 1 || port > 65535) {
      throw new BadInputException("there is no port " + port + "; give 1 to 65535");
    }
  }

  /** Reads {@code HOST}, {@code HOST:PORT} or {@code tcp://HOST:PORT}. It looks up no name. */
  public static FeedbackAddress parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches() || parts.group(1).matches("\\d+")) {
      throw new BadInputException(
          TypedText.quote(text) + " is not an address; write it like " + DEFAULT);
    }
    String port = parts.group(2);
    return new FeedbackAddress(
        parts.group(1), port == null ? DEFAULT.port : Integer.parseInt(port));
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
