package dev.lockstep.sdrdriver.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;

/** Builds other tools' containers from their published layouts, without the code under test. */
final class Containers {
  private Containers() {}

  static byte[] npy(String type, boolean fortran, String shape, byte[] data) {
    String header =
        "{'descr': %s, 'fortran_order': %s, 'shape': (%s), }  \n"
            .formatted(type, fortran ? "True" : "False", shape);
    return Bytes.of((byte) 0x93, "NUMPY", (short) 1, (short) header.length(), header, data);
  }

  static byte[] mat(Object... variables) {
    return Bytes.of(
        "%-124s".formatted("MATLAB 5.0 MAT-file"), (short) 0x100, "IM", Bytes.of(variables));
  }

  /** Class 6 is double, 7 single and 10 int16. Each part is a {@link #matElement}. */
  static byte[] matArray(String name, int arrayClass, int rows, int columns, byte[]... parts) {
    return matElement(
        14,
        matElement(6, arrayClass | (parts.length == 2 ? 0x800 : 0), 0),
        matElement(5, rows, columns),
        matElement(1, name),
        Bytes.of((Object[]) parts));
  }

  /** Type 1 is int8, 2 uint8, 3 int16, 7 single and 9 double. */
  static byte[] matElement(int type, Object... parts) {
    byte[] body = Bytes.of(parts);
    return body.length <= 4
        ? Bytes.of((short) type, (short) body.length, Arrays.copyOf(body, 4))
        : Bytes.of(type, body.length, body, new byte[-body.length & 7]);
  }

  static byte[] matCompressed(byte[] array) {
    byte[] packed = compress("deflate", array);
    return Bytes.of(15, packed.length, packed);
  }

  static byte[] sdriq(long time, int bits, byte[] data) {
    byte[] header = Bytes.of(2_000_000, 10_489_750_000L, time, bits, 0);
    CRC32 crc = new CRC32();
    crc.update(header);
    return Bytes.of(header, (int) crc.getValue(), data);
  }

  /** SatDump compresses each buffer as a frame of its own. */
  static byte[] ziq(boolean compressed, int bits, byte[] data) {
    int half = data.length / 2;
    byte[] body =
        compressed
            ? Bytes.of(
                compress("zstd", Arrays.copyOf(data, half)),
                compress("zstd", Arrays.copyOfRange(data, half, data.length)))
            : data;
    return Bytes.of("ZIQ_", (byte) (compressed ? 1 : 0), (byte) bits, 2_000_000L, 4L, "note", body);
  }

  /** Returns a file of type 1000 at 2 MS/s, with the keyword RF_FREQ after the samples. */
  static byte[] blue(ByteOrder headerOrder, String dataOrder, String format, byte[] data) {
    int keywords = 1 + (data.length + 511) / 512;
    ByteBuffer file = ByteBuffer.allocate(512 * keywords + 40).order(headerOrder);
    file.put(Bytes.of("BLUE", headerOrder == ByteOrder.BIG_ENDIAN ? "IEEE" : "EEEI", dataOrder));
    file.putInt(24, keywords).putInt(28, 40).putDouble(32, 512).putDouble(40, data.length);
    file.putInt(48, 1000).put(52, Bytes.of(format)).putDouble(56, 631_152_000 + 1.7e9);
    file.putDouble(264, 5e-7).putInt(272, 1).put(512, data).position(512 * keywords);
    file.putInt(16).putShort((short) 14).put(Bytes.of((byte) 3, "AhiTAG\0\0\0"));
    file.putInt(24).putShort((short) 16).put(Bytes.of((byte) 7, "D")).putDouble(915e6);
    return file.put(Bytes.of("RF_FREQ")).array();
  }

  /** Returns a header for cs16 at 2 MS/s. {@code link} is 9, or 7 before GNU Radio 3.9. */
  static byte[] gnuRadioHeader(int link, long bytes, double seconds, double frequencyHz) {
    ByteBuffer out = ByteBuffer.allocate(171);
    Function<String, ByteBuffer> key =
        name ->
            out.put((byte) link)
                .put((byte) 7)
                .put((byte) 2)
                .putShort((short) name.length())
                .put(Bytes.of(name));
    key.apply("strt").put((byte) 11).putLong(out.capacity());
    key.apply("bytes").put((byte) 11).putLong(bytes);
    key.apply("cplx").put((byte) 0);
    key.apply("type").put((byte) 3).putInt(1);
    key.apply("size").put((byte) 3).putInt(4);
    key.apply("rx_time").put((byte) 12).putInt(2).put((byte) 11).putLong(1_700_000_000);
    out.put((byte) 4).putDouble(seconds);
    key.apply("rx_rate").put((byte) 4).putDouble(2e6);
    key.apply("version").put((byte) 3).putInt(0).put((byte) 6);
    return key.apply("rx_freq").put((byte) 4).putDouble(frequencyHz).put((byte) 6).array();
  }

  static byte[] compress(String kind, byte[] data) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        kind.equals("zstd")
            ? ZstdCompressorOutputStream.builder()
                .setOutputStream(bytes)
                .setChecksum(true)
                .setLevel(1)
                .get()
            : new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
      out.write(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
