package dev.lockstep.flowgraph;

/**
 * A file, setting or argument that the user must change. The message is one line: cause, remedy.
 */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Takes one line with the cause and the remedy. */
  public BadInputException(String message) {
    super(message);
  }

  /** Takes one line with the cause and the remedy, and the failure behind it. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
