package dev.lockstep.flowgraph.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with
 * any line ending. A Windows code page is accepted only where it cannot change the meaning: in
 * {@code #} comments, and for µ, ° and the no-break space.
 */
public final class TypedText {
  /** The size of the largest file that {@link #read(Path)} takes. */
  public static final int MAX_BYTES = 2 << 20;

  private static final int MAX_QUOTED = 80;
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*", Pattern.DOTALL);
  private static final Pattern CODE_PAGE_DEPENDENT = Pattern.compile("[^\\x00-\\x7f\\xa0°µ]");

  private TypedText() {}

  /** Returns the text of a file of up to {@link #MAX_BYTES}, with lines ended by {@code \n}. */
  public static String read(Path file) {
    return read(file, MAX_BYTES);
  }

  /** Returns the text of a file of up to {@code maxBytes}, with lines ended by {@code \n}. */
  public static String read(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder; name a file in it");
    }
    FileGuard.reads(file);
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(maxBytes + 1);
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file; check the path", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": permission denied; make the file readable", e);
    } catch (IOException e) {
      throw new BadInputException(file + " cannot be read (" + e.getMessage() + ")", e);
    }
    if (bytes.length > maxBytes) {
      throw new BadInputException(
          file + " is over the limit of " + maxBytes + " bytes of text; is it the right file?");
    }
    return decode(bytes, file.toString());
  }

  /** Decodes bytes; {@code source} names them in an error. */
  public static String decode(byte[] bytes, String source) {
    Charset charset = charsetOf(bytes);
    String text;
    try {
      text = unixLines(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8)) {
        throw notText(source);
      }
      text = fromCodePage(bytes, source);
    }
    if (text.indexOf(0) >= 0) {
      throw notText(source);
    }
    int start = 0;
    while (start < text.length() && text.charAt(start) == 0xFEFF) {
      start++;
    }
    boolean dosEndMark = text.length() > start && text.charAt(text.length() - 1) == 0x1A;
    return text.substring(start, text.length() - (dosEndMark ? 1 : 0));
  }

  /** Quotes a user's text for an error: on one line, shortened, with no control characters. */
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + oneLine(shown) + "'";
  }

  static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }

  /** The first character is a mark or ASCII, so its zero bytes give the encoding away. */
  private static Charset charsetOf(byte[] bytes) {
    int first = bytes.length < 2 ? -1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    boolean thenZeros = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
    if (first == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (first == 0xFFFE || (first & 0xFF) == 0) {
      return thenZeros ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return first == 0xFEFF || first >> 8 == 0 ? UTF_16BE : UTF_8;
  }

  private static String fromCodePage(byte[] bytes, String source) {
    String text = unixLines(new String(bytes, ISO_8859_1));
    if (text.indexOf(0) >= 0) {
      throw notText(source);
    }
    String[] lines = text.split("\n", -1);
    for (int n = 0; n < lines.length; n++) {
      if (CODE_PAGE_DEPENDENT.matcher(COMMENT.matcher(lines[n]).replaceFirst("")).find()) {
        throw new BadInputException(
            source + ":" + (n + 1) + ": the text is in an unknown encoding; save it as UTF-8");
      }
    }
    return CODE_PAGE_DEPENDENT.matcher(text).replaceAll("?");
  }

  private static String unixLines(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static BadInputException notText(String source) {
    return new BadInputException(
        source + " is not text, or is cut off; check the path, or save the file as UTF-8");
  }
}
