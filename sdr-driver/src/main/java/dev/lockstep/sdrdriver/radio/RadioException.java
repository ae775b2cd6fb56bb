package dev.lockstep.sdrdriver.radio;

/** A radio failed or was lost. The message names it and gives the cause and the remedy. */
public final class RadioException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes one line with the radio's name, the cause and the remedy. */
  public RadioException(String message) {
    super(message);
  }

  /** Takes one line with the radio's name, the cause and the remedy, and the failure behind it. */
  public RadioException(String message, Throwable cause) {
    super(message, cause);
  }
}
