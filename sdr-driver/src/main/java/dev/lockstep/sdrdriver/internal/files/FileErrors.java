package dev.lockstep.sdrdriver.internal.files;

import dev.lockstep.flowgraph.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Turns an {@link IOException} into one line with the file, the cause and the remedy. */
public final class FileErrors {
  private FileErrors() {}

  /** Explains a failed write: bad input if the path is at fault, otherwise a failure. */
  public static RuntimeException writing(Object file, IOException cause) {
    String reason = reason(cause);
    String start = "Cannot write " + file + ": ";
    if (reason.contains("no space") || reason.contains("not enough space")) {
      return new UncheckedIOException(
          start + "the disk is full (no space left on device). Free some space or write elsewhere.",
          cause);
    }
    if (reason.contains("broken pipe")) {
      return new UncheckedIOException(start + "its reader has closed it (Broken pipe).", cause);
    }
    if (cause instanceof FileSystemException || cause instanceof FileNotFoundException) {
      return new BadInputException(start + reason + ". Choose another output path.", cause);
    }
    return new UncheckedIOException(start + reason + ". Check the disk or write elsewhere.", cause);
  }

  /** Explains a failed read: bad input if the path is at fault, otherwise a failure. */
  public static RuntimeException reading(Object file, IOException cause) {
    String start = "Cannot read " + file + ": " + reason(cause);
    if (cause instanceof FileSystemException || cause instanceof FileNotFoundException) {
      return new BadInputException(start + ". Check the path and its permissions.", cause);
    }
    return new UncheckedIOException(start + ". Check the disk.", cause);
  }

  static BadInputException exists(Object file) {
    return new BadInputException(
        file + " already exists. Choose another name, or add --force to replace it.");
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String text = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    if (text == null) {
      return "input/output error";
    }
    if (cause instanceof FileNotFoundException && text.endsWith(")")) {
      text = text.substring(text.lastIndexOf('(') + 1, text.length() - 1);
    }
    return text.toLowerCase(Locale.ROOT);
  }
}
