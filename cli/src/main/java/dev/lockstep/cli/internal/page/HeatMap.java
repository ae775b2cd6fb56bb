package dev.lockstep.cli.internal.page;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** A grid of values as a PNG image, written by hand because ImageIO loads AWT's native code. */
record HeatMap(String label, Axis scale, String uri) {
  /** Dark blue through green to yellow, rising steadily in lightness. */
  private static final int[] RAMP = {0x17123f, 0x3b4a8c, 0x25858e, 0x4fc06c, 0xfbe93a};

  private static final int SHADES = 128;
  private static final int RAMP_WIDTH = 120;

  /** Takes {@code values[column][row]}, with row 0 at the bottom. NaN gets the lowest shade. */
  static HeatMap of(String label, double[][] values, Axis scale) {
    int rows = values[0].length;
    byte[] pixels = new byte[rows * (values.length + 1)];
    for (int column = 0; column < values.length; column++) {
      for (int row = 0; row < rows; row++) {
        double fraction = Math.max(0, Math.min(1, scale.fraction(values[column][row])));
        pixels[(rows - 1 - row) * (values.length + 1) + 1 + column] =
            (byte) Math.round(fraction * (SHADES - 1));
      }
    }
    return new HeatMap(label, scale, png(values.length, rows, pixels));
  }

  /** Returns the colour scale, {@link #legendWidth} by 12 pixels. */
  String ramp() {
    byte[] pixels = new byte[SHADES + 1];
    for (int shade = 0; shade < SHADES; shade++) {
      pixels[shade + 1] = (byte) shade;
    }
    return "<image width=\""
        + RAMP_WIDTH
        + "\" height=\"12\" preserveAspectRatio=\"none\" href=\""
        + png(SHADES, 1, pixels)
        + "\"/>";
  }

  int legendWidth() {
    return RAMP_WIDTH;
  }

  String legend() {
    return label + ": " + scale.label(scale.low()) + " to " + scale.label(scale.high());
  }

  /** Each row of {@code pixels} starts with PNG's filter byte, 0. */
  private static String png(int width, int height, byte[] pixels) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream deflater = new DeflaterOutputStream(packed)) {
      deflater.write(pixels);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(new byte[] {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'});
    byte[] eightBitsIndexed = {8, 3, 0, 0, 0};
    chunk(
        png,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(eightBitsIndexed).array());
    chunk(png, "PLTE", palette());
    chunk(png, "IDAT", packed.toByteArray());
    chunk(png, "IEND", new byte[0]);
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
  }

  private static void chunk(ByteArrayOutputStream png, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, data.length + 4);
    png.writeBytes(chunk.putInt((int) crc.getValue()).array());
  }

  private static byte[] palette() {
    byte[] palette = new byte[3 * SHADES];
    for (int shade = 0; shade < SHADES; shade++) {
      double position = shade * (RAMP.length - 1.0) / (SHADES - 1);
      int stop = Math.min((int) position, RAMP.length - 2);
      for (int channel = 0; channel < 3; channel++) {
        int from = (RAMP[stop] >> (16 - 8 * channel)) & 0xff;
        int to = (RAMP[stop + 1] >> (16 - 8 * channel)) & 0xff;
        palette[3 * shade + channel] = (byte) Math.round(from + (to - from) * (position - stop));
      }
    }
    return palette;
  }
}
