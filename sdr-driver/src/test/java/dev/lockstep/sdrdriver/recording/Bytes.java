package dev.lockstep.sdrdriver.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Builds test files from their parts, without the code under test. */
final class Bytes {
  private Bytes() {}

  /** Joins byte arrays, text, and little-endian bytes, shorts, ints, longs, floats and doubles. */
  static byte[] of(Object... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Object part : parts) {
      ByteBuffer number = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
      if (part instanceof Byte value) {
        number.put(value);
      } else if (part instanceof Short value) {
        number.putShort(value);
      } else if (part instanceof Integer value) {
        number.putInt(value);
      } else if (part instanceof Long value) {
        number.putLong(value);
      } else if (part instanceof Float value) {
        number.putFloat(value);
      } else if (part instanceof Double value) {
        number.putDouble(value);
      } else {
        out.writeBytes(part instanceof byte[] bytes ? bytes : part.toString().getBytes(UTF_8));
      }
      out.write(number.array(), 0, number.position());
    }
    return out.toByteArray();
  }

  static byte[] cut(byte[] bytes, int dropped) {
    return Arrays.copyOf(bytes, bytes.length - dropped);
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  /** Returns one value of a SigMF type such as {@code i16}, little-endian, about 2^(bits−1). */
  static byte[] value(String type, double value) {
    int bits = Integer.parseInt(type.substring(1));
    if (type.startsWith("f")) {
      return bits == 32 ? of((float) value) : of(value);
    }
    long level = Math.round(Math.scalb(value + (type.startsWith("u") ? 1 : 0), bits - 1));
    return Arrays.copyOf(of(level), bits / 8);
  }

  /** Returns a tone in noise, as I and Q of such a type. */
  static byte[] signal(String type, double amplitude, int samples) {
    Random random = new Random(1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int n = 0; n < 2 * samples; n++) {
      double tone = Math.cos(0.7 * (n >> 1) - Math.PI / 2 * (n & 1));
      out.writeBytes(value(type, amplitude * (tone + 0.1 * random.nextGaussian())));
    }
    return out.toByteArray();
  }

  static byte[] chunk(String id, Object... parts) {
    byte[] body = of(parts);
    return of(id, body.length, body, new byte[body.length % 2]);
  }

  static byte[] fmt(int tag, int channels, int rate, int bits, Object... more) {
    int frame = channels * bits / 8;
    return chunk(
        "fmt ",
        (short) tag,
        (short) channels,
        rate,
        rate * frame,
        (short) frame,
        (short) bits,
        of(more));
  }

  static byte[] wav(Object... chunks) {
    return of("RIFF", of(chunks).length + 4, "WAVE", of(chunks));
  }

  /** Returns SigMF metadata from JSON fragments in which ' stands for " and @ for core:. */
  static byte[] meta(String global, String rest) {
    String json = "{'global': {" + global + "}" + (rest.isEmpty() ? "" : ", " + rest) + "}";
    return of(json.replace('\'', '"').replace("@", "core:"));
  }

  /** Packs names or entries, each followed by its bytes. */
  static byte[] tar(Object... members) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes, "UTF-8")) {
      out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (int n = 0; n < members.length; n += 2) {
        TarArchiveEntry entry =
            members[n] instanceof TarArchiveEntry given
                ? given
                : new TarArchiveEntry((String) members[n], true);
        entry.setModTime(0);
        entry.setSize(of(members[n + 1]).length);
        out.putArchiveEntry(entry);
        out.write(of(members[n + 1]));
        out.closeArchiveEntry();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Path save(Path folder, String name, Object... parts) {
    try {
      return Files.write(folder.resolve(name), of(parts));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
